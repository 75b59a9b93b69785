import type { Savepoint } from '../../storage/journal';
import { ADDED, UNCHANGED } from '../../storage/row-state';
import { requireIterable } from '../../values/arguments';
import { quoted } from '../../values/wording';
import type { DataTable } from '../data-table';
import { clamped } from '../schema/column-rules';
import { foreignKeysTo } from '../schema/constraints';
import { findViolations, requireValid } from '../violations';
import { cellsOf, type RowValues } from './row-values';

/** If the table has this many times as many rows as a load adds, only the new rows are checked. */
const SMALL_LOAD = 16;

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
  const { store, workspace } = table;
  const stored = table.columns.items.filter((column) => !column.isComputed);
  workspace.atomically(() => {
    table.freeNewRowsOnFailure();
    const first = store.idCount;
    const state = accept ? UNCHANGED : ADDED;
    for (const values of requireIterable(rows, 'The rows')) {
      const cells = new Map(cellsOf(table, values));
      const row = store.allocate();
      for (const column of stored) {
        const value = cells.has(column) ? column.convert(cells.get(column)) : column.takeInitialValue();
        column.store.vector.set(row, clamped(column, value));
        if (column.autoIncrement) column.counter.notice(value);
      }
    }
    const isSmall = (store.idCount - first) * SMALL_LOAD < first;
    if (!isSmall) admitRows(table, first, state);
    else if (admitOneByOne(table, first, state)) return;
    requireValid([table], `Cannot load the rows into ${quoted(table.name)}`);
  });
}

/** Like `admitRows`, at a cost that does not grow with the table. Returns false if a new row breaks a constraint. */
function admitOneByOne(table: DataTable, first: number, state: number): boolean {
  const { store, workspace } = table;
  const added = Array.from({ length: store.idCount - first }, (_, at) => first + at);
  for (const row of added) store.setState(row, state);
  for (const row of added) workspace.derivations.rowChanged(table, row);
  return !workspace.enforcing || findViolations(table, added, 1).length === 0;
}

/** Some tables and those that refer to them: every table whose constraints a change to their rows can break. */
export function withChildTables(tables: Iterable<DataTable>): Set<DataTable> {
  return new Set([...tables].flatMap((table) => [table, ...foreignKeysTo(table).map((key) => key.table)]));
}
