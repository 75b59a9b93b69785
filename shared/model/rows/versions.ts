import { ADDED, DELETED, HAS_CURRENT, MODIFIED, UNCHANGED } from '../../storage/row-state';
import { identical } from '../../values/type-list';
import type { Value } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { settleLostOriginals } from './lost-originals';

// The writes that all edits come down to. They keep original versions and computed values right, and check nothing.

export type Cells = ReadonlyMap<DataColumn, Value>;

/** A new row of these values, still detached. */
export function allocateRow(table: DataTable, cells?: Cells): number {
  table.freeNewRowsOnFailure();
  const row = table.store.allocate();
  for (const [column, value] of cells ?? []) fillCell(column, row, value);
  return row;
}

/** For a row that is still detached. */
export function fillCell(column: DataColumn, row: number, value: Value): void {
  column.store.vector.set(row, value);
  if (column.autoIncrement) column.counter.notice(value);
}

export function setRowState(table: DataTable, row: number, state: number): void {
  const appearsOrGoes = !(table.store.stateOf(row) & HAS_CURRENT) !== !(state & HAS_CURRENT);
  table.store.setState(row, state);
  if (appearsOrGoes) table.workspace.derivations.rowChanged(table, row);
}

/** Sets a current value and leaves the original one as it is. */
export function writeCurrent(column: DataColumn, row: number, value: Value): void {
  const { table, store } = column;
  const current = store.vector.get(row);
  if (identical(current, value)) return;
  if (table.store.stateOf(row) !== ADDED && !store.originals.has(row)) table.store.writeOriginal(store, row, current);
  overwrite(column, row, value);
}

/** Sets an original value and leaves the current one as it is. */
export function writeOriginal(column: DataColumn, row: number, value: Value): void {
  column.table.store.writeOriginal(
    column.store,
    row,
    identical(column.store.vector.get(row), value) ? undefined : value,
  );
}

/** Gives both versions one value. */
export function writeBoth(column: DataColumn, row: number, value: Value): void {
  if (!identical(column.store.vector.get(row), value)) overwrite(column, row, value);
  column.table.store.writeOriginal(column.store, row, undefined);
}

export function modifyRow(table: DataTable, row: number, cells: Cells): void {
  for (const [column, value] of cells) writeCurrent(column, row, value);
  if (table.store.stateOf(row) === UNCHANGED) setRowState(table, row, MODIFIED);
}

/** The cells whose original value differs from the current one. */
export function originalCells(table: DataTable, row: number): Map<DataColumn, Value> {
  const cells = new Map<DataColumn, Value>();
  if (!(table.store.stateOf(row) & (MODIFIED | DELETED))) return cells;
  for (const column of table.columns.items) {
    if (column.store.originals.has(row)) cells.set(column, column.store.valueAt(row, 'Original'));
  }
  return cells;
}

export function forgetOriginals(table: DataTable, row: number): void {
  settleLostOriginals(table, row, false);
  for (const column of originalCells(table, row).keys()) table.store.writeOriginal(column.store, row, undefined);
}

export function restoreOriginals(table: DataTable, row: number): void {
  settleLostOriginals(table, row, true);
  for (const [column, value] of originalCells(table, row)) writeBoth(column, row, value);
}

function overwrite(column: DataColumn, row: number, value: Value): void {
  const { derivations } = column.workspace;
  // Before and after, because a changed key leaves one parent and joins another.
  derivations.cellChanged(column, row);
  column.table.store.write(column.store, row, value);
  derivations.cellChanged(column, row);
  if (column.autoIncrement) column.counter.notice(value);
}
