import { DELETED, HAS_CURRENT, HAS_ORIGINAL, MODIFIED, UNCHANGED } from '../../storage/row-state';
import { identical } from '../../values/type-list';
import type { Value } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import { DataRow } from '../data-row';
import type { DataTable } from '../data-table';
import type { LoadOption } from '../arguments/options';
import { clamped } from '../schema/column-rules';
import { addRow, approve, endEdit, refuseOrphans } from './edit';
import { convertedCells, type RowValues } from './row-values';
import { runSteps } from './steps';
import { type Cells, forgetOriginals, originalCells, setRowState, writeBoth, writeOriginal } from './versions';

export function loadDataRow(table: DataTable, values: RowValues, option: LoadOption | boolean): DataRow {
  const cells = convertedCells(table, values);
  for (const [column, value] of cells) cells.set(column, clamped(column, value));
  return table.workspace.atomically(() => {
    const found = findTarget(table, cells, option);
    const row = found ?? new DataRow(table, -1);
    found?.dropEdit();
    if (!found) {
      row.proposed = cells;
      if (typeof option === 'boolean' || option === 'Upsert') addRow(row);
      else addRow(row, undefined, 'ChangeCurrentAndOriginal', UNCHANGED);
    } else if (typeof option === 'boolean') replace(row, cells, Array.isArray(values));
    else if (option === 'Upsert') upsert(row, cells);
    else if (option === 'PreserveChanges' && row.storedState !== UNCHANGED) reloadOriginal(row, cells);
    else overwrite(row, cells);
    if (option === true) row.acceptChanges();
    return row;
  });
}

/** With `true` or `false`, an Added row is never found. The same key then breaks the constraint. */
function findTarget(table: DataTable, cells: Cells, option: LoadOption | boolean): DataRow | undefined {
  const key = table.constraints.primary?.key;
  if (!key) return undefined;
  const candidates = key
    .index(option === 'Upsert' ? 'Current' : 'Original')
    .findAll(key.read((column) => cells.get(column) ?? column.defaultValue));
  const having = (states: number): number | undefined => candidates.find((row) => table.store.stateOf(row) & states);
  let id = having(option === 'Upsert' ? HAS_CURRENT : HAS_ORIGINAL);
  if (option === 'OverwriteChanges' || option === 'PreserveChanges') id ??= candidates.at(0);
  return id === undefined ? undefined : table.rowWithId(id);
}

/** Changes a row's cells without column events. Read-only columns take their values too. */
export function changeLoaded(row: DataRow, cells: Cells): void {
  row.proposed = new Map(cells);
  try {
    runSteps(row.table, endEdit(row));
  } finally {
    row.proposed = null;
  }
}

/**
 * @param isWhole True for a list of values, where a missing column gets its default. By name, a missing column stays.
 */
function replace(row: DataRow, given: Cells, isWhole: boolean): void {
  const rest = (column: DataColumn): Value =>
    isWhole && !column.autoIncrement ? column.defaultValue : column.store.vector.get(row.id);
  const cells = new Map([...row.table.columns.items.map((column) => [column, rest(column)] as const), ...given]);
  row.rejectChanges();
  changeLoaded(row, cells);
}

function upsert(row: DataRow, cells: Cells): void {
  const isSame = [...cells].every(([column, value]) => identical(column.store.vector.get(row.id), value));
  if (!isSame || row.storedState !== UNCHANGED) return changeLoaded(row, cells);
  for (const name of ['rowChanging', 'rowChanged'] as const) row.table.listeners.emit(name, { row, action: 'Nothing' });
}

function reloadOriginal(row: DataRow, cells: Cells): void {
  const { table, id } = row;
  table.listeners.emit('rowChanging', { row, action: 'ChangeOriginal' });
  if (row.storedState !== DELETED) setRowState(table, id, MODIFIED);
  for (const [column, value] of cells) writeOriginal(column, id, value);
  table.listeners.emit('rowChanged', { row, action: 'ChangeOriginal' });
}

function overwrite(row: DataRow, given: Cells): void {
  const { table, id } = row;
  const cells = new Map([...originalCells(table, id), ...given]);
  const lost = approve(row, cells, 'ChangeCurrentAndOriginal');
  for (const [column, value] of cells) writeBoth(column, id, value);
  forgetOriginals(table, id);
  setRowState(table, id, UNCHANGED);
  lost.forEach(refuseOrphans);
  table.listeners.emit('rowChanged', { row, action: 'ChangeCurrentAndOriginal' });
}
