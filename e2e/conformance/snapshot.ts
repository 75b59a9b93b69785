import {
  type DataColumn,
  type DataRow,
  DataSet,
  type DataTable,
  DateTime,
  formatValue,
  parseValue,
  type DataRowVersion,
  type TypeName,
  type Value,
} from '../../shared';
import type { ColumnSnapshot, Properties, RowSnapshot, SetSnapshot, TableSnapshot, Text } from './notation';

interface HasProperties {
  readonly extendedProperties: DataSet['extendedProperties'];
}

export function valueOf(text: Text, type: TypeName): Value {
  return text === null ? null : parseValue(text, type);
}

/** Snapshots were taken in UTC, and show a DateTime as its instant there. */
export function textOf(value: Value, type: TypeName): Text {
  if (value === null) return null;
  if (value instanceof DateTime) return value.toUtc().toString().replace('Z', '');
  const text = formatValue(value, type);
  if (type === 'DateTimeOffset') return text.replace('Z', '+00:00');
  return typeof value === 'number' ? text.replace('INF', 'Infinity') : text;
}

export function buildFixture(snapshot: SetSnapshot): DataSet {
  const set = new DataSet(snapshot.name);
  set.namespace = snapshot.namespace ?? '';
  set.caseSensitive = snapshot.caseSensitive ?? false;
  addProperties(set, snapshot.properties);
  const columns = (table: string, names: string[]): DataColumn[] =>
    names.map((name) => set.tables.get(table).columns.get(name));
  for (const table of snapshot.tables) fillTable(set.tables.add(table.name), table);
  for (const { name, foreignKeys = [] } of snapshot.tables) {
    for (const key of foreignKeys) {
      const options = {
        name: key.name,
        deleteRule: key.onDelete,
        updateRule: key.onUpdate,
        acceptRejectRule: key.onAcceptReject,
      };
      set.tables.get(name).constraints.addForeignKey(columns(key.parentTable, key.parentColumns), key.columns, options);
    }
  }
  for (const { name, parentTable, parentColumns, childTable, childColumns, nested = false } of snapshot.relations ??
    []) {
    set.relations.add(name, columns(parentTable, parentColumns), columns(childTable, childColumns), false).nested =
      nested;
  }
  for (const table of snapshot.tables) {
    for (const { name, expression } of table.columns)
      if (expression) set.tables.get(table.name).columns.get(name).expression = expression;
  }
  set.acceptChanges();
  return set;
}

function fillTable(table: DataTable, snapshot: TableSnapshot): void {
  addProperties(table, snapshot.properties);
  for (const { name, type, autoIncrement, ...column } of snapshot.columns) {
    const added = table.columns.add(name, type, {
      autoIncrement: autoIncrement !== undefined,
      autoIncrementSeed: autoIncrement?.seed,
      autoIncrementStep: autoIncrement?.step,
      defaultValue: valueOf(column.default ?? null, type),
      maxLength: column.maxLength,
      allowNull: column.allowNull,
      readOnly: column.readOnly,
      caption: column.caption,
      columnMapping: column.mapping,
    });
    addProperties(added, column.properties);
  }
  table.primaryKey = snapshot.primaryKey ?? [];
  for (const unique of snapshot.uniques ?? []) table.constraints.addUnique(unique);
  for (const { current = [] } of snapshot.rows ?? [])
    table.rows.add(current.map((text, at) => valueOf(text, snapshot.columns[at].type)));
}

function addProperties(owner: HasProperties, properties: Properties = {}): void {
  for (const [name, text] of Object.entries(properties)) owner.extendedProperties.set(name, text);
}

export function snapshotOf(set: DataSet): SetSnapshot {
  return {
    name: set.name,
    namespace: set.namespace || undefined,
    caseSensitive: set.caseSensitive || undefined,
    enforceConstraints: set.enforceConstraints ? undefined : false,
    properties: propertiesOf(set),
    tables: Array.from(set.tables, tableSnapshot),
    relations: some(
      Array.from(set.relations, (relation) => ({
        name: relation.name,
        parentTable: relation.parentTable.name,
        parentColumns: names(relation.parentColumns),
        childTable: relation.childTable.name,
        childColumns: names(relation.childColumns),
        nested: relation.nested || undefined,
        properties: propertiesOf(relation),
      })),
    ),
  };
}

export function tableSnapshot(table: DataTable): TableSnapshot {
  const { uniques, foreignKeys } = table.constraints;
  return {
    name: table.name,
    properties: propertiesOf(table),
    columns: Array.from(table.columns, columnSnapshot),
    primaryKey: some(names(table.primaryKey)),
    uniques: some(uniques.filter((unique) => !unique.isPrimaryKey).map((unique) => names(unique.columns))),
    foreignKeys: some(
      foreignKeys.map((key) => ({
        name: key.name,
        columns: names(key.columns),
        parentTable: key.relatedTable.name,
        parentColumns: names(key.relatedColumns),
        onDelete: key.deleteRule,
        onUpdate: key.updateRule,
        onAcceptReject: key.acceptRejectRule,
      })),
    ),
    rows: Array.from(table.rows, rowSnapshot),
  };
}

function columnSnapshot(column: DataColumn): ColumnSnapshot {
  const { autoIncrementSeed, autoIncrementStep } = column;
  return {
    name: column.name,
    type: column.dataType,
    allowNull: column.allowNull ? undefined : false,
    readOnly: (column.readOnly && !column.expression) || undefined,
    autoIncrement: column.autoIncrement
      ? { seed: Number(autoIncrementSeed), step: Number(autoIncrementStep) }
      : undefined,
    default: textOf(column.defaultValue, column.dataType) ?? undefined,
    maxLength: column.maxLength < 0 ? undefined : column.maxLength,
    expression: column.expression || undefined,
    caption: column.caption === column.name ? undefined : column.caption,
    mapping: column.columnMapping === 'Element' ? undefined : column.columnMapping,
    properties: propertiesOf(column),
  };
}

function rowSnapshot(row: DataRow): RowSnapshot {
  const { rowState } = row;
  const cells = (version: DataRowVersion): Text[] =>
    Array.from(row.table.columns, (column) =>
      column.expression && version === 'Original' ? null : textOf(row.get(column, version), column.dataType),
    );
  const errors = row.getColumnsInError().map((column) => [column.name, row.getColumnError(column)]);
  return {
    state: rowState === 'Unchanged' ? undefined : rowState,
    current: rowState === 'Deleted' ? undefined : cells('Current'),
    original: rowState === 'Modified' || rowState === 'Deleted' ? cells('Original') : undefined,
    error: row.rowError || undefined,
    columnErrors: errors.length > 0 ? Object.fromEntries(errors) : undefined,
  };
}

function propertiesOf({ extendedProperties }: HasProperties): Properties | undefined {
  return extendedProperties.count > 0 ? Object.fromEntries(extendedProperties) : undefined;
}

function names(columns: readonly DataColumn[]): string[] {
  return columns.map(({ name }) => name);
}

function some<T>(items: T[]): T[] | undefined {
  return items.length > 0 ? items : undefined;
}
