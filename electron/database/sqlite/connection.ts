import { createRequire } from 'node:module';
import type * as Driver from '@photostructure/sqlite';
import { DataError } from '../../../shared/values/errors';
import type { QueryParameters, Stored } from '../provider';

type Database = InstanceType<typeof Driver.DatabaseSync>;
type Prepared = ReturnType<Database['prepare']>;

const KEPT_STATEMENTS = 200;

export function quoteIdentifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function identifiers(names: readonly string[]): string {
  return names.map(quoteIdentifier).join(', ');
}

/** The driver, with exact integers, rows as arrays, and errors that a user can read. */
export class Connection {
  private readonly database: Database;
  private readonly statements = new Map<string, Prepared>();

  constructor(
    file: string,
    private readonly options: { readonly timeout: number; readonly readOnly?: boolean },
  ) {
    // A native module, loaded only once a database is used.
    const { DatabaseSync } = createRequire(import.meta.url)('@photostructure/sqlite') as typeof Driver;
    this.database = this.guarded(() => new DatabaseSync(file, { enableForeignKeyConstraints: true, ...options }));
  }

  exec(sql: string): void {
    this.guarded(() => this.database.exec(sql));
  }

  all(sql: string, parameters: QueryParameters = []): Stored[][] {
    return this.guarded(() => this.prepared(sql).all(...argumentsOf(parameters)) as unknown as Stored[][]);
  }

  *batches(sql: string, size: number, parameters: QueryParameters = []): Generator<Stored[][]> {
    const rows = this.guarded(
      () => this.prepared(sql).iterate(...argumentsOf(parameters)) as unknown as Iterator<Stored[]>,
    );
    try {
      for (let isDone = false; !isDone;) {
        const batch: Stored[][] = [];
        this.guarded(() => {
          while (batch.length < size && !isDone) {
            const next = rows.next();
            if (next.done) isDone = true;
            else batch.push(next.value);
          }
        });
        yield batch;
      }
    } finally {
      rows.return?.();
    }
  }

  columnsOf(sql: string): { name: string; type?: string | null }[] {
    return this.guarded(() => this.prepared(sql).columns());
  }

  get isInTransaction(): boolean {
    return this.database.isTransaction;
  }

  close(): void {
    this.database.close();
  }

  private prepared(sql: string): Prepared {
    let statement = this.statements.get(sql);
    if (statement) return statement;
    statement = this.database.prepare(sql);
    statement.setReadBigInts(true);
    statement.setReturnArrays(true);
    if (this.statements.size >= KEPT_STATEMENTS) this.statements.clear();
    this.statements.set(sql, statement);
    return statement;
  }

  private guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      const { message } = error as Error;
      const locked = `The database is locked by another program, and still was after ${this.options.timeout / 1000} s. Try again when that has finished.`;
      throw new DataError(/database (table )?is locked/.test(message) ? locked : `${message.replace(/\.$/, '')}.`);
    }
  }
}

function argumentsOf(parameters: QueryParameters): never[] {
  return (Array.isArray(parameters) ? parameters : [parameters]) as never[];
}
