import { rowSummary } from '../../../shared/protocol/messages/row-text';
import type { DataColumn } from '../../../shared/model/data-column';
import type { DataRow } from '../../../shared/model/data-row';
import { DataError } from '../../../shared/values/errors';
import type { Value } from '../../../shared/values/value-type';
import { counted, quoted } from '../../../shared/values/wording';
import type { Statement, Stored } from './provider';

/** A row with a pending change that someone else has changed or deleted in the database. */
export interface Conflict {
  readonly row: DataRow;
  /** The row as the database has it, or null if it is gone. */
  readonly theirs: ReadonlyMap<DataColumn, Value> | null;
}

export function describeRow(row: DataRow): string {
  return `${row.table.name} row ${rowSummary(row.table, row.id, 'number')}`;
}

export class ConcurrencyError extends DataError {
  override readonly name: string = 'ConcurrencyError';

  constructor(readonly conflicts: readonly Conflict[]) {
    super(
      `Someone else has changed or deleted ${counted(conflicts.length, 'row')} since the data was read, starting with ${describeRow(conflicts[0].row)}. Nothing was written.`,
    );
  }
}

/** The database refused one row's change. */
export class UpdateError extends DataError {
  override readonly name: string = 'UpdateError';

  constructor(
    readonly row: DataRow,
    readonly reason: string,
  ) {
    super(`The database refused ${describeRow(row)}: ${reason} Nothing was written.`);
  }
}

/** A statement broke a key, and may succeed once other rows have been written. */
export class KeyViolation extends DataError {
  constructor(
    message: string,
    readonly kind: 'unique' | 'foreignKey',
  ) {
    super(message);
  }
}

/** The server has gone away. That is no row's fault. */
export class ConnectionLostError extends DataError {
  override readonly name: string = 'ConnectionLostError';
}

/** The server wants a password, or another one. */
export class PasswordError extends DataError {
  override readonly name: string = 'PasswordError';
}

/** Runs `work`, and turns a refusal by the database into an UpdateError that names the row. */
export async function aboutRow(row: DataRow, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    const isOwn = error instanceof DataError && !(error instanceof UpdateError || error instanceof ConnectionLostError);
    throw isOwn ? new UpdateError(row, error.message) : error;
  }
}

/** A statement with its parameters as a person reads them. */
export function describeStatement({ sql, parameters }: Statement): { sql: string; parameters: string } {
  return { sql, parameters: parameters.map(describeStored).join(', ') };
}

function describeStored(value: Stored): string {
  if (typeof value === 'string') return quoted(value);
  return value instanceof Uint8Array ? counted(value.length, 'byte') : String(value);
}
