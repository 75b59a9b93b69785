import { listed, paths } from '../../../../shared/formats/losses';
import type { DataColumn } from '../../../../shared/model/data-column';
import type { DataSet } from '../../../../shared/model/data-set';
import type { DataTable } from '../../../../shared/model/data-table';
import type { ForeignKeyConstraint } from '../../../../shared/model/schema/constraints';
import { namesOf } from '../../../../shared/model/transfer/description';
import { currentRows } from '../../../../shared/operations/parts/rows';
import type { DateTime } from '../../../../shared/values/time/date-time';
import { DataError } from '../../../../shared/values/errors';
import type { TypeName } from '../../../../shared/values/value-type';
import { counted } from '../../../../shared/values/wording';
import { ConnectionLostError } from '../../adapter/errors';
import type { Stored } from '../../adapter/provider';
import { foreignKeyClause, identifiers, quoteIdentifier } from '../../adapter/sql';
import { differentlySpeltPairs } from '../sqlite/export-keys';
import { type PostgresOptions, sessionFor, writeOpening } from './postgres-provider';
import { secondsRounding } from './rounding';
import { type Session, statement } from './connection/session';
import { encode } from './values';

const DECLARED: Record<TypeName, string> = {
  String: 'text',
  Char: 'text',
  Object: 'text',
  Boolean: 'boolean',
  Guid: 'uuid',
  'Byte[]': 'bytea',
  Byte: 'smallint',
  SByte: 'smallint',
  Int16: 'smallint',
  UInt16: 'integer',
  Int32: 'integer',
  UInt32: 'bigint',
  Int64: 'bigint',
  UInt64: 'numeric(20)',
  Decimal: 'numeric',
  Single: 'real',
  Double: 'double precision',
  DateTime: 'timestamp',
  DateTimeOffset: 'timestamp with time zone',
  TimeSpan: 'interval',
};
const LONGEST_NAME = 63;
const CELLS_AT_ONCE = 20_000;

/**
 * Writes a set's current rows, with its keys, as new tables in the default schema: all of them, or none.
 * Returns what the server could not keep.
 * @example await exportPostgres(set, 'postgres://localhost/shop')
 */
export async function exportPostgres(
  set: DataSet,
  url: string,
  options: PostgresOptions & { onProgress?: (fraction: number) => void } = {},
): Promise<string[]> {
  const { onProgress = () => undefined } = options;
  const notes = exportNotes(set);
  const session = sessionFor(url, options);
  const tables = set.tables.items;
  try {
    await session.transaction(writeOpening(session.address, options), async () => {
      for (const [at, table] of tables.entries())
        await about(table, () => writeTable(session, table, (share) => onProgress((at + share) / tables.length)));
      for (const key of tables.flatMap(({ constraints }) => constraints.foreignKeys).filter(matchesAsWritten))
        await about(key.table, () =>
          session.all(
            statement(`ALTER TABLE ${quoteIdentifier(key.table.name)} ADD ${foreignKeyClause(key)} DEFERRABLE`),
          ),
        );
    });
    return notes;
  } finally {
    await session.close();
  }
}

/** @internal What an export will change or leave out, to be told before it. */
export function exportNotes({ tables }: DataSet): string[] {
  const computed = paths(tables.items.flatMap(({ columns }) => columns.items.filter(({ isComputed }) => isComputed)));
  const notes = tables.items.flatMap((table) => [
    ...table.columns.items.filter(({ valueType }) => valueType.family === 'time').flatMap(timeNotes),
    ...table.constraints.foreignKeys
      .filter((key) => !matchesAsWritten(key))
      .map(
        ({ name }) => `The foreign key ${name} is left out, since PostgreSQL would not take its values for the same.`,
      ),
  ]);
  return computed.length > 0
    ? [`The server gets the values of ${listed(computed)}, and no formulas.`, ...notes]
    : notes;
}

