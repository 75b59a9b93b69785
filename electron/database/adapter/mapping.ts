import { attempt } from '../../../shared/values/reading/spelling';
import type { DataColumn } from '../../../shared/model/data-column';
import type { DataTable } from '../../../shared/model/data-table';
import { tryConvertExactly, sameValue } from '../../../shared/operations/parts/matching';
import type { DateTime } from '../../../shared/values/time/date-time';
import { inTimeZone } from '../../../shared/values/time/time-zones';
import { typeNamed } from '../../../shared/values/type-list';
import type { TypeName, Value } from '../../../shared/values/value-type';
import { epochNamed } from '../../../shared/values/reading/dates/epochs';
import type { Provider, SourceColumn, SourceForeignKey, SourceTable, Stored } from './provider';

/** Extended properties, so that a mapping follows renames and is saved with the data. */
export const SOURCE_NAME = 'Rowhouse_Source';
export const FILLED_TYPE = 'Rowhouse_FilledType';
export const EPOCH = 'Rowhouse_Epoch';
/** Which of its rows a table was filled with, which a refresh asks for again. */
export const WHERE = 'Rowhouse_Where';
export const RELATED = 'Rowhouse_Related';

export interface ColumnMapping {
  readonly column: DataColumn;
  readonly source: SourceColumn;
  /** The column's place in the rows that the provider reads. */
  readonly at: number;
}

export interface TableMapping {
  readonly table: DataTable;
  readonly source: SourceTable;
  readonly columns: readonly ColumnMapping[];
  /** Empty if the table lacks any of the key's columns. */
  readonly key: readonly ColumnMapping[];
  /** The key is the table's own, and the database does not keep it unique. */
  readonly isKeyedHere: boolean;
}

export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** Compares names by the database's own rule for case. */
export function isNamed(
  item: { readonly name: string },
  name: string,
  { hasCaseSensitiveNames }: SourceTable,
): boolean {
  return hasCaseSensitiveNames ? item.name === name : sameName(item.name, name);
}

/** The name that is spelt exactly as given, or else the only name that differs from it just in case. */
export function nameAmong(names: readonly string[], given: string): string | undefined {
  const alike = names.includes(given) ? [given] : names.filter((name) => sameName(name, given));
  return alike.length === 1 ? alike[0] : undefined;
}

/** The table or column that was filled from a name of the database's, or else that which has the name. A duplicate is never preferred to its original. */
function counterpartOf<T extends DataTable | DataColumn>(
  name: string,
  names: readonly string[],
  items: readonly T[],
): T | undefined {
  const means = (given: string): boolean => sameName(given, name) && nameAmong(names, given) === name;
  const filled = items.filter((item) => means(item.extendedProperties.get(SOURCE_NAME) ?? ''));
  const named = (item: T): boolean => means(item.name);
  return (
    filled.find(named) ??
    filled.at(0) ??
    items.find((item) => named(item) && item.extendedProperties.get(SOURCE_NAME) === undefined)
  );
}

/** Where the database has no key, the table's own primary key serves. */
export function mapTable(table: DataTable, described: SourceTable): TableMapping {
  const names = described.columns.map(({ name }) => name);
  const stored = table.columns.items.filter((column) => !column.isComputed);
  const columns = described.columns.flatMap((one, at) => {
    const column = counterpartOf(one.name, names, stored);
    const epoch = epochNamed(column?.extendedProperties.get(EPOCH));
    return column ? { column, source: epoch ? { ...one, epoch } : one, at } : [];
  });
  const own = table.primaryKey.flatMap((column) => columns.find((one) => one.column === column)?.source.name ?? []);
  const isKeyedHere = described.primaryKey.length === 0 && own.length > 0 && own.length === table.primaryKey.length;
  const source = isKeyedHere ? { ...described, primaryKey: own } : described;
  const key = source.primaryKey.flatMap((name) => columns.find((one) => one.source.name === name) ?? []);
  return { table, source, columns, isKeyedHere, key: key.length === source.primaryKey.length ? key : [] };
}

