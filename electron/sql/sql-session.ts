import type { DataSet } from '../../shared/model/data-set';
import { ArgumentError, DataError } from '../../shared/values/errors';
import { quoted, suggestion } from '../../shared/values/wording';
import { driver, Duck, DuckError, DuckFailure, type Progress } from './duck';
import { readResult, type TableWithNotes } from './read-result';
import { TableCopies } from './table-copies';

/** These functions are called like any table function, and change the database or run a text as a statement. */
const NOT_READING =
  /\b((en|dis)able_(logging|profiling)|(force_)?checkpoint|\w*external_resource\w*|truncate_duckdb_logs|query|json_execute_serialized_sql)"?(\s|\/\*[^]*?\*\/|--.*)*\(/i;
const ASKS_FOR_CATALOG = /^\s*SHOW\b|\b(information_schema|duckdb_(tables|columns)|sqlite_(master|schema))\b/i;

/** A query that cannot run. */
export class SqlError extends DataError {
  override readonly name: string = 'SqlError';

  /** @param position The zero-based offset of the fault in the query's text. */
  constructor(
    reason: string,
    sql: string,
    readonly position?: number,
  ) {
    const lines = sql.slice(0, position).split('\n');
    super(
      position === undefined ? reason : `Line ${lines.length}, column ${lines[lines.length - 1].length + 1}: ${reason}`,
    );
  }
}

/** Answers queries on a set's current values, one at a time. It keeps its copies of tables until they change. */
export class SqlSession {
  private opened: { duck: Duck; copies: TableCopies } | undefined;

  constructor(
    private readonly set: DataSet,
    private readonly megabytes?: number,
  ) {}

  async query(sql: string, onProgress: Progress = () => undefined): Promise<TableWithNotes> {
    const forbidden = NOT_READING.exec(sql.replace(/'[^']*'/g, (text) => ' '.repeat(text.length)));
    if (forbidden)
      throw new SqlError(`${forbidden[1]} cannot be used, since a query only reads.`, sql, forbidden.index);
    this.opened ??= await this.open();
    const { duck, copies } = this.opened;
    try {
      await duck.watching(onProgress, async () => {
        await copies.dropStale();
        // DuckDB would take a name such as "a.csv" for a file's, and never miss the table.
        const early = this.set.tables.items.filter(
          ({ name }) => ASKS_FOR_CATALOG.test(sql) || (name.includes('.') && sql.includes(name)),
        );
        for (const table of early) await copies.copy(table, onProgress);
      });
      for (;;) {
        try {
          const { table, notes } = await runReadOnly(duck, sql, onProgress);
          table.caseSensitive = this.set.caseSensitive;
          return { table, notes: [...copies.notesFor(sql), ...notes] };
        } catch (error) {
          const missing = error instanceof DuckError && error.missingTable?.toLowerCase();
          const table = this.set.tables.items.find(({ name }) => name.toLowerCase() === missing);
          if (!table || copies.has(table)) throw error;
          await duck.watching(onProgress, () => copies.copy(table, onProgress));
        }
      }
    } catch (error) {
      if (error instanceof DuckFailure) this.close();
      throw error instanceof DuckError ? this.withPosition(error, sql) : error;
    }
  }

  close(): void {
    this.opened?.duck.close();
    this.opened = undefined;
  }

  private async open(): Promise<{ duck: Duck; copies: TableCopies }> {
    const duck = await Duck.open([], this.megabytes);
    return { duck, copies: new TableCopies(duck, this.set) };
  }

  private withPosition({ message, offset, missingTable }: DuckError, sql: string): SqlError {
    const names = this.set.tables.items.map(({ name }) => name);
    const reason =
      missingTable === undefined
        ? message
        : `There is no table ${quoted(missingTable)}.${suggestion(missingTable, names)}`;
    return new SqlError(
      reason,
      sql,
      offset === undefined ? offset : Buffer.from(sql).subarray(0, offset).toString().length,
    );
  }
}

/** A SELECT may have a DELETE in its WITH. Cancel must not reach the ROLLBACK, or the transaction would stay open. */
async function runReadOnly(duck: Duck, sql: string, onProgress: Progress): Promise<TableWithNotes> {
  await duck.unwatched('BEGIN READ ONLY');
  try {
    return await duck.watching(onProgress, () => run(duck, sql, onProgress));
  } finally {
    await duck.unwatched('ROLLBACK');
  }
}

async function run({ connection }: Duck, sql: string, onProgress: Progress): Promise<TableWithNotes> {
  const { SELECT, MULTI } = driver().StatementType;
  if (/^(\s|;|--.*|\/\*[^]*?\*\/)*$/.test(sql))
    throw new ArgumentError('Write a query, such as SELECT * FROM a table.');
  const statements = await connection.extractStatements(sql);
  if (statements.count > 1) throw new ArgumentError('Run one query at a time.');
  const prepared = await statements.prepare(0);
  try {
    // A PIVOT is two statements in one.
    if (prepared.statementType !== SELECT && prepared.statementType !== MULTI)
      throw new ArgumentError('Only a query can be run here, and nothing that changes data or settings.');
    return await readResult(await prepared.stream(), () => onProgress(0));
  } finally {
    prepared.destroySync();
  }
}
