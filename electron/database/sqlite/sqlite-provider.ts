import fs from 'node:fs';
import { ArgumentError, DataError } from '../../../shared/values/errors';
import type { Provider, SourceTable, Statement, StoredCells } from '../provider';
import { translateCheck } from './checks';
import { Connection, identifiers, quoteIdentifier } from './connection';
import { describeTable, plainColumn } from './describe';
import { decode, encode } from './values';

export interface SqliteOptions {
  /** How long to wait for another program's lock. 5,000 unless given. */
  timeoutMs?: number;
  readOnly?: boolean;
}

const BATCH_ROWS = 10_000;

/**
 * Opens an existing SQLite database. No lock is held between calls.
 * @example new DataAdapter(openSqlite('shop.db'))
 */
export function openSqlite(file: string, { timeoutMs = 5000, readOnly = false }: SqliteOptions = {}): Provider {
  if (!fs.existsSync(file)) throw new DataError(`There is no database at ${file}.`);
  const connection = new Connection(file, { timeout: timeoutMs, readOnly });
  const policies = new WeakMap<SourceTable, string>();
  const policy = (table: SourceTable): string => {
    if (!policies.has(table)) policies.set(table, conflictPolicy(connection, table));
    return policies.get(table) as string;
  };
  return {
    tableNames: async () =>
      connection
        .all(
          "SELECT s.name FROM sqlite_schema s JOIN pragma_table_list l ON l.name = s.name WHERE s.type = 'table' AND l.type = 'table' AND substr(s.name, 1, 7) <> 'sqlite_' ORDER BY s.rowid",
        )
        .flat()
        .map(String),
    describe: async (table) => describeTable(connection, table),
    async *read(table) {
      yield* connection.batches(
        `${selection(table)}${table.primaryKey.length > 0 ? ` ORDER BY ${identifiers(table.primaryKey)}` : ''}`,
        BATCH_ROWS,
      );
    },
    async query(sql, parameters, onBatch) {
      if (!/^(\s|--.*|\/\*[^]*?\*\/)*(SELECT|WITH|VALUES)\b/i.test(sql))
        throw new ArgumentError('Only a SELECT can fill a table.');
      connection.exec('PRAGMA query_only = ON');
      try {
        return {
          columns: connection.columnsOf(sql).map(({ name, type }) => plainColumn(name, type ?? '')),
          batches: Array.from(connection.batches(sql, BATCH_ROWS, parameters), (batch) => (onBatch(), batch)),
        };
      } finally {
        connection.exec('PRAGMA query_only = OFF');
      }
    },
    async transaction(mode, work) {
      connection.exec(mode === 'write' ? 'BEGIN IMMEDIATE' : 'BEGIN');
      try {
        const result = await work();
        connection.exec('COMMIT');
        return result;
      } finally {
        if (connection.isInTransaction) connection.exec('ROLLBACK');
      }
    },
    run: async ({ sql, parameters }) => connection.all(sql, parameters),
    select: (table, key) => statement(`${selection(table)} WHERE ${matching(key)}`, key),
    insert(table, cells) {
      const values =
        cells.length > 0
          ? `(${identifiers(cells.map(([name]) => name))}) VALUES (${cells.map(() => '?').join(', ')})`
          : 'DEFAULT VALUES';
      return statement(
        `INSERT${policy(table)} INTO ${quoteIdentifier(table.name)} ${values} ${returning(table)}`,
        cells,
      );
    },
    update(table, cells, key) {
      const settings = cells.map(([name]) => `${quoteIdentifier(name)} = ?`).join(', ');
      return statement(
        `UPDATE${policy(table)} ${quoteIdentifier(table.name)} SET ${settings} WHERE ${matching(key)} ${returning(table)}`,
        [...cells, ...key],
      );
    },
    delete: (table, key) =>
      statement(`DELETE FROM ${quoteIdentifier(table.name)} WHERE ${matching(key)} ${returning(table)}`, key),
    decode,
    encode,
    translateCheck,
    close: async () => connection.close(),
  };
}

/**
 * A table's own ON CONFLICT may drop or replace rows without a word, so it is overruled.
 * Only then, since that also overrules the statements of its triggers.
 */
function conflictPolicy(connection: Connection, { name }: SourceTable): string {
  const found = connection.all("SELECT sql FROM sqlite_schema WHERE type = 'table' AND name = ? COLLATE NOCASE", [
    name,
  ]);
  return /\bON\s+CONFLICT\b/i.test(String(found)) ? ' OR ABORT' : '';
}

function statement(sql: string, cells: StoredCells): Statement {
  return { sql, parameters: cells.map(([, value]) => value) };
}

/** The driver would cut text short at a NUL character, so such text is read as its bytes. */
function selection({ name, columns }: SourceTable): string {
  const values = columns
    .map((column) => quoteIdentifier(column.name))
    .map((own) => `iif(typeof(${own}) = 'text' AND instr(${own}, char(0)), CAST(${own} AS BLOB), ${own})`);
  return `SELECT ${values.join(', ')} FROM ${quoteIdentifier(name)}`;
}

function matching(key: StoredCells): string {
  return key.map(([name]) => `${quoteIdentifier(name)} IS ?`).join(' AND ');
}

function returning({ primaryKey }: SourceTable): string {
  return `RETURNING ${identifiers(primaryKey) || 'NULL'}`;
}
