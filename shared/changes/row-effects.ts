import { pulse } from '../storage/pace';
import { countingFrom } from '../storage/row-list';
import { DETACHED } from '../storage/row-state';
import { isSameCell } from './cells';
import { type TableCheckpoint, ColumnCheckpoint } from './checkpoint';
import { type ColumnDesign, keepsCells } from './design';
import type { RowEffect, RowsEffect, StoredErrors } from './effects';
import { invert } from './invert';

/** An effect has at most about so many rows, cells and bytes, so that a large step is made and written in pieces. */
const MOST_ROWS = 16_384;
const MOST_CELLS = 65_536;
const MOST_BYTES = 16 * 2 ** 20;

const NO_ROWS = new Int32Array();

/** Empties what has no place in the table's next design, and removes the rows that go. Without `after`, the table itself goes. */
export function* effectsBeforeDesign(
  before: TableCheckpoint,
  after: TableCheckpoint | undefined,
): Generator<RowEffect> {
  const table = before.design.table.id;
  if (!after) {
    yield* invert([...effectsOfNewTable(before)]);
    return;
  }
  const hasLostColumns = before.design !== after.design && before.design.columns.some(({ id }) => !after.hasColumn(id));
  const removedRows = rowsWhere(before.touchedRows, (row) => isPresent(before, row) && !isPresent(after, row));
  const mayLoseErrors = hasLostColumns ? before.rowsWithErrors : removedRows;
  yield* errorEffects(
    table,
    before.hasErrors ? mayLoseErrors : NO_ROWS,
    (row) => before.errorsOf(row),
    (row) => survivingErrors(before, after, row),
  );
  yield* wholeRows('rowsRemoved', before, removedRows);
  for (const column of storedColumnsOnlyIn(before, after)) yield* invert([...filledColumn(before, after, column)]);
  for (const [column, next] of before.counters) {
    if (!after.hasColumn(column)) yield* counterEffects(table, column, next, 0n);
  }
}

/** All that happened to the rows that stay, and the rows that come. Without `before`, the table itself is new. */
export function* effectsAfterDesign(before: TableCheckpoint | undefined, after: TableCheckpoint): Generator<RowEffect> {
  const table = after.design.table.id;
  if (!before) {
    yield* effectsOfNewTable(after);
    return;
  }
  const newColumns = storedColumnsOnlyIn(after, before);
  for (const column of newColumns) yield* filledColumn(after, before, column);
  if (before.isTouched) {
    const keptColumns = storedColumns(after).filter((column) => !newColumns.has(column));
    for (const column of keptColumns) yield* updatedCells(before, after, column);
  }

  const { touchedRows } = before;
  const restated = rowsWhere(
    touchedRows,
    (row) => stays(before, after, row) && before.stateOf(row) !== after.stateOf(row),
  );
  for (const rows of inPieces(restated, [])) {
    yield { kind: 'rowStatesUpdated', table, rows, before: statesOf(before, rows), after: statesOf(after, rows) };
  }
  const touchedAndNew = joined(touchedRows, idsBetween(before.idCount, after.idCount));
  const addedRows = rowsWhere(touchedAndNew, (row) => !isPresent(before, row) && isPresent(after, row));
  yield* wholeRows('rowsAdded', after, addedRows);
  if (before.laterMoves.length > 0) yield { kind: 'rowsMoved', table, moves: [...before.laterMoves] };
  yield* errorEffects(
    table,
    before.hasErrors ? touchedAndNew : NO_ROWS,
    (row) => survivingErrors(before, after, row),
    (row) => after.errorsOf(row),
  );
  for (const column of new Set([...before.counters.keys(), ...after.counters.keys()])) {
    if (after.hasColumn(column))
      yield* counterEffects(table, column, before.counters.get(column), after.counters.get(column));
  }
}

/** Fills a table that has its columns and nothing else. The rows are read only as each piece is asked for. */
function* effectsOfNewTable(checkpoint: TableCheckpoint): Generator<RowEffect> {
  const table = checkpoint.design.table.id;
  for (let start = 0; start < checkpoint.idCount; start += MOST_ROWS) {
    const ids = idsBetween(start, Math.min(start + MOST_ROWS, checkpoint.idCount));
    const rows = rowsWhere(ids, (row) => isPresent(checkpoint, row));
    yield* wholeRows('rowsAdded', checkpoint, rows);
  }
  const { moves } = checkpoint;
  if (moves.length > 0) yield { kind: 'rowsMoved', table, moves };
  yield* errorEffects(
    table,
    checkpoint.rowsWithErrors,
    () => [],
    (row) => checkpoint.errorsOf(row),
  );
  for (const [column, next] of checkpoint.counters) yield* counterEffects(table, column, 0n, next);
}

function* wholeRows(kind: RowsEffect['kind'], checkpoint: TableCheckpoint, allRows: Int32Array): Generator<RowEffect> {
  if (allRows.length === 0) return;
  const stored = storedColumns(checkpoint);
  const measured = stored.map((column) => checkpoint.column(column));
  for (const rows of inPieces(allRows, measured)) {
    const columns = stored.map((column) => ({
      column: column.id,
      type: column.type,
      cells: checkpoint.column(column).pack(rows),
    }));
    yield { kind, table: checkpoint.design.table.id, rows, states: statesOf(checkpoint, rows), columns };
  }
}

