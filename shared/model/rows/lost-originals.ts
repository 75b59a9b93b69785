import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { setErrorAt } from './row-errors';

// An original value that a column's new type cannot hold becomes null. If it is restored, the cell's error says what it was.

export function countLostOriginals({ store }: DataColumn): number {
  return store.lostOriginals?.size ?? 0;
}

export function settleLostOriginals(table: DataTable, row: number, areRestored: boolean): void {
  for (const column of table.columns.items) {
    const lost = column.store.lostOriginals?.get(row);
    if (lost === undefined) continue;
    if (areRestored) setErrorAt(table, row, column, `This was ${lost}, which is not ${column.dataType}.`);
    table.store.writeLostOriginal(column.store, row, undefined);
  }
}
