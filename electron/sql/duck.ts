import { createRequire } from 'node:module';
import os from 'node:os';
import type * as Driver from '@duckdb/node-api';
import type * as Bindings from '@duckdb/node-bindings';
import { DataError } from '../../shared/values/errors';

/** Told how far the work is. It may throw, to stop it. */
export type Progress = (fraction: number) => void;

const WATCH_MS = 50;
/** The share of the machine's memory that DuckDB may use. */
const MEMORY_SHARE = 0.25;

/** What DuckDB said of a statement. */
export class DuckError extends DataError {
  constructor(
    message: string,
    /** Where the fault is, in bytes of the statement's UTF-8. */
    readonly offset?: number,
    readonly missingTable?: string,
  ) {
    super(message);
  }
}

/** An error after which the database answers nothing more. */
export class DuckFailure extends DuckError {}

let loaded: typeof Driver | undefined;

/** A native module of some 90 MB, loaded on first use. */
export function driver(): typeof Driver {
  if (loaded) return loaded;
  try {
    const load = createRequire(import.meta.url);
    // The driver's own decoder drops a byte-order mark at the start of a text.
    Object.assign(load('@duckdb/node-api/lib/vectors/dataAccessors.js') as object, {
      textDecoder: new TextDecoder('utf-8', { ignoreBOM: true }),
    });
    loaded = load('@duckdb/node-api') as typeof Driver;
    return loaded;
  } catch {
    throw new DataError(
      `SQL and Parquet need DuckDB, whose binary for ${process.platform} on ${process.arch} is missing or cannot be loaded. Install Rowhouse again.`,
    );
  }
}

let raw: typeof Bindings | undefined;

/** DuckDB's C API. Call `driver` first, which reports a missing binary. */
export function bindings(): typeof Bindings {
  raw ??= createRequire(import.meta.url)('@duckdb/node-bindings') as typeof Bindings;
  return raw;
}

export function literal(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** A database in memory that reaches no file, network or extension, and cannot be told to. */
export class Duck {
  private constructor(
    private readonly instance: Driver.DuckDBInstance,
    readonly connection: Driver.DuckDBConnection,
  ) {}

  /** @param files The only files that it may touch. */
  static async open(files: readonly string[] = [], megabytes = memoryLimit()): Promise<Duck> {
    const instance = await driver().DuckDBInstance.create(':memory:', {
      autoinstall_known_extensions: 'false',
      autoload_known_extensions: 'false',
      allow_community_extensions: 'false',
      memory_limit: `${megabytes}MB`,
      temp_directory: '',
    });
    const connection = await instance.connect();
    const settings = [
      `allowed_paths = [${files.map(literal).join(', ')}]`,
      'enable_external_access = false',
      "TimeZone = 'UTC'",
      'errors_as_json = true',
      'lock_configuration = true',
    ];
    await connection.run(settings.map((one) => `SET ${one};`).join(''));
    return new Duck(instance, connection);
  }

  /** While DuckDB works, nothing runs here that could notice a cancellation. So progress is told by the clock. */
  async watching<T>(onProgress: Progress, work: () => Promise<T>): Promise<T> {
    let stop: unknown;
    const timer = setInterval(() => {
      try {
        if (!stop) onProgress(0);
      } catch (error) {
        stop = error;
      }
      if (stop) this.connection.interrupt();
    }, WATCH_MS);
    try {
      const result = await work();
      if (stop) throw stop;
      return result;
    } catch (error) {
      throw stop ?? readableError(error);
    } finally {
      clearInterval(timer);
    }
  }

  /** Runs a short statement that must not be cancelled. If it fails, the connection's state is unknown. */
  async unwatched(statement: string): Promise<void> {
    try {
      await this.connection.run(statement);
    } catch (error) {
      const readable = readableError(error);
      throw readable instanceof DuckFailure
        ? readable
        : new DuckFailure(`DuckDB failed on this. ${(readable as Error).message}`);
    }
  }

  close(): void {
    this.connection.closeSync();
    this.instance.closeSync();
  }
}

function memoryLimit(): number {
  return Math.floor((Math.min(os.totalmem(), process.constrainedMemory() || Infinity) * MEMORY_SHARE) / 1e6);
}

function readableError(error: unknown): unknown {
  const json = error instanceof Error && !(error instanceof DataError) && /\{"exception_type".*\}/s.exec(error.message);
  if (!json) return error;
  const fields = JSON.parse(json[0]) as Record<string, string | undefined>;
  const { exception_type: kind, exception_message: message = '', position } = fields;
  if (kind === 'Out of Memory')
    return new DuckError('The query needs more than a quarter of this computer’s memory. Narrow it with WHERE.');
  if (kind === 'INTERNAL' || kind === 'FATAL')
    return new DuckFailure(`DuckDB failed on this. ${message.split('\n')[0]}`);
  const text = kind === 'Permission' ? 'A query reads only the open tables, and no file or address.' : message.trim();
  const isMissing = fields.error_subtype === 'MISSING_ENTRY' && fields.type === 'Table';
  return new DuckError(text, position ? Number(position) : undefined, isMissing ? fields.name : undefined);
}
