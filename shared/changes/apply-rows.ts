import type { DataColumn } from '../model/data-column';
import type { DataTable } from '../model/data-table';
import { storeErrors } from '../model/rows/row-errors';
import { DETACHED } from '../storage/row-state';
import type { TypeName } from '../values/value-type';
import { type Cells, originalsIn, unpackList, unpackValues } from './cells';
import { type Directory, EffectError } from './directory';
import type { RowEffect, RowsEffect } from './effects';
import type { StaleFormulas } from './stale-formulas';

export function applyRowEffect(effect: RowEffect, directory: Directory, stale: StaleFormulas): void {
  const table = directory.table(effect.table);
  if ('rows' in effect) requireRows(table, effect.rows, effect.kind !== 'rowsAdded');
  switch (effect.kind) {
    case 'rowsAdded':
      addRows(effect, directory);
      stale.rowsChanged(table, effect.rows);
      break;
    case 'rowsRemoved':
      setStates(table, effect.rows, new Uint8Array(effect.rows.length).fill(DETACHED));
      stale.rowsChanged(table, effect.rows);
      break;
    case 'rowStatesUpdated':
      setStates(table, effect.rows, effect.after);
      stale.rowsChanged(table, effect.rows);
      break;
    case 'cellsUpdated': {
      const column = typedColumn(directory, effect);
      stale.cellsChanged(column, effect.rows);
      overwriteCells(column, effect.rows, effect.after);
      stale.cellsChanged(column, effect.rows);
      break;
    }
    case 'rowErrorsUpdated':
      effect.after.forEach((errors, at) => {
        const columnOf = (column: number | null): DataColumn | null =>
          column === null ? null : directory.column({ table: table.id, column });
        storeErrors(table, effect.rows[at], new Map(errors.map(([column, text]) => [columnOf(column), text])));
      });
      break;
    case 'rowsMoved':
      for (const move of effect.moves) {
        const [row, , to] = move;
        allocateThrough(table, Math.max(...move));
        table.store.moveToRank(row, to);
      }
      break;
    case 'counterMoved':
      table.workspace.journal.assign(directory.column(effect).counter, 'next', BigInt(effect.after));
  }
}

function addRows({ table: id, rows, states, columns }: RowsEffect, directory: Directory): void {
  const table = directory.table(id);
  // A row that was here before still has its old cells and errors, which an undo of its removal needs.
  const areNew = rows[0] >= table.store.idCount;
  allocateThrough(table, rows[rows.length - 1]);
  for (const { cells, ...place } of columns) {
    const column = typedColumn(directory, { table: id, ...place });
    if (areNew) {
      unpackValues(cells, column.store.vector, rows);
      writeHistory(column, rows, cells);
    } else {
      overwriteCells(column, rows, cells);
    }
  }
  if (table.errors.size > 0) for (const row of rows) storeErrors(table, row, new Map());
  setStates(table, rows, states);
}

function overwriteCells(column: DataColumn, rows: Int32Array, cells: Cells): void {
  const { store } = column.table;
  store.writeMany(column.store, rows, unpackList(cells, column.valueType, rows.length));
  for (const row of rows) {
    store.writeOriginal(column.store, row, undefined);
    store.writeLostOriginal(column.store, row, undefined);
  }
  writeHistory(column, rows, cells);
}

function writeHistory(column: DataColumn, rows: Int32Array, cells: Cells): void {
  const { store } = column.table;
  for (const [position, original] of originalsIn(cells, column.valueType))
    store.writeOriginal(column.store, rows[position], original);
  for (const [position, text] of cells.lostOriginals ?? []) store.writeLostOriginal(column.store, rows[position], text);
}

/** Each run of rows that go from one state to one other takes a single entry in the journal. */
function setStates({ store }: DataTable, rows: Int32Array, states: Uint8Array): void {
  for (let start = 0, end = 0; start < rows.length; start = end) {
    const oldState = store.stateOf(rows[start]);
    while (end < rows.length && states[end] === states[start] && store.stateOf(rows[end]) === oldState) end++;
    if (end - start === 1) store.setState(rows[start], states[start]);
    else store.setStatesOf(rows.subarray(start, end), states[start]);
  }
}

function allocateThrough(table: DataTable, row: number): void {
  if (row < table.store.idCount) return;
  table.freeNewRowsOnFailure();
  table.store.allocateMany(row + 1 - table.store.idCount);
}

function requireRows(table: DataTable, rows: Int32Array, arePresent: boolean): void {
  if (rows.some((row) => (table.store.stateOf(row) !== DETACHED) !== arePresent))
    throw new EffectError(`${table.name} does not have the rows that it had at the time.`);
}

function typedColumn(directory: Directory, place: { table: number; column: number; type: TypeName }): DataColumn {
  const column = directory.column(place);
  if (column.dataType !== place.type) throw new EffectError(`${column.path} was ${place.type} at the time.`);
  return column;
}
