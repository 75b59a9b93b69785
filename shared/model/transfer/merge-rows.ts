import { ADDED, DELETED, IN_TABLE, MODIFIED, UNCHANGED } from '../../storage/row-state';
import type { Key } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { errorsAt, storeErrors } from '../rows/row-errors';
import { setRowState, writeBoth, writeCurrent, writeOriginal } from '../rows/versions';
import { type ColumnPairs, addCopy, pairColumns, translatedErrors, unpairedColumns, valueFor } from './copy';
import { NOT_FOUND } from '../../storage/indexes/hash-index';
import { reach } from '../../storage/pace';
import { MergeBatch } from './merge-batch';

/** What .NET puts between two row errors that meet in a merge. */
const ERROR_JOINER = ' ]:[ ';

/** Takes rows of one table into another. Rows match by their original key, and an Added row by its current one. */
export function mergeRows(
  target: DataTable,
  source: DataTable,
  rows: Iterable<number>,
  preserveChanges: boolean,
): void {
  const pairs = pairColumns(source, target);
  const match = matcher(target, pairs);
  const { listeners } = target;
  // Only a whole table's rows come as a typed array. A caller's own list may name a row twice.
  const isWhole = rows instanceof Int32Array;
  const hasListeners = listeners.has('rowChanging', 'rowChanged', 'rowDeleting', 'rowDeleted');
  const batch =
    !hasListeners && !preserveChanges && isWhole && MergeBatch.suits(target, source, pairs)
      ? new MergeBatch(target, pairs)
      : undefined;
  const { count } = source.rows;
  let done = 0;
  for (const row of rows) {
    reach(done++, count);
    const found = match(row);
    if (batch?.take(row, found)) continue;
    if (found === undefined) addCopy(source, row, target, pairs);
    else {
      const mine = target.store.stateOf(found);
      const theirs = source.store.stateOf(row);
      const [before, after] = hasListeners ? eventsOf(mine, mergedState(mine, theirs, preserveChanges)) : [];
      const event =
        after && ({ row: target.rowWithId(found), action: after === 'rowDeleted' ? 'Delete' : 'Change' } as const);
      if (event && before) listeners.emit(before, event);
      mergeRow(target, found, source, row, pairs, preserveChanges);
      if (event) listeners.emit(after, event);
    }
  }
  batch?.write();
}

/** .NET announces a change only where it gives the row a new current version beside its original. */
function eventsOf(before: number, after: number): [('rowChanging' | 'rowDeleting')?, ('rowChanged' | 'rowDeleted')?] {
  if (after === DELETED) return before === DELETED ? [] : ['rowDeleting', 'rowDeleted'];
  return [after === MODIFIED && before & (UNCHANGED | DELETED) ? 'rowChanging' : undefined, 'rowChanged'];
}

function matcher(target: DataTable, pairs: ColumnPairs): (sourceRow: number) => number | undefined {
  const key = target.constraints.primary?.key;
  const sources = key?.columns.map((column) => pairs.find(([, to]) => to === column)?.[0]) ?? [];
  if (!key || sources.includes(undefined) || target.store.count(IN_TABLE) === 0) return () => undefined;
  const { store } = target;
  const keysAt = (row: number): Key[] =>
    (sources as DataColumn[]).map((from, at) => {
      const to = key.columns[at];
      return to.dataType === from.dataType
        ? from.store.keyAt(row, 'Original', store.collation)
        : to.store.keyOf(valueFor(to, from, from.store.valueAt(row, 'Original')), store.collation);
    });
  // If no key has changed or been deleted on either side, the existing index of current keys will do.
  const isSettled = ({ table, store: values }: DataColumn): boolean =>
    values.originals.size === 0 && table.store.count(DELETED) === 0;
  const version = [...key.columns, ...(sources as DataColumn[])].every(isSettled) ? 'Current' : 'Original';
  return (row) => {
    const index = key.index(version);
    const keys = keysAt(row);
    const found = index.find(keys);
    if (found === NOT_FOUND) return undefined;
    if (index.duplicates === 0) return found;
    // A key that was deleted and added again is there twice, and each of the two rows has its own match.
    const all = store.inTableOrder(index.findAll(keys));
    const isAdded = (sources[0] as DataColumn).table.store.stateOf(row) === ADDED;
    return (isAdded ? all.find((candidate) => store.stateOf(candidate) === ADDED) : undefined) ?? all[0];
  };
}

function mergeRow(
  target: DataTable,
  id: number,
  source: DataTable,
  row: number,
  pairs: ColumnPairs,
  preserveChanges: boolean,
): void {
  const mine = target.store.stateOf(id);
  const theirs = source.store.stateOf(row);
  const state = mergedState(mine, theirs, preserveChanges);
  const unpaired = unpairedColumns(target, pairs);

  if (state !== DELETED) setRowState(target, id, state);
  for (const [from, to] of pairs) {
    const current = valueFor(to, from, from.store.vector.get(row));
    if (state === UNCHANGED) writeBoth(to, id, current);
    else if (!preserveChanges && theirs !== DELETED) writeCurrent(to, id, current);
    if (state !== UNCHANGED && theirs !== ADDED)
      writeOriginal(to, id, valueFor(to, from, from.store.valueAt(row, 'Original')));
  }
  // A version that the row did not have before starts from the defaults.
  for (const column of unpaired) {
    if (mine === ADDED && theirs !== ADDED) writeOriginal(column, id, column.takeInitialValue());
    if (mine === DELETED && state !== DELETED) writeCurrent(column, id, column.takeInitialValue());
  }
  setRowState(target, id, state);
  mergeErrors(target, id, source, row, preserveChanges);
}

function mergedState(mine: number, theirs: number, preserveChanges: boolean): number {
  if (mine === ADDED && theirs === ADDED) return ADDED;
  if (preserveChanges) return mine === DELETED ? DELETED : MODIFIED;
  if (theirs === DELETED) return DELETED;
  return mine === UNCHANGED && theirs === UNCHANGED ? UNCHANGED : MODIFIED;
}

function mergeErrors(target: DataTable, id: number, source: DataTable, row: number, preserveChanges: boolean): void {
  if (!source.errors.has(row) && !target.errors.has(id)) return;
  const mine = errorsAt(target, id);
  const theirs = translatedErrors(source, row, target);
  const merged = new Map(theirs.size === 0 && !preserveChanges ? [] : [...mine, ...theirs]);
  if (mine.has(null) && theirs.size > 0) merged.set(null, `${mine.get(null)}${ERROR_JOINER}${theirs.get(null) ?? ''}`);
  storeErrors(target, id, merged);
}
