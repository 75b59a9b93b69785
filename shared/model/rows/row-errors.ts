import { exchangeEntry } from '../../storage/journal';
import { DETACHED } from '../../storage/row-state';
import type { DataColumn } from '../data-column';
import type { DataRow } from '../data-row';
import type { DataTable } from '../data-table';

/** A row's error texts, by column. The key null is the row as a whole. */
export type RowErrors = ReadonlyMap<DataColumn | null, string>;

const NO_ERRORS: RowErrors = new Map();
/** Rows outside a table have no id to file their errors under. */
const draftErrors = new WeakMap<DataRow, RowErrors>();

export function errorsAt(table: DataTable, row: number): RowErrors {
  const errors = table.errors.get(row);
  return errors
    ? new Map([...errors].filter(([column]) => column === null || table.columns.contains(column)))
    : NO_ERRORS;
}

export function isInError(table: DataTable, row: number): boolean {
  return table.store.stateOf(row) !== DETACHED && errorsAt(table, row).size > 0;
}

export function errorsOf(row: DataRow): RowErrors {
  return row.storedState === DETACHED ? (draftErrors.get(row) ?? NO_ERRORS) : errorsAt(row.table, row.id);
}

export function storeErrors(table: DataTable, row: number, errors: RowErrors): void {
  let other = errors.size > 0 ? errors : undefined;
  if (table.errors.get(row) === other) return;
  table.workspace.journal.apply(() => {
    table.store.announceRowWrite(row);
    other = exchangeEntry(table.errors, row, other);
    table.store.changes.note(row);
  });
}

/** Empty text clears the error. */
export function withError(errors: RowErrors, column: DataColumn | null, text: string): RowErrors {
  const result = new Map(errors);
  if (text) result.set(column, text);
  else result.delete(column);
  return result;
}

export function setErrorAt(table: DataTable, row: number, column: DataColumn | null, text: string): void {
  storeErrors(table, row, withError(errorsAt(table, row), column, text));
}

export function replaceErrors(row: DataRow, errors: RowErrors): void {
  if (row.storedState === DETACHED) draftErrors.set(row, errors);
  else row.table.workspace.atomically(() => storeErrors(row.table, row.id, errors));
}

export function moveDraftErrors(row: DataRow): void {
  const errors = draftErrors.get(row);
  if (!errors) return;
  storeErrors(row.table, row.id, errors);
  draftErrors.delete(row);
  row.table.workspace.journal.onFailure(() => draftErrors.set(row, errors));
}
