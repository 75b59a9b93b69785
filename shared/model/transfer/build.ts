import { DataError, ExpressionError } from '../../values/errors';
import { bindExpression } from '../computed/binding';
import type { DataColumn } from '../data-column';
import { DataSet } from '../data-set';
import { DataTable } from '../data-table';
import type { Annotations } from '../arguments/options';
import type { ExtendedProperties } from '../schema/extended-properties';
import type {
  ColumnDescription,
  Described,
  ForeignKeyDescription,
  RelationDescription,
  SetDescription,
  TableDescription,
  UniqueDescription,
} from './description';
import { setExpression } from '../computed/column-formulas';

/** An empty data set with this schema. */
export function buildSet(description: SetDescription): DataSet {
  const set = new DataSet(description.name);
  annotate(set, description);
  set.namespace = description.namespace ?? '';
  set.caseSensitive = description.caseSensitive ?? false;
  set.enforceConstraints = description.enforceConstraints ?? true;
  const built = description.tables.map((table) => [set.tables.add(buildTable(table)), table] as const);
  set.transaction(() => {
    for (const [table, { foreignKeys }] of built) for (const key of foreignKeys) addForeignKey(table, key);
    for (const relation of description.relations) addRelation(set, relation);
    for (const [table, { columns }] of built) addExpressions(table, columns);
  });
  return set;
}

/** A table with its columns and unique keys. Foreign keys and expressions may need other tables, and come later. */
export function buildTable(description: TableDescription): DataTable {
  const table = new DataTable(description.name);
  annotate(table, description);
  if (description.caseSensitive !== undefined) table.caseSensitive = description.caseSensitive;
  addColumns(table, description.columns);
  for (const unique of description.uniques) addUnique(table, unique);
  return table;
}

/** Adds columns, and only then their properties, since a check may name any of the columns. */
export function addColumns(table: DataTable, descriptions: readonly ColumnDescription[]): DataColumn[] {
  const columns = descriptions.map(({ name, type, seed, step, mapping, ...options }) =>
    table.columns.add(name, type, {
      ...options,
      expression: undefined,
      autoIncrementSeed: seed,
      autoIncrementStep: step,
      columnMapping: mapping,
    }),
  );
  columns.forEach((column, at) => annotate(column, descriptions[at]));
  return columns;
}

export function addColumn(table: DataTable, description: ColumnDescription): DataColumn {
  return addColumns(table, [description])[0];
}

export function addUnique(table: DataTable, description: UniqueDescription): void {
  const columns = description.columns.map((name) => table.columns.get(name));
  annotate(table.constraints.uniqueOn(columns) ?? table.constraints.addUnique(columns, description.name), description);
  if (description.primary) table.primaryKey = columns;
}

export function addForeignKey(table: DataTable, description: ForeignKeyDescription): void {
  const parent = table.dataSet?.tables.get(description.parentTable) ?? table;
  const parentColumns = description.parentColumns.map((name) => parent.columns.get(name));
  annotate(table.constraints.addForeignKey(parentColumns, description.columns, description), description);
}

export function addRelation(set: DataSet, description: RelationDescription): void {
  const columns = (table: string, names: string[]): DataColumn[] =>
    names.map((name) => set.tables.get(table).columns.get(name));
  const { name, parentTable, parentColumns, childTable, childColumns } = description;
  const relation = set.relations.add(
    name,
    columns(parentTable, parentColumns),
    columns(childTable, childColumns),
    false,
  );
  relation.nested = description.nested ?? false;
  annotate(relation, description);
}

export function addExpressions(table: DataTable, columns: readonly ColumnDescription[]): void {
  table.workspace.atomically(() => {
    for (const { name, expression } of columns) {
      if (!expression) continue;
      const column = table.columns.get(name);
      try {
        setExpression(column, expression, true);
      } catch (error) {
        if (!(error instanceof ExpressionError)) throw error;
        throw new ExpressionError(`The expression of ${column.path} is not valid: ${error.reason}`, error.position);
      }
    }
  });
}

/** Whether an expression makes sense on this table, which it does not if it needs a relation that is missing. */
export function canBind(table: DataTable, expression: string): boolean {
  try {
    bindExpression(table, expression);
    return true;
  } catch (error) {
    if (error instanceof DataError) return false;
    throw error;
  }
}

function annotate(
  owner: { extendedProperties: ExtendedProperties; annotations: Annotations },
  description: Described,
): void {
  if (description.properties) owner.extendedProperties.load(description.properties);
  if (description.annotations) owner.annotations = description.annotations;
}
