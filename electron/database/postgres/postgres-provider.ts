import { ArgumentError, DataError } from '../../../shared/values/errors';
import { translateCheck } from '../checks';
import type {
  Dialect,
  Provider,
  QueryParameters,
  SourceColumn,
  SourceTable,
  Statement,
  Stored,
  StoredCells,
} from '../provider';
import { identifiers, PARAMETERS_AND_TEXTS, quoteIdentifier } from '../sql';
import { type Address, addressOf, isReadOnly } from './address';
import { describeTable, listTables, plainCheck, type ServerTable } from './catalog';
import type { Field } from './exchange';
import { Session, statement } from './session';
import { decode, encode, roundingOf, typeOfId } from './values';
import { remoteOf, untanglingOf } from './writing';
import { plainColumn } from '../column-types';

export interface PostgresOptions {
  /** In place of one in the URL, in PGPASSWORD or in `.pgpass`. */
  password?: string;
  readOnly?: boolean;
  /** How long a write waits for someone else's lock. 5,000 unless given. */
  timeoutMs?: number;
}

const SNAPSHOT = 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY';

const DIALECT: Dialect = {
  parameter: (number) => `$${number}`,
  // What is text here, such as json or an enum, is compared as that text.
  comparable: (sql, { type, declared }) =>
    type === 'String' && !/^(text|citext|character)(?!.*\])/.test(declared) ? `${sql}::text` : sql,
  like: (sql, parameter, [before, text, after]) =>
    `${sql}::text LIKE ${parameter(`${before ? '%' : ''}${text.replace(/[%_\\]/g, '\\$&')}${after ? '%' : ''}`)}`,
  datePart: (sql, part) => `extract(${part} FROM ${sql})`,
};

/**
 * A PostgreSQL database. It connects when it is first used, and holds no lock between calls.
 * What the URL leaves out comes from libpq's variables and `.pgpass`.
 * @example new DataAdapter(openPostgres('postgres://ann@db.example.com/shop'))
 */
export function openPostgres(url: string, options: PostgresOptions = {}): Provider {
  const session = sessionFor(url, options);
  const selectWhere = (table: SourceTable, { sql, parameters }: Statement): Statement => ({
    sql: `${selecting(table)} WHERE ${sql} FOR UPDATE`,
    parameters,
  });
  return {
    tableNames: async () => (await listTables(session)).map(({ name }) => name),
    listTables: () => listTables(session),
    describe: (table) => describeTable(session, table),
    read(table, _warn, where) {
      const order = table.primaryKey.length > 0 ? ` ORDER BY ${identifiers(table.primaryKey)}` : '';
      return session.stream({
        sql: `${selecting(table)}${where ? ` WHERE ${where.sql}` : ''}${order}`,
        parameters: where?.parameters ?? [],
      });
    },
    query: (sql, parameters, onBatch) =>
      session.transaction([SNAPSHOT], async () => {
        if (!/^(\s|\(|--.*|\/\*[^]*?\*\/)*(SELECT|WITH|VALUES|TABLE)\b/i.test(sql))
          throw new ArgumentError('Only a SELECT can fill a table.');
        const result = { columns: [] as SourceColumn[], batches: [] as Stored[][][] };
        const describe = (fields: readonly Field[]): unknown => (result.columns = resultColumns(fields));
        for await (const batch of session.stream(numbered(sql, parameters), describe))
          result.batches.push((onBatch(), batch));
        return result;
      }),
    transaction: async (mode, work) =>
      session.transaction(mode === 'read' ? [SNAPSHOT] : writeOpening(session.address, options), work),
    run: async (one) => (await session.all(one))[0],
    async execute(sql, parameters) {
      const { results, fields, count } = await session.exchange([numbered(sql, parameters)]);
      return { count, columns: resultColumns(fields), rows: results[0] };
    },
    select: (table, key) => selectWhere(table, withCells(equalities(key, 0).join(' AND '), key)),
    insert(table, cells) {
      const marks = cells.map((_, at) => `$${at + 1}`).join(', ');
      // A row that someone else deleted comes back with its own key, also where the server always gives the keys.
      const overriding = table.columns.some((one) => one.isAutoIncrement && cells.some(([name]) => name === one.name));
      const values =
        cells.length > 0
          ? `(${identifiers(cells.map(([name]) => name))})${overriding ? ' OVERRIDING SYSTEM VALUE' : ''} VALUES (${marks})`
          : 'DEFAULT VALUES';
      return withCells(`INSERT INTO ${nameOf(table)} ${values} ${returning(table)}`, cells);
    },
    update: (table, cells, key) =>
      withCells(
        `UPDATE ${nameOf(table)} SET ${equalities(cells, 0).join(', ')} WHERE ${equalities(key, cells.length).join(' AND ')} ${returning(table)}`,
        [...cells, ...key],
      ),
    delete: (table, key) =>
      withCells(`DELETE FROM ${nameOf(table)} WHERE ${equalities(key, 0).join(' AND ')} ${returning(table)}`, key),
    untangling: untanglingOf(session),
    remote: remoteOf(session, selectWhere),
    ...{ decode, encode, roundingOf, dialect: DIALECT, hasStrictTypes: true },
    translateCheck: (sql, columnNamed) => translateCheck(plainCheck(sql), columnNamed),
    cancel: () => session.cancel(),
    close: () => session.close(),
  };
}

/** @internal */
export function sessionFor(url: string, { password, readOnly }: PostgresOptions): Session {
  return new Session({ ...addressOf(url), ...(password && { password }), ...(readOnly && { readonly: 'true' }) });
}

/** @internal */
export function writeOpening(address: Address, { timeoutMs = 5000 }: PostgresOptions): string[] {
  if (isReadOnly(address)) throw new DataError('This connection is marked read-only, so nothing was written.');
  return ['BEGIN ISOLATION LEVEL READ COMMITTED', `SET LOCAL lock_timeout = ${Math.max(1, Math.round(timeoutMs))}`];
}

function resultColumns(fields: readonly Field[]): SourceColumn[] {
  return fields.map(({ name, dataTypeID }) => plainColumn(name, typeOfId(dataTypeID)));
}

function nameOf(table: SourceTable): string {
  return (table as ServerTable).sqlName;
}

function selecting(table: SourceTable): string {
  return `SELECT ${identifiers(table.columns.map(({ name }) => name))} FROM ${nameOf(table)}`;
}

function equalities(cells: StoredCells, before: number): string[] {
  return cells.map(([name], at) => `${quoteIdentifier(name)} = $${before + at + 1}`);
}

function withCells(sql: string, cells: StoredCells): Statement {
  return { sql, parameters: cells.map(([, value]) => value) };
}

function returning({ primaryKey }: SourceTable): string {
  return `RETURNING ${identifiers(primaryKey) || 'NULL'}`;
}

/** The server knows only `$1`, so named parameters get numbers. */
function numbered(sql: string, given: QueryParameters): Statement {
  const textOf = (value: Stored): Stored =>
    value instanceof Uint8Array ? encode(value, 'Byte[]', { name: '', declared: '' }) : value;
  if (Array.isArray(given)) return statement(sql, ...given.map(textOf));
  const [values, names] = [given as Record<string, Stored>, [] as string[]];
  const marked = sql.replace(PARAMETERS_AND_TEXTS, (token) => {
    if (!Object.hasOwn(values, token)) return token;
    return `$${names.includes(token) ? names.indexOf(token) + 1 : names.push(token)}`;
  });
  return statement(marked, ...names.map((name) => textOf(values[name])));
}
