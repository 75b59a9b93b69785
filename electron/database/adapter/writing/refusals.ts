import type { DataRow } from '../../../../shared/model/data-row';

/**
 * Tells the error that a refused write leaves on a row from an error that someone else gave it. Files keep nothing of
 * a row's error but its text, so the code must be part of that text.
 */
const REFUSAL_SIGN = '⊘';

/** The rowError of a row that the database refused. */
export function refusalText(reason: string): string {
  return `${REFUSAL_SIGN} The database refused this row: ${reason}`;
}

/** For a row that has been written after all. */
export function clearRefusal(row: DataRow): void {
  if (row.rowError.startsWith(REFUSAL_SIGN)) row.rowError = '';
}
