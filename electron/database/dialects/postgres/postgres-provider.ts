import { ArgumentError, DataError } from '../../../../shared/values/errors';
import { translateCheck } from '../../adapter/checks';
import type {
  FilterDialect,
  Provider,
  QueryParameters,
  SourceColumn,
  SourceTable,
  Statement,
  Stored,
  StoredCells,
} from '../../adapter/provider';
import { identifiers, PARAMETERS_AND_TEXTS, quoteIdentifier } from '../../adapter/sql';
import { type Address, addressOf, isReadOnly } from './connection/address';
import { describeTable, hasUpdateTrigger, listTables, normalizedCheck, type ServerTable } from './catalog/catalog';
import type { Field } from './connection/exchange';
import { referrersOf } from './catalog/foreign-keys';
import { MONEY_SAMPLE, MONEY_TYPE_ID } from './money';
import { roundingOf } from './rounding';
import { sequenceOf } from './catalog/sequences';
import { Session, statement } from './connection/session';
import { decode, encode, typeOfId } from './values';
import { serverOperationsOf, cycleBreakerOf } from './writing';
import { columnOfType } from '../../adapter/column-types';

export interface PostgresOptions {
  /** Used in place of a password in the URL, in PGPASSWORD or in `.pgpass`. */
  password?: string;
  readOnly?: boolean;
  /** How long a write waits for someone else's lock. 5,000 unless given. */
  timeoutMs?: number;
}

/** Named parameters, and the texts that could hide one, which here include dollar quotes and E'' strings. */
const TOKENS = new RegExp(
  String.raw`(\$\w*\$)[^]*?\1|\b[Ee]'(?:\\[^]|''|[^'\\])*'|${PARAMETERS_AND_TEXTS.source}`,
  'gu',
);

const SNAPSHOT = 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY';

const DIALECT: FilterDialect = {
  parameter: (number) => `$${number}`,
  comparable(sql, { type, declared, textRule }) {
    if (declared === 'money') return `${sql}::money::numeric`;
    // What is text here, such as json or an enum, is compared as that text.
    const isText = textRule === 'ignoresCase' || /^(text|character)(?!.*\])/.test(declared);
    return type === 'String' && !isText ? `${sql}::text` : sql;
  },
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
    hasStrictTypes: true,
    roundsValues: true,
    dialect: DIALECT,
    cycleBreaker: cycleBreakerOf(session),
    server: serverOperationsOf(session, selectWhere),
    tableNames: async () => (await listTables(session)).map(({ name }) => name),
    listTables: () => listTables(session),
    leftOut: async () => [],
    describe: (table) => describeTable(session, table),
    referrers: (table) => referrersOf(session, nameOf(table)),
    sequenceOf: (table, column) => sequenceOf(session, nameOf(table), column),
    hasUpdateTrigger: (table) => hasUpdateTrigger(session, nameOf(table)),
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
        const batches: Stored[][][] = [];
        let fields: readonly Field[] = [];
        const onFields = (given: readonly Field[]): void => {
          fields = given;
        };
        for await (const batch of session.stream(numbered(sql, parameters), onFields)) {
          onBatch();
          batches.push(batch);
        }
        return { columns: await resultColumns(session, fields), batches };
      }),
    transaction: async (mode, work) =>
      session.transaction(mode === 'read' ? [SNAPSHOT] : writeOpening(session.address, options), work),
    run: async (one) => (await session.all(one))[0],
    async execute(sql, parameters) {
      const { results, fields, count } = await session.exchange([numbered(sql, parameters)]);
      return { count, columns: await resultColumns(session, fields), rows: results[0] };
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
        `UPDATE ${ownRowsOf(table)} SET ${equalities(cells, 0).join(', ')} WHERE ${equalities(key, cells.length).join(' AND ')} ${returning(table)}`,
        [...cells, ...key],
      ),
    delete: (table, key) =>
      withCells(`DELETE FROM ${ownRowsOf(table)} WHERE ${equalities(key, 0).join(' AND ')} ${returning(table)}`, key),
    decode,
    encode,
    roundingOf,
    translateCheck: (sql, columnNamed) => translateCheck(normalizedCheck(sql), columnNamed),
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

async function resultColumns(session: Session, fields: readonly Field[]): Promise<SourceColumn[]> {
  const isMoney = ({ dataTypeID }: Field): boolean => dataTypeID === MONEY_TYPE_ID;
  const sample = fields.some(isMoney) ? (await session.all(statement(`SELECT ${MONEY_SAMPLE}`)))[0][0][0] : null;
  return fields.map((field) => ({
    ...columnOfType(field.name, typeOfId(field.dataTypeID)),
    ...(isMoney(field) && { declared: 'money', sample }),
  }));
}

function ownRowsOf(table: SourceTable): string {
  return (table as ServerTable).ownRows;
}

function nameOf(table: SourceTable): string {
  return (table as ServerTable).sqlName;
}

function selecting(table: SourceTable): string {
  return `SELECT ${identifiers(table.columns.map(({ name }) => name))} FROM ${ownRowsOf(table)}`;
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

/** The server knows only `$1`, so named parameters get numbers. As in SQLite, a name may be given without its sign. */
function numbered(sql: string, given: QueryParameters): Statement {
  const textOf = (value: Stored): Stored =>
    value instanceof Uint8Array ? encode(value, 'Byte[]', { name: '', declared: '' }) : value;
  if (Array.isArray(given)) return statement(sql, ...given.map(textOf));
  const values = given as Record<string, Stored>;
  const names: string[] = [];
  const marked = sql.replace(TOKENS, (token) => {
    const spellings = /^[:@$]\w/.test(token) ? [token, token.slice(1)] : [];
    const name = spellings.find((one) => Object.hasOwn(values, one));
    if (name === undefined) return token;
    if (!names.includes(name)) names.push(name);
    return `$${names.indexOf(name) + 1}`;
  });
  return statement(marked, ...names.map((name) => textOf(values[name])));
}
