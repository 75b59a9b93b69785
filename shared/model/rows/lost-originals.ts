import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { setErrorAt } from './row-errors';

// An original value that a column's new type cannot hold becomes null. Its text is kept here, to be shown as an error
// if the row's changes are rejected. The key is the map of originals that the type change made, so undoing that change
// drops these texts too.
const LOST = new WeakMap<object, Map<number, string>>();

export function keepLostOriginals({ store }: DataColumn, texts: Map<number, string>): void {
  if (texts.size > 0) LOST.set(store.originals, texts);
}

export function countLostOriginals({ store }: DataColumn): number {
  return LOST.get(store.originals)?.size ?? 0;
}

export function settleLostOriginals(table: DataTable, row: number, areRestored: boolean): void {
  for (const column of table.columns.items) {
    const lost = LOST.get(column.store.originals);
    if (!lost?.has(row)) continue;
    if (areRestored) setErrorAt(table, row, column, `This was ${lost.get(row)}, which is not ${column.dataType}.`);
    table.workspace.journal.assignEntry(lost, row, undefined, () => undefined);
  }
}
