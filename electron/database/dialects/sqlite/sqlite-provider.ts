import fs from 'node:fs';
import { ArgumentError, DataError } from '../../../../shared/values/errors';
import type { Provider, SourceColumn, SourceTable, Statement, Stored, StoredCells } from '../../adapter/provider';
import { translateCheck } from '../../adapter/checks';
import { identifiers, quoteIdentifier } from '../../adapter/sql';
import { BATCH_ROWS, type Connection } from './connection';
import { DIALECT } from './filter-dialect';
import { describeTable, hasUpdateTrigger, listTables, declaredColumn, referrersOf, tableInfosOf } from './describe';
import { openFile } from './open-file';
import { comparable, RowReader } from './row-reader';
import { cycleBreakerOf } from './cycle-breaker';
import { decode, encode } from './values';

export interface SqliteOptions {
  /** How long to wait for another program's lock. 5,000 unless given. */
  timeoutMs?: number;
  readOnly?: boolean;
}

/**
 * Opens an existing SQLite database. No lock is held between calls.
 * @example new DataAdapter(openSqlite('shop.db'))
 */
export function openSqlite(file: string, options: SqliteOptions = {}): Provider {
  const { timeoutMs = 5000, readOnly = false } = options;
  if (!fs.existsSync(file)) throw new DataError(`There is no database at ${file}.`);
  const connection = openFile(file, { timeout: timeoutMs, readOnly, takesDoubleQuotedText: true });
  const reader = new RowReader(connection);
  const policies = new WeakMap<SourceTable, string>();
  const policy = (table: SourceTable): string => {
    if (!policies.has(table)) policies.set(table, conflictPolicy(connection, table));
    return policies.get(table) as string;
  };
  return {
    hasStrictTypes: false,
    // `encode` refuses whatever SQLite would round.
    roundsValues: false,
    dialect: DIALECT,
    cycleBreaker: cycleBreakerOf(connection),
    server: null,
    tableNames: async () => listTables(connection).flatMap(({ name, fault }) => (fault ? [] : name)),
    async leftOut() {
      const others = listTables(connection).flatMap(({ name, fault }) => (fault ? `${name} (${fault})` : []));
      return others.length > 0 ? [`Left out: ${others.join(', ')}. A query can read views and virtual tables.`] : [];
    },
    describe: async (table) => describeTable(connection, table),
    referrers: async (table) => referrersOf(connection, table),
    hasUpdateTrigger: async (table) => hasUpdateTrigger(connection, table),
    listTables: async () => tableInfosOf(connection),
    // SQLite counts on from the highest key, however that was given.
    sequenceOf: async () => undefined,
    async *read(table, warn, where) {
      yield* reader.all(table, warn, where);
    },
    async query(sql, parameters, onBatch) {
      if (!/^(\s|--.*|\/\*[^]*?\*\/)*(SELECT|WITH|VALUES)\b/i.test(sql))
        throw new ArgumentError('Only a SELECT can fill a table.');
      const own = openFile(file, { timeout: timeoutMs, readOnly: true });
      try {
        const columns = resultColumns(own, sql);
        const batches: Stored[][][] = [];
        for (const batch of own.batches(sql, BATCH_ROWS, parameters)) {
          onBatch();
          batches.push(batch);
        }
        return { columns, batches };
      } finally {
        own.close();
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
    async execute(sql, parameters) {
      const changes = (): number => Number(connection.all('SELECT total_changes()')[0][0]);
      const before = changes();
      const rows = connection.all(sql, parameters);
      return { count: changes() - before, columns: resultColumns(connection, sql), rows };
    },
    select: (table, key) => statement(`${reader.sql(table)} WHERE ${matching(table, key)}`, key),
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
        `UPDATE${policy(table)} ${quoteIdentifier(table.name)} SET ${settings} WHERE ${matching(table, key)} ${returning(table)}`,
        [...cells, ...key],
      );
    },
    delete: (table, key) =>
      statement(`DELETE FROM ${quoteIdentifier(table.name)} WHERE ${matching(table, key)} ${returning(table)}`, key),
    decode,
    encode,
    roundingOf: () => undefined,
    translateCheck,
    close: async () => connection.close(),
  };
}

/**
 * A table's own ON CONFLICT may drop or replace rows without a word, so it is overruled.
 * Other tables get no OR ABORT, which would also overrule the statements of their triggers.
 */
function conflictPolicy(connection: Connection, { name }: SourceTable): string {
  const found = connection.all("SELECT sql FROM sqlite_schema WHERE type = 'table' AND name = ? COLLATE NOCASE", [
    name,
  ]);
  return /\bON\s+CONFLICT\b/i.test(String(found)) ? ' OR ABORT' : '';
}

function resultColumns(connection: Connection, sql: string): SourceColumn[] {
  return connection.columnsOf(sql).map(({ name, type }) => declaredColumn(name, type ?? ''));
}

function statement(sql: string, cells: StoredCells): Statement {
  return { sql, parameters: cells.map(([, value]) => value) };
}

function matching(table: SourceTable, key: StoredCells): string {
  return key.map(([name]) => `${comparable(table, name)} IS ?`).join(' AND ');
}

function returning({ primaryKey }: SourceTable): string {
  return `RETURNING ${identifiers(primaryKey) || 'NULL'}`;
}
