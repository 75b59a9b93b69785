import { setErrorAt } from '../../../../shared/model/rows/row-errors';
import { allocateRow, setRowState, writeBoth } from '../../../../shared/model/rows/versions';
import { sameValue } from '../../../../shared/operations/parts/matching';
import { HashIndex } from '../../../../shared/storage/indexes/hash-index';
import { CHANGED, DETACHED, HAS_ORIGINAL, UNCHANGED } from '../../../../shared/storage/row-state';
import { identical } from '../../../../shared/values/type-list';
import { decodedRow, type TableMapping } from '../mapping';
import type { Provider, Stored } from '../provider';
import type { DataRow } from '../../../../shared/model/data-row';
import type { DataSet } from '../../../../shared/model/data-set';

/** Makes the unchanged rows those of the database. A row with a pending change stays as it is, so that a conflict still shows. */
export function refreshRows(
  provider: Provider,
  mapping: TableMapping,
  rows: readonly Stored[][],
  stays: (unread: number) => boolean,
): void {
  const { table, key } = mapping;
  const { store } = table;
  // Without a key, no row can be recognised, and all are replaced.
  if (key.length === 0) for (const row of store.rowsIn(UNCHANGED).slice()) setRowState(table, row, DETACHED);
  const known = store.rowsIn(HAS_ORIGINAL);
  const index = new HashIndex(
    key.map(({ column }) => column.store),
    'Original',
    store.collation,
    known.length,
  );
  for (const row of known) index.add(row);
  const isThere = new Uint8Array(store.idCount);
  for (const stored of rows) {
    const { cells, misfits } = decodedRow(provider, mapping, stored);
    const keys = key.map(({ column }) => column.store.keyOf(cells.get(column) ?? null, store.collation));
    // The database may tell keys apart that are the same here.
    const free = (key.length > 0 ? index.findAll(keys) : []).filter((candidate) => !isThere[candidate]);
    const isSame = (candidate: number): boolean =>
      key.every(({ column }) => sameValue(column, column.store.valueAt(candidate, 'Original'), cells.get(column)));
    let row = free.find(isSame);
    if (row === undefined) {
      for (const column of table.columns)
        if (!cells.has(column) && !column.isComputed) cells.set(column, column.takeInitialValue());
      row = allocateRow(table, cells);
      setRowState(table, row, UNCHANGED);
    } else {
      isThere[row] = 1;
      if (store.stateOf(row) !== UNCHANGED) continue;
      for (const [column, value] of cells)
        if (!identical(column.store.vector.get(row), value)) writeBoth(column, row, value);
    }
    for (const [column, message] of misfits) setErrorAt(table, row, column, message);
  }
  for (const row of known)
    if (!isThere[row] && store.stateOf(row) === UNCHANGED && !stays(row)) setRowState(table, row, DETACHED);
}

/** The rows with pending changes and all their ancestors, which a refresh keeps even if they no longer pass a filter. */
export function parentsOfChanged({ tables }: DataSet): Set<DataRow> {
  const rows = new Set(
    tables.items.flatMap((table) => Array.from(table.store.rowsIn(CHANGED), (id) => table.rowWithId(id))),
  );
  for (const row of rows) {
    for (const relation of row.table.parentRelations)
      for (const parent of row.getParentRows(relation, row.rowState === 'Deleted' ? 'Original' : 'Current'))
        rows.add(parent);
  }
  return rows;
}
