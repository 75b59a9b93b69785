import { reach } from '../../storage/pace';
import { ADDED, UNCHANGED, MODIFIED } from '../../storage/row-state';
import { DenseValues } from '../../storage/values-by-row';
import { createVector } from '../../storage/vectors/create-vector';
import { identical } from '../../values/type-list';
import type { Value } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { clamped } from '../schema/column-rules';
import { checkRow } from './checks';
import { countLostOriginals } from './lost-originals';

const MANY_ROWS = 10_000;

/** Whether going over a whole column is quicker than a journal entry for each of that many rows. */
export function areMostRows({ store }: DataTable, count: number): boolean {
  return count >= MANY_ROWS && count * 8 >= store.idCount;
}

/** Whether nothing needs to see the edits of a column one by one. */
export function canWriteAtOnce(column: DataColumn): boolean {
  const { table } = column;
  return (
    !column.readOnly &&
    !column.autoIncrement &&
    !table.listeners.has('columnChanging', 'columnChanged', 'rowChanging', 'rowChanged') &&
    !table.constraints.items.some(({ columns }) => columns.includes(column)) &&
    table.columns.linksUsing(column).length === 0 &&
    table.rowsInEdit().length === 0 &&
    countLostOriginals(column) === 0
  );
}

/** Edits many cells as `row.set` would, by giving the column new values in one journal entry. Returns the rows that changed. */
export function writeAtOnce(column: DataColumn, rows: Int32Array, valueAt: (position: number) => Value): Int32Array {
  const { table, valueType, store: old } = column;
  const { store } = table;
  const vector = createVector(valueType, store.capacity);
  const originals = new DenseValues(valueType, store.capacity);
  for (let row = 0; row < store.idCount; row++) vector.set(row, old.vector.get(row));
  for (const [row, value] of old.originals) originals.set(row, value);
  const changed = new Int32Array(rows.length);
  const edited = new Int32Array(rows.length);
  const only = new Set([column]);
  let count = 0;
  let editedCount = 0;
  for (let at = 0; at < rows.length; at++) {
    reach(at, rows.length);
    const row = rows[at];
    const was = old.vector.get(row);
    const given = valueAt(at);
    if (identical(was, given)) continue;
    const value = clamped(column, column.convert(given));
    checkRow(table, row, () => value, only);
    // The row becomes Modified even if a rule clamps the value back to what it was.
    if (store.stateOf(row) === UNCHANGED) edited[editedCount++] = row;
    if (identical(was, value)) continue;
    vector.set(row, value);
    if (store.stateOf(row) !== ADDED && !originals.has(row)) originals.set(row, was);
    changed[count++] = row;
  }
  if (count + editedCount === 0) return changed.subarray(0, 0);
  table.workspace.atomically(() => {
    store.replaceValues(column.store, vector, originals);
    store.setStatesOf(edited.subarray(0, editedCount), MODIFIED);
    table.workspace.derivations.columnChanged(column);
  });
  return changed.subarray(0, count);
}
