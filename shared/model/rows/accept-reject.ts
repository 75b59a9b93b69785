import { ADDED, CHANGED, DELETED, DETACHED, IN_TABLE, MODIFIED, UNCHANGED } from '../../storage/row-state';
import type { DataRow } from '../data-row';
import type { DataTable } from '../data-table';
import { foreignKeysTo } from '../schema/constraints';
import { approve, endEdit, heldKeys, type LostKey, refuseOrphans } from './edit';
import type { Steps } from './steps';
import { forgetOriginals, originalCells, restoreOriginals, setRowState } from './versions';
import { areMostRows } from './column-write';
import { countLostOriginals } from './lost-originals';

/** @param seen The rows that this cascade has reached, since relations may form a cycle. */
export function* acceptRow(row: DataRow, seen = new Set<DataRow>()): Steps {
  if (seen.has(row) || row.storedState === DETACHED) return;
  seen.add(row);
  if (row.proposed) yield endEdit(row);
  const { table } = row;
  table.listeners.emit('rowChanging', { row, action: 'Commit' });
  const isDeleted = row.storedState === DELETED;
  for (const child of cascadingChildren(row)) {
    if (!isDeleted || child.storedState === DELETED) yield acceptRow(child, seen);
  }
  commit(table, row.id);
  table.listeners.emit('rowChanged', { row, action: 'Commit' });
}

export function* acceptTable(table: DataTable): Steps {
  for (const row of table.rowsInEdit()) yield endEdit(row);
  const cascades = foreignKeysTo(table).some((key) => key.acceptRejectRule === 'Cascade');
  if (cascades || table.listeners.has('rowChanging', 'rowChanged')) {
    const seen = new Set<DataRow>();
    for (const id of table.store.rowsIn(IN_TABLE)) yield acceptRow(table.rowWithId(id), seen);
  } else {
    if (areMostRows(table, table.store.count(MODIFIED | ADDED))) commitMost(table);
    for (const id of table.store.rowsIn(CHANGED)) commit(table, id);
  }
}

export function* rejectRow(row: DataRow): Steps {
  const { table, id, storedState } = row;
  if (storedState === DETACHED) return;
  row.dropEdit();
  if (storedState === UNCHANGED) return;

  let lost: LostKey[];
  if (storedState === ADDED) {
    table.listeners.emit('rowChanging', { row, action: 'Rollback' });
    lost = heldKeys(row);
  } else {
    lost = approve(row, originalCells(table, id), 'Rollback');
  }
  const children = cascadingChildren(row);
  restoreOriginals(table, id);
  setRowState(table, id, storedState === ADDED ? DETACHED : UNCHANGED);
  for (const child of children) yield rejectRow(child);
  lost.forEach(refuseOrphans);
  table.listeners.emit('rowChanged', { row, action: 'Rollback' });
}

export function* rejectTable(table: DataTable): Steps {
  for (const row of table.rowsInEdit()) row.dropEdit();
  for (const id of table.store.rowsIn(CHANGED)) yield rejectRow(table.rowWithId(id));
}

/** Accepts all Added and Modified rows in a few journal entries. */
function commitMost({ columns, store }: DataTable): void {
  if (columns.items.some((column) => countLostOriginals(column) > 0)) return;
  for (const { store: column } of columns)
    if (column.originals.size > 0) store.replaceValues(column, column.vector, new Map());
  for (const state of [ADDED, MODIFIED]) store.setStatesOf(store.rowsIn(state), UNCHANGED);
}

function commit(table: DataTable, id: number): void {
  const state = table.store.stateOf(id);
  forgetOriginals(table, id);
  setRowState(table, id, state === DELETED || state === DETACHED ? DETACHED : UNCHANGED);
}

/** A deleted row's children are the rows that referred to it originally. */
function cascadingChildren({ table, id, storedState }: DataRow): DataRow[] {
  return foreignKeysTo(table)
    .filter((key) => key.acceptRejectRule === 'Cascade')
    .flatMap((key) =>
      key.link
        .childrenOf(id, storedState === DELETED ? 'Original' : 'Current')
        .map((child) => key.table.rowWithId(child)),
    );
}
