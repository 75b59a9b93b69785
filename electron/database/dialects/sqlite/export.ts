import fs from 'node:fs';
import type { DataColumn } from '../../../../shared/model/data-column';
import type { DataSet } from '../../../../shared/model/data-set';
import type { DataTable } from '../../../../shared/model/data-table';
import { namesOf } from '../../../../shared/model/transfer/description';
import { currentRows } from '../../../../shared/operations/parts/rows';
import type { Decimal } from '../../../../shared/values/decimal';
import { DataError, unlessRefused } from '../../../../shared/values/errors';
import type { TypeName } from '../../../../shared/values/value-type';
import { foreignKeyClause, identifiers, quoteIdentifier } from '../../adapter/sql';
import { Connection } from './connection';
import { type ExportedKeys, exportedKeys } from './export-keys';
import { encode, survivesAsNumber } from './values';
import { reach } from '../../../../shared/storage/pace';
import type { Stored } from '../../adapter/provider';
import { TextVector } from '../../../../shared/storage/vectors/text-vector';
import { MS_PER_DAY } from '../../../../shared/values/time/clock';
import type { DateTime } from '../../../../shared/values/time/date-time';

/** Each call of the driver costs as much as several values do. */
const VALUES_AT_ONCE = 400;

const DECLARED: Partial<Record<TypeName, string>> = {
  Boolean: 'BOOLEAN',
  Single: 'REAL',
  Double: 'REAL',
  DateTime: 'DATETIME',
  DateTimeOffset: 'DATETIMEOFFSET',
  TimeSpan: 'TIMESPAN',
  Guid: 'GUID',
  'Byte[]': 'BLOB',
};

/**
 * Writes a set's current rows, with its keys, as a new SQLite database.
 * @example exportSqlite(set, 'shop.db')
 */
export function exportSqlite(set: DataSet, file: string): void {
  if (fs.existsSync(file)) throw new DataError(`${file} exists already.`);
  const connection = new Connection(file, { timeout: 0 });
  let isWhole = false;
  try {
    connection.exec('PRAGMA foreign_keys = OFF; BEGIN');
    const keys = exportedKeys(set);
    for (const table of set.tables) writeTable(connection, table, keys);
    connection.exec('COMMIT');
    isWhole = true;
  } finally {
    connection.close();
    if (!isWhole) fs.rmSync(file, { force: true });
  }
}

function writeTable(connection: Connection, table: DataTable, { collations, leftOut }: ExportedKeys): void {
  const rows = currentRows(table);
  const columns = table.columns.items.map((column) => ({
    column,
    name: column.name,
    declared: declaredType(column, rows),
  }));
  const keyed = (key: readonly DataColumn[]): string => `(${identifiers(namesOf(key))})`;
  const parts = [
    ...columns.map(
      (one) =>
        `${quoteIdentifier(one.name)} ${one.declared}${collations.has(one.column) ? ` COLLATE ${collations.get(one.column)}` : ''}${one.column.allowNull ? '' : ' NOT NULL'}${defaultClause(connection, one)}`,
    ),
    ...table.constraints.uniques.map((key) => `${key.isPrimaryKey ? 'PRIMARY KEY' : 'UNIQUE'} ${keyed(key.columns)}`),
    ...table.constraints.foreignKeys.filter((key) => !leftOut.has(key)).map(foreignKeyClause),
  ];
  const marks = `(${columns.map(() => '?').join(', ')})`;
  const insertOf = (count: number): string =>
    `INSERT INTO ${quoteIdentifier(table.name)} VALUES ${Array(count).fill(marks).join(', ')}`;
  const atOnce = Math.ceil(VALUES_AT_ONCE / columns.length);
  let written = -1;
  try {
    if (![table, ...columns].every(({ name }) => name.isWellFormed() && !name.includes('\0')))
      throw new DataError('SQLite cannot hold a name with a NUL character or half of a surrogate pair.');
    if (columns.length === 0) throw new DataError('SQLite needs at least one column.');
    connection.exec(`CREATE TABLE ${quoteIdentifier(table.name)} (\n  ${parts.join(',\n  ')}\n)`);
    const readers = columns.map(storedReader);
    const many = insertOf(atOnce);
    const single = insertOf(1);
    for (let start = 0; start < rows.length; start += atOnce) {
      reach(start, rows.length, atOnce * columns.length);
      const values: Stored[] = [];
      const end = Math.min(start + atOnce, rows.length);
      for (written = start; written < end; written++)
        for (const storedAt of readers) values.push(storedAt(rows[written]));
      if (end - start === atOnce && unlessRefused(() => connection.all(many, values))) continue;
      // The last few rows go singly. So does a chunk with a refusal in it, so that the row can be named.
      for (written = start; written < end; written++) connection.all(single, values.splice(0, columns.length));
    }
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    throw new DataError(`${table.name}${written < 0 ? '' : ` row ${written + 1}`}: ${error.message}`);
  }
}

/** Reads a column's cells as SQLite stores them. Texts and days repeat, so each is encoded once. */
function storedReader(target: { column: DataColumn; name: string; declared: string }): (row: number) => Stored {
  const { vector } = target.column.store;
  const { dataType } = target.column;
  // The driver binds a number as a float, which an INTEGER column turns back into an integer.
  if (dataType === 'Int32') return (row) => vector.get(row) as number | null;
  if (vector instanceof TextVector) return vector.memoized((text) => encode(text, dataType, target));
  if (dataType !== 'DateTime') return (row) => encode(vector.get(row), dataType, target);
  const days = new Map<number, Stored>();
  return (row) => {
    const time = vector.get(row) as DateTime | null;
    const day = time?.zone === null && time.subTicks === 0 ? time.ms / MS_PER_DAY : NaN;
    if (!Number.isInteger(day)) return encode(time, dataType, target);
    if (!days.has(day)) days.set(day, encode(time, dataType, target));
    return days.get(day) as Stored;
  };
}

/** Numbers that SQLite would round go into a column that keeps them as text. */
function declaredType({ dataType, valueType, store }: DataColumn, rows: Int32Array): string {
  if (dataType !== 'Decimal' && dataType !== 'UInt64')
    return DECLARED[dataType] ?? (valueType.family === 'integer' ? 'INTEGER' : 'TEXT');
  const scales = new Set<number>();
  for (const row of rows) {
    const value = store.vector.get(row) as Decimal | bigint | null;
    if (value === null) continue;
    const isShort = typeof value === 'object' && Math.abs(Number(value.units)) < 1e15;
    if (!isShort && !survivesAsNumber(valueType.format(value))) return 'DECIMAL_TEXT';
    if (typeof value === 'object') scales.add(value.scale);
  }
  if (dataType === 'UInt64') return 'INTEGER';
  const [scale, ...others] = scales;
  return scale > 0 && others.length === 0 ? `NUMERIC(28,${scale})` : 'NUMERIC';
}

/** A default cannot be a parameter, so SQLite itself quotes it. */
function defaultClause(connection: Connection, one: { column: DataColumn; name: string; declared: string }): string {
  const { defaultValue, dataType } = one.column;
  return defaultValue === null
    ? ''
    : ` DEFAULT ${String(connection.all('SELECT quote(?)', [encode(defaultValue, dataType, one)])[0][0])}`;
}
