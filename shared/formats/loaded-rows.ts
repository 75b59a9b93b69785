import type { DataTable } from '../model/data-table';
import { admitRows } from '../model/rows/bulk-load';
import { UNCHANGED } from '../storage/row-state';
import { createVector } from '../storage/vectors/create-vector';

/**
 * Puts the rows that a reader has allocated into their table, as Unchanged.
 * With an `order` their values are moved too, so that in a table just read every row's id is its position.
 */
export function admitLoadedRows(table: DataTable, order?: readonly number[]): void {
  if (order?.some((id, position) => id !== position)) {
    for (const column of table.columns) {
      const vector = createVector(column.valueType, table.store.capacity);
      order.forEach((id, position) => vector.set(position, column.store.vector.get(id)));
      table.store.replaceValues(column.store, vector, new Map());
    }
  }
  table.store.leaveRoom();
  admitRows(table, 0, UNCHANGED);
}
