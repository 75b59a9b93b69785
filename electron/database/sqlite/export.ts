import fs from 'node:fs';
import type { DataColumn } from '../../../shared/model/data-column';
import type { DataSet } from '../../../shared/model/data-set';
import type { DataTable } from '../../../shared/model/data-table';
import { namesOf } from '../../../shared/model/transfer/description';
import { currentRows } from '../../../shared/operations/parts/rows';
import type { Decimal } from '../../../shared/values/decimal';
import { DataError } from '../../../shared/values/errors';
import type { TypeName } from '../../../shared/values/value-type';
import { foreignKeyClause, identifiers, quoteIdentifier } from '../sql';
import { Connection } from './connection';
import { type ExportedKeys, exportedKeys } from './export-keys';
import { encode, survivesAsNumber } from './values';
import { reach } from '../../../shared/storage/pace';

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
  const insert = `INSERT INTO ${quoteIdentifier(table.name)} VALUES (${columns.map(() => '?').join(', ')})`;
  let written = -1;
  try {
    if (![table, ...columns].every(({ name }) => name.isWellFormed() && !name.includes('\0')))
      throw new DataError('SQLite cannot hold a name with a NUL character or half of a surrogate pair.');
    if (columns.length === 0) throw new DataError('SQLite needs at least one column.');
    connection.exec(`CREATE TABLE ${quoteIdentifier(table.name)} (\n  ${parts.join(',\n  ')}\n)`);
    for (written = 0; written < rows.length; written++) {
      reach(written, rows.length, columns.length);
      connection.all(
        insert,
        columns.map((one) => encode(one.column.store.vector.get(rows[written]), one.column.dataType, one)),
      );
    }
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    throw new DataError(`${table.name}${written < 0 ? '' : ` row ${written + 1}`}: ${error.message}`);
  }
}

/** Numbers that SQLite would round go into a column that keeps them as text. */
function declaredType({ dataType, valueType, store }: DataColumn, rows: Int32Array): string {
  if (dataType !== 'Decimal' && dataType !== 'UInt64')
    return DECLARED[dataType] ?? (valueType.family === 'integer' ? 'INTEGER' : 'TEXT');
  const values = Array.from(rows, (row) => store.vector.get(row)).filter((value) => value !== null);
  if (!values.every((value) => survivesAsNumber(valueType.format(value)))) return 'DECIMAL_TEXT';
  if (dataType === 'UInt64') return 'INTEGER';
  const [scale, ...others] = new Set(values.map((value) => (value as Decimal).scale));
  return scale > 0 && others.length === 0 ? `NUMERIC(28,${scale})` : 'NUMERIC';
}

/** A default cannot be a parameter, so SQLite itself quotes it. */
function defaultClause(connection: Connection, one: { column: DataColumn; name: string; declared: string }): string {
  const { defaultValue, dataType } = one.column;
  return defaultValue === null
    ? ''
    : ` DEFAULT ${String(connection.all('SELECT quote(?)', [encode(defaultValue, dataType, one)])[0][0])}`;
}