export function columnsFor({ columns, source: table }: TableMapping, names: readonly string[]): DataColumn[] {
  return names.flatMap((name) => columns.find(({ source }) => isNamed(source, name, table))?.column ?? []);
}

export function leadsTo({ parentTable }: SourceForeignKey, { source }: Pick<TableMapping, 'source'>): boolean {
  return isNamed(source, parentTable, source);
}

export function parentColumnsOf(parent: TableMapping, { parentColumns }: SourceForeignKey): DataColumn[] {
  return columnsFor(parent, parentColumns.length > 0 ? parentColumns : parent.source.primaryKey);
}

export async function mapTables(
  set: { tables: { items: readonly DataTable[] } },
  provider: Provider,
): Promise<TableMapping[]> {
  const mappings: TableMapping[] = [];
  const names = await provider.tableNames();
  for (const name of names) {
    const table = counterpartOf(name, names, set.tables.items);
    if (table) mappings.push(mapTable(table, await provider.describe(name)));
  }
  return mappings;
}

/** The value in the declared type where that can hold it, since a file without a schema has only text. */
export function asDeclared({ column, source }: ColumnMapping, value: Value): Value | undefined {
  if (source.timeZone && (column.dataType === 'String' || column.dataType === 'DateTime')) {
    const { timeZone } = source;
    const clock = tryConvertExactly({ valueType: typeNamed('DateTime') }, column, value) as DateTime | null | undefined;
    return clock && attempt(() => inTimeZone(clock, timeZone));
  }
  return source.type ? tryConvertExactly({ valueType: typeNamed(source.type) }, column, value) : undefined;
}

export function encoded(provider: Provider, mapping: ColumnMapping, value: Value): Stored {
  const { column, source } = mapping;
  // Text that was filled as text, though declared otherwise, keeps its spelling.
  const declared =
    column.extendedProperties.get(FILLED_TYPE) === column.dataType ? undefined : asDeclared(mapping, value);
  return declared === undefined || !source.type
    ? provider.encode(value, column.dataType, source)
    : provider.encode(declared, source.type, source);
}

/** In a column that is text because its values are of several kinds, a cell stays the kind it was where it can. */
export function encodedLike(provider: Provider, mapping: ColumnMapping, value: Value, held: Stored): Stored {
  const { column, source } = mapping;
  const wasBytes = held instanceof Uint8Array && source.type === 'Byte[]';
  const wasNumber = typeof held === 'bigint' || typeof held === 'number';
  const kinds: TypeName[] = wasBytes ? ['Byte[]'] : wasNumber ? ['Int64', 'Double'] : [];
  if (column.dataType === 'String' && typeof value === 'string') {
    for (const kind of kinds) {
      const stored = attempt(() => provider.encode(typeNamed(kind).parse(value as string), kind, source));
      if (stored !== undefined && provider.decode(stored, 'String', source) === value) return stored;
    }
  }
  return encoded(provider, mapping, value);
}

/** Whether what the database holds is this value. */
export function holds(provider: Provider, mapping: ColumnMapping, stored: Stored, value: Value): boolean {
  const { column, source } = mapping;
  const decoded = provider.decode(stored, column.dataType, source);
  if (sameValue(column, value, decoded ?? null)) return true;
  const mine = asDeclared(mapping, value);
  const theirs = source.type && provider.decode(stored, source.type, source);
  return !!source.type && mine !== undefined && sameValue({ valueType: typeNamed(source.type) }, mine, theirs);
}

/** A row of the database in the table's types. A value that does not fit is null, and `misfits` has its text. */
export function decodedRow(
  provider: Provider,
  { columns }: TableMapping,
  row: readonly Stored[],
): { cells: Map<DataColumn, Value>; misfits: [DataColumn, string][] } {
  const cells = new Map<DataColumn, Value>();
  const misfits: [DataColumn, string][] = [];
  for (const { column, source, at } of columns) {
    const value = provider.decode(row[at], column.dataType, source);
    cells.set(column, value ?? null);
    if (value === undefined)
      misfits.push([
        column,
        `The database has '${String(provider.decode(row[at], 'String', source))}' here, which is not ${column.dataType}.`,
      ]);
  }
  return { cells, misfits };
}
