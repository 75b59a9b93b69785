import type { Savepoint } from '../../storage/journal';
import { ADDED, DELETED, HAS_CURRENT, HAS_ORIGINAL, MODIFIED, UNCHANGED } from '../../storage/row-state';
import { identical } from '../../values/type-list';
import { quoted } from '../../values/wording';
import type { DataRow } from '../data-row';
import type { DataTable } from '../data-table';
import type { LoadOption } from '../options';
import { clamped } from '../schema/column-rules';
import { foreignKeysTo } from '../schema/constraints';
import { requireValid } from '../violations';
import { approve, assign, refuseOrphans } from './edit';
import { cellsOf, convertedCells, type RowValues } from './row-values';
import { runSteps } from './steps';
import { type Cells, forgetOriginals, setRowState, writeBoth, writeOriginal } from './versions';

/** The transaction that lasts from the first `beginLoadData` of a set to its last `endLoadData`. */
export interface BulkLoad {
  readonly savepoint: Savepoint;
  readonly tables: Set<DataTable>;
}

export function beginLoadData(table: DataTable): void {
  const { workspace } = table;
  if (!workspace.bulkLoad) {
    workspace.bulkLoad = { savepoint: workspace.journal.begin(), tables: new Set() };
    workspace.suspensions++;
  }
  workspace.bulkLoad.tables.add(table);
}

export function endLoadData(table: DataTable): void {
  const { workspace } = table;
  const load = workspace.bulkLoad;
  if (!load?.tables.delete(table) || load.tables.size > 0) return;
  workspace.bulkLoad = null;
  workspace.suspensions--;
  try {
    workspace.atomically(() => requireValid(workspace.tables(), 'The load was taken back'));
  } catch (error) {
    workspace.journal.rollBack(load.savepoint);
    throw error;
  }
  workspace.journal.commit();
}

/**
 * Appends rows by writing straight to the column vectors: the fast way in for readers and copies.
 * `fill` calls `table.store.allocate()` for each row. Nothing is checked, and no events are raised.
 */
export function appendRows(table: DataTable, state: number, fill: () => void): void {
  table.freeNewRowsOnFailure();
  const first = table.store.idCount;
  fill();
  admitRows(table, first, state);
}

/** Gives a state to the rows allocated from `first` on. */
export function admitRows(table: DataTable, first: number, state: number): void {
  table.store.setStates(first, table.store.idCount, state);
  table.workspace.derivations.tableChanged(table);
  for (const column of table.columns) if (column.autoIncrement) column.counter.noticeAllRows();
}

export function loadRows(table: DataTable, rows: Iterable<RowValues>, accept: boolean): void {
  const stored = table.columns.items.filter((column) => !column.isComputed);
  table.workspace.atomically(() => {
    appendRows(table, accept ? UNCHANGED : ADDED, () => {
      for (const values of rows) {
        const cells = new Map(cellsOf(table, values));
        const row = table.store.allocate();
        for (const column of stored) {
          const value = cells.has(column) ? column.convert(cells.get(column)) : column.takeInitialValue();
          column.store.vector.set(row, clamped(column, value));
          if (column.autoIncrement) column.counter.notice(value);
        }
      }
    });
    requireValid([table], `Cannot load the rows into ${quoted(table.name)}`);
  });
}

export function loadDataRow(table: DataTable, values: RowValues, option: LoadOption | boolean): DataRow {
  const cells = convertedCells(table, values);
  return table.workspace.atomically(() => {
    const byOriginal = option === 'OverwriteChanges' || option === 'PreserveChanges';
    const found = findLoadTarget(table, cells, byOriginal);
    if (found && byOriginal) reload(found, cells, option === 'PreserveChanges' && found.storedState !== UNCHANGED);
    else if (found) upsert(found, cells, option !== 'Upsert');
    const row = found ?? table.rows.add(values);
    if (option === true || (byOriginal && !found)) row.acceptChanges();
    return row;
  });
}

function findLoadTarget(table: DataTable, cells: Cells, byOriginal: boolean): DataRow | null {
  const key = table.constraints.primary?.key;
  if (!key) return null;
  const keys = key.read((column) => cells.get(column) ?? column.defaultValue);
  const candidates = key.index(byOriginal ? 'Original' : 'Current').findAll(keys);
  const id =
    candidates.find((row) => table.store.stateOf(row) & (byOriginal ? HAS_ORIGINAL : HAS_CURRENT)) ?? candidates[0];
  return id === undefined ? null : table.rowWithId(id);
}

function upsert(row: DataRow, cells: Cells, always: boolean): void {
  const differing = [...cells].filter(([column, value]) => !identical(column.store.vector.get(row.id), value));
  if (always || differing.length > 0) runSteps(row.table, assign(row, differing, true));
}

/** Takes values fresh from the source as the row's original version, and as its current one unless that is kept. */
function reload(row: DataRow, cells: Cells, keepCurrent: boolean): void {
  const { table, id } = row;
  if (keepCurrent) {
    if (row.storedState !== DELETED) setRowState(table, id, MODIFIED);
    for (const [column, value] of cells) writeOriginal(column, id, value);
  } else {
    const lost = approve(row, cells, 'Change');
    for (const [column, value] of cells) writeBoth(column, id, value);
    forgetOriginals(table, id);
    setRowState(table, id, UNCHANGED);
    lost.forEach(refuseOrphans);
  }
  table.listeners.emit('rowChanged', { row, action: 'Change' });
}

/** The table and those that refer to it: all whose constraints a change to its rows can break. */
export function withChildTables(tables: Iterable<DataTable>): Set<DataTable> {
  return new Set([...tables].flatMap((table) => [table, ...foreignKeysTo(table).map((key) => key.table)]));
}