function timeNotes(column: DataColumn): string[] {
  const { table, store, dataType, path } = column;
  const target = targetOf(column);
  let rounded = 0;
  let zoned = 0;
  for (const row of currentRows(table)) {
    const value = store.vector.get(row);
    if (secondsRounding(String(encode(value, dataType, target)))) rounded++;
    if (dataType !== 'TimeSpan' && value && (value as DateTime).zone) zoned++;
  }
  return [
    ...(rounded > 0
      ? [`PostgreSQL keeps six decimal places of a second, so it rounds ${counted(rounded, 'value')} of ${path}.`]
      : []),
    ...(zoned > 0
      ? [`${path} loses its offsets, and keeps ${dataType === 'DateTime' ? 'the time on the clock' : 'the instant'}.`]
      : []),
  ];
}

function matchesAsWritten(key: ForeignKeyConstraint): boolean {
  return key.columns.every((_, at) => differentlySpeltPairs(key, at).length === 0);
}

function targetOf({ name, dataType }: DataColumn): { name: string; declared: string } {
  return { name, declared: DECLARED[dataType] };
}

async function about(table: DataTable, work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof DataError) || error instanceof ConnectionLostError) throw error;
    throw new DataError(`${table.name}: ${error.message} Nothing was written.`);
  }
}

async function writeTable(session: Session, table: DataTable, onProgress: (share: number) => void): Promise<void> {
  const columns = table.columns.items;
  const rows = currentRows(table);
  const name = quoteIdentifier(table.name);
  const unfit = [table, ...columns].find(
    (one) => Buffer.byteLength(one.name) > LONGEST_NAME || one.name.includes('\0'),
  );
  if (unfit)
    throw new DataError(`PostgreSQL cannot hold the name ${unfit.name}. It takes ${LONGEST_NAME} bytes, and no NUL.`);
  if (columns.length === 0) throw new DataError('It has no columns.');
  await session.all(statement(`CREATE TABLE ${name} (${columns.map(definitionOf).join(', ')})`));

  const targets = columns.map(targetOf);
  const size = Math.ceil(CELLS_AT_ONCE / columns.length);
  const cellsOf = (row: number): Stored[] => {
    try {
      return columns.map(({ store, dataType }, at) => encode(store.vector.get(row), dataType, targets[at]));
    } catch (error) {
      throw error instanceof DataError
        ? new DataError(`In row ${table.store.positionOf(row) + 1}, ${error.message}`)
        : error;
    }
  };
  for (let start = 0; start < rows.length; start += size) {
    onProgress(start / rows.length);
    const some = Array.from(rows.subarray(start, start + size));
    const marks = some.map((_, row) => `(${columns.map((__, at) => `$${row * columns.length + at + 1}`).join()})`);
    await session.all({ sql: `INSERT INTO ${name} VALUES ${marks.join()}`, parameters: some.flatMap(cellsOf) });
  }
  const keys = table.constraints.uniques.map(
    (key) =>
      `ALTER TABLE ${name} ADD ${key.isPrimaryKey ? 'PRIMARY KEY' : 'UNIQUE'} (${identifiers(namesOf(key.columns))})`,
  );
  const counters = columns
    .filter(isIdentity)
    .map(({ name: own }) =>
      statement(
        `SELECT setval(pg_get_serial_sequence($1, $2), greatest(max(${quoteIdentifier(own)}), 0) + 1, false) FROM ${name}`,
        name,
        own,
      ),
    );
  await session.all(...keys.map((sql) => statement(sql)), ...counters, statement(`ANALYZE ${name}`));
}

function isIdentity({ autoIncrement, dataType, allowNull }: DataColumn): boolean {
  return autoIncrement && !allowNull && dataType.startsWith('Int');
}

function definitionOf(column: DataColumn): string {
  const { name, dataType, allowNull, defaultValue } = column;
  const given = encode(defaultValue, dataType, targetOf(column));
  const definition = `${quoteIdentifier(name)} ${DECLARED[dataType]}${allowNull ? '' : ' NOT NULL'}`;
  if (isIdentity(column)) return `${definition} GENERATED BY DEFAULT AS IDENTITY`;
  // A default cannot be a parameter. The session has turned off backslash escapes.
  return given === null ? definition : `${definition} DEFAULT '${String(given).replaceAll("'", "''")}'`;
}