/** Gives an empty column the cells that it has in `source`, in the rows that `other` has too. */
function* filledColumn(source: TableCheckpoint, other: TableCheckpoint, design: ColumnDesign): Generator<RowEffect> {
  const place = { table: source.design.table.id, column: design.id, type: design.type };
  const column = source.column(design);
  const filled = rowsWhere(idsBetween(0, source.idCount), (row) => stays(source, other, row) && !column.isEmptyAt(row));
  for (const rows of inPieces(filled, [column]))
    yield { kind: 'cellsUpdated', ...place, rows, before: {}, after: column.pack(rows) };
}

function* updatedCells(before: TableCheckpoint, after: TableCheckpoint, design: ColumnDesign): Generator<RowEffect> {
  const place = { table: after.design.table.id, column: design.id, type: design.type };
  const old = before.column(design);
  const now = after.column(design);
  const candidates = old.isReplaced ? idsBetween(0, before.idCount) : old.touchedRows;
  const changed = rowsWhere(
    candidates,
    (row) => stays(before, after, row) && !isSameCell(old.cellAt(row), now.cellAt(row)),
  );
  for (const rows of inPieces(changed, [old, now]))
    yield { kind: 'cellsUpdated', ...place, rows, before: old.pack(rows), after: now.pack(rows) };
}

function* errorEffects(
  table: number,
  candidates: Int32Array,
  before: (row: number) => StoredErrors,
  after: (row: number) => StoredErrors,
): Generator<RowEffect> {
  const differ = (first: StoredErrors, second: StoredErrors): boolean =>
    first.length + second.length > 0 && JSON.stringify(first) !== JSON.stringify(second);
  const changed = rowsWhere(candidates, (row) => differ(before(row), after(row)));
  for (const rows of inPieces(changed, []))
    yield { kind: 'rowErrorsUpdated', table, rows, before: Array.from(rows, before), after: Array.from(rows, after) };
}

function* counterEffects(table: number, column: number, before = 0n, after = 0n): Generator<RowEffect> {
  if (before !== after) yield { kind: 'counterMoved', table, column, before: String(before), after: String(after) };
}

/** The errors that a row had, without those of columns that have gone. A row that has gone has none. */
function survivingErrors(before: TableCheckpoint, after: TableCheckpoint, row: number): StoredErrors {
  if (!isPresent(after, row)) return [];
  return before.errorsOf(row).filter(([column]) => column === null || after.hasColumn(column));
}

function storedColumns({ design }: TableCheckpoint): ColumnDesign[] {
  return design.columns.filter(({ expression }) => expression === '');
}

/** The stored columns that `other` lacks, or has with another type or a formula. */
function storedColumnsOnlyIn(source: TableCheckpoint, other: TableCheckpoint): Set<ColumnDesign> {
  if (source.design === other.design) return new Set();
  const others = new Map(other.design.columns.map((column) => [column.id, column]));
  return new Set(
    storedColumns(source).filter((column) => {
      const counterpart = others.get(column.id);
      return !counterpart || !keepsCells(column, counterpart);
    }),
  );
}

function isPresent(checkpoint: TableCheckpoint, row: number): boolean {
  return checkpoint.stateOf(row) !== DETACHED;
}

function stays(before: TableCheckpoint, after: TableCheckpoint, row: number): boolean {
  return isPresent(before, row) && isPresent(after, row);
}

function statesOf(checkpoint: TableCheckpoint, rows: Int32Array): Uint8Array {
  const states = new Uint8Array(rows.length);
  for (let at = 0; at < rows.length; at++) states[at] = checkpoint.stateOf(rows[at]);
  return states;
}

/** Several times as quick as a typed array's own `filter`. */
function rowsWhere(rows: Int32Array, test: (row: number) => boolean): Int32Array {
  const passed = new Int32Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) if (test(rows[at])) passed[count++] = rows[at];
  return passed.subarray(0, count);
}

function idsBetween(start: number, end: number): Int32Array {
  return countingFrom(start, new Int32Array(Math.max(0, end - start)));
}

function joined(first: Int32Array, second: Int32Array): Int32Array {
  const both = new Int32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** @param columns The columns whose cells go into each piece. */
function* inPieces(rows: Int32Array, columns: readonly ColumnCheckpoint[]): Generator<Int32Array> {
  const mostRows = Math.min(MOST_ROWS, Math.ceil(MOST_CELLS / columns.length));
  const unbounded = columns.filter(({ type }) => ['String', 'Byte[]', 'Object'].includes(type.name));
  for (let start = 0, end = 0; start < rows.length; start = end) {
    const limit = Math.min(rows.length, start + mostRows);
    for (let bytes = 0; end < limit && bytes < MOST_BYTES; end++) {
      for (const column of unbounded) bytes += column.bytesAt(rows[end]);
    }
    pulse(end - start);
    yield rows.slice(start, end);
  }
}
