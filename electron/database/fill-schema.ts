import { parseExpression } from '../../shared/expression/parser';
import { referencesOf } from '../../shared/expression/tree';
import { distinctNames } from '../../shared/formats/csv/plan';
import type { DataColumn } from '../../shared/model/data-column';
import type { DataSet } from '../../shared/model/data-set';
import { namesOf } from '../../shared/model/transfer/description';
import { DataError } from '../../shared/values/errors';
import { FILLED_TYPE, sameName, type TableMapping } from './mapping';
import type { Provider, SourceForeignKey } from './provider';

export function columnsFor({ columns }: TableMapping, names: readonly string[]): DataColumn[] {
  return names.flatMap((name) => columns.find(({ source }) => sameName(source.name, name))?.column ?? []);
}

/** Does `work`, or notes that the database alone will see to `what`. */
function orLeave(set: DataSet, what: string, notes: string[], work: () => void): void {
  try {
    set.transaction(work);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    notes.push(`${what} is left to the database. ${error.message}`.trim());
  }
}

/** Gives newly filled tables their keys and checks, and relates them to each other and to the earlier ones. */
export function addKeysAndRules(
  set: DataSet,
  provider: Provider,
  all: readonly TableMapping[],
  fresh: readonly TableMapping[],
  notes: string[],
): void {
  for (const mapping of fresh) {
    const { table, source } = mapping;
    if (source.primaryKey.length > 0) table.primaryKey = columnsFor(mapping, source.primaryKey);
    for (const names of source.uniques) {
      const columns = columnsFor(mapping, names);
      orLeave(set, `The unique key ${names.join(', ')} of ${table.name}`, notes, () => {
        const isReferredTo = all.some((other) =>
          other.source.foreignKeys.some(
            (key) => sameName(key.parentTable, source.name) && sameName(String(key.parentColumns), String(names)),
          ),
        );
        if (columns.some(({ allowNull }) => allowNull) && !isReferredTo)
          throw new DataError('It allows any number of nulls.');
        if (!table.constraints.uniqueOn(columns)) table.constraints.addUnique(columns);
      });
    }
    for (const sql of source.checks)
      orLeave(set, `CHECK (${sql}) of ${table.name}`, notes, () => addCheck(provider, mapping, sql));
  }
  for (const child of all) {
    for (const key of child.source.foreignKeys) {
      const parent = all.find(({ source }) => sameName(source.name, key.parentTable));
      if (!parent || !(fresh.includes(parent) || fresh.includes(child))) continue;
      orLeave(set, `The foreign key from ${child.table.name} to ${parent.table.name}`, notes, () =>
        relate(set, parent, child, key),
      );
    }
  }
}

function addCheck(provider: Provider, mapping: TableMapping, sql: string): void {
  const expression = provider.translateCheck(sql, (name) => columnsFor(mapping, [name]).at(0));
  const tree = expression === null ? null : parseExpression(expression);
  const first = tree && referencesOf(tree).at(0);
  if (!expression || !first) throw new DataError('');
  const column = mapping.table.columns.get(first.column.text);
  const { check } = column.rules;
  const message = `The database requires ${sql}.`;
  column.rules = {
    check: check
      ? { expression: `(${check.expression}) AND (${expression})`, message: `${check.message} ${message}` }
      : { expression, message },
  };
}

export function parentColumnsOf(parent: TableMapping, { parentColumns }: SourceForeignKey): DataColumn[] {
  return columnsFor(parent, parentColumns.length > 0 ? parentColumns : parent.source.primaryKey);
}

function relate(set: DataSet, parent: TableMapping, child: TableMapping, key: SourceForeignKey): void {
  const [parentColumns, childColumns] = [parentColumnsOf(parent, key), columnsFor(child, key.columns)];
  childColumns.forEach((column, at) => {
    const { dataType } = parentColumns.at(at) ?? column;
    if (column.dataType === dataType) return;
    column.dataType = dataType;
    column.extendedProperties.set(FILLED_TYPE, dataType);
  });
  const name = distinctNames([...namesOf(set.relations.items), `${parent.table.name}_${child.table.name}`]).at(
    -1,
  ) as string;
  Object.assign(set.relations.add(name, parentColumns, childColumns).childKeyConstraint ?? {}, {
    deleteRule: key.deleteRule,
    updateRule: key.updateRule,
  });
}
