import { createRequire } from 'node:module';
import type * as Driver from '@photostructure/sqlite';
import { DataError } from '../../../../shared/values/errors';
import { KeyViolation } from '../../adapter/errors';
import type { QueryParameters, Stored } from '../../adapter/provider';

type Database = InstanceType<typeof Driver.DatabaseSync>;
type Prepared = ReturnType<Database['prepare']>;

export const BATCH_ROWS = 2000;
const KEPT_STATEMENTS = 200;
const GENERAL_ERROR = 1;
/** SQLITE_BUSY and SQLITE_LOCKED. */
const LOCKED = [5, 6];
/** SQLITE_CONSTRAINT_TRIGGER. */
const TRIGGER_REFUSAL = 1811;
/** The kind of key that was broken, by SQLite's extended result code. */
const KEY_VIOLATIONS = new Map<number, KeyViolation['kind']>([
  [787, 'foreignKey'],
  [1555, 'unique'],
  [2067, 'unique'],
  [2579, 'unique'],
]);

export interface ConnectionOptions {
  readonly timeout: number;
  readonly readOnly?: boolean;
  /** Old triggers and views write "text" for 'text'. In a new query that would hide a misspelt name. */
  readonly takesDoubleQuotedText?: boolean;
  readonly onClose?: () => void;
}

export class SqliteError extends DataError {
  constructor(
    message: string,
    readonly code: number,
  ) {
    super(message);
  }
}

/** The driver, with exact integers, rows as arrays, and errors that a user can read. */
export class Connection {
  private readonly database: Database;
  private readonly statements = new Map<string, Prepared>();

  constructor(
    file: string,
    private readonly options: ConnectionOptions,
  ) {
    // A native module, loaded only once a database is used.
    const { DatabaseSync } = createRequire(import.meta.url)('@photostructure/sqlite') as typeof Driver;
    const { timeout, readOnly = false, takesDoubleQuotedText: enableDoubleQuotedStringLiterals = false } = options;
    this.database = this.guarded(
      () =>
        new DatabaseSync(file, {
          enableForeignKeyConstraints: true,
          enableDoubleQuotedStringLiterals,
          timeout,
          readOnly,
        }),
    );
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
      let isDone = false;
      while (!isDone) {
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

  /** Why a statement cannot be run, if it cannot. */
  faultOf(sql: string): string | undefined {
    try {
      this.columnsOf(sql);
      return;
    } catch (error) {
      if (error instanceof SqliteError && (error.code & 0xff) === GENERAL_ERROR) return error.message;
      throw error;
    }
  }

  define(name: string, apply: (first: Stored, second: Stored) => string): void {
    this.database.function(name, { deterministic: true, directOnly: true }, apply);
  }

  get isInTransaction(): boolean {
    return this.database.isTransaction;
  }

  close(): void {
    this.database.close();
    this.options.onClose?.();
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
      const { message, errcode = 0 } = error as Error & { errcode?: number };
      const locked = `The database is locked by another program, and still was after ${this.options.timeout / 1000} s. Try again when that has finished.`;
      const text = LOCKED.includes(errcode & 0xff) ? locked : `${message.replace(/\.$/, '')}.`;
      const clash = isRestrictRefusal(errcode, message) ? 'foreignKey' : KEY_VIOLATIONS.get(errcode);
      throw clash && this.isInTransaction ? new KeyViolation(text, clash) : new SqliteError(text, errcode);
    }
  }
}

/** SQLite gives ON DELETE RESTRICT the same code as a trigger's RAISE. Only the message, which it never translates, tells them apart. */
function isRestrictRefusal(code: number, message: string): boolean {
  return code === TRIGGER_REFUSAL && message === 'FOREIGN KEY constraint failed';
}

function argumentsOf(parameters: QueryParameters): never[] {
  return (Array.isArray(parameters) ? parameters : [parameters]) as never[];
}
