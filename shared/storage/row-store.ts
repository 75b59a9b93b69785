import { Collation } from '../values/collation';
import { LimitError } from '../values/errors';
import { LIMITS } from '../values/limits';
import type { Value } from '../values/value-type';
import { counted } from '../values/wording';
import { ChangeLog } from './change-log';
import type { ColumnStore, ColumnValues } from './column-store';
import { HashIndex } from './indexes/hash-index';
import { exchangeEntry, type Journal } from './journal';
import { firstWhere } from './lists';
import { type Move, reversedMoves, RowOrder } from './ordering/row-order';
import { ADDED, DELETED, DETACHED, HAS_CURRENT, IN_TABLE, MODIFIED, type StoredVersion, UNCHANGED } from './row-state';
import { createVector } from './vectors/create-vector';
import { bytesOfValue, grown, type Vector } from './vectors/vector';
import { pulse } from './pace';
import { BLOCK_ROWS, forEachBlock, IdRange, type RowList } from './row-list';
import { IndexSet, statesIndexed } from './indexes/index-set';
import { IdList } from './ordering/id-list';
import type { ValuesByRow } from './values-by-row';

/** Listing so many rows afresh costs about as much as following one change. */
const ROWS_PER_CHANGE = 256;
const LEAST_ROOM = 1.0625;
const SPARE_ROOM = 1.125;

/** Hears of each write just before it is made, also of those that an undo or a rollback makes. */
export interface RowObserver {
  beforeCellWrite(column: ColumnStore, row: number): void;
  beforeValuesReplaced(column: ColumnStore): void;
  /** The row's state or its errors are about to change. */
  beforeRowWrite(row: number): void;
  beforeMove(move: Move): void;
}

/** What `clear` replaces at a stroke. */
class Slots {
  /** Ids handed out. An id is never reused, so a removed row can come back by undo. */
  used = 0;
  states = new Uint8Array(0);
  /** The number of rows in each state, by state. */
  readonly tally = new Int32Array(DELETED + 1);
  readonly order = new RowOrder();
}

/** A table's rows. Every change goes through the journal and keeps the indexes true; nothing here checks rules. */
export class RowStore {
  readonly changes = new ChangeLog();
  observers: readonly RowObserver[] = [];
  collation = Collation.IGNORE_CASE;
  private slots = new Slots();
  private readonly columns = new Set<ColumnStore>();
  private indexes = new IndexSet();
  /** The rows by position, once some have been removed. */
  private listed: IdList | null = null;
  /** How many more changes that list follows unread, before making it again is cheaper. */
  private patience = 0;

  constructor(public journal: Journal) {}

  /** The id that the next row will get. */
  get idCount(): number {
    return this.slots.used;
  }

  get capacity(): number {
    return this.slots.states.length;
  }

  get bytes(): number {
    return [...this.columns].reduce((sum, column) => sum + column.bytes, this.capacity);
  }

  stateOf(row: number): number {
    return row >= 0 && row < this.slots.used ? this.slots.states[row] : DETACHED;
  }

  /** The number of rows in any of the states of a mask. */
  count(states: number): number {
    const { tally } = this.slots;
    const of = (state: number): number => (states & state ? tally[state] : 0);
    return of(UNCHANGED) + of(ADDED) + of(MODIFIED) + of(DELETED);
  }

  /** A new list of the rows in those states, in table order. */
  rowsIn(states: number): Int32Array {
    const rows = new Int32Array(this.count(states));
    const { order, states: stateOf } = this.slots;
    // In blocks, since V8 optimises a function that is called often sooner than one long loop.
    for (let rank = 0, at = 0; at < rows.length; rank += BLOCK_ROWS) {
      at = order.pick(rank, Math.min(rank + BLOCK_ROWS, this.slots.used), stateOf, states, rows, at);
    }
    return rows;
  }

  /** `rowsIn` for a pass in blocks, which mostly needs no list. */
  scan(states: number): RowList {
    const { used, order } = this.slots;
    return this.count(states) === used && order.isById ? new IdRange(used) : this.rowsIn(states);
  }

  /** Whether some current row has no value in a column. */
  hasNull({ vector }: ColumnStore): boolean {
    const { used, states } = this.slots;
    for (let row = 0; row < used; row++) if (states[row] & HAS_CURRENT && vector.isNull(row)) return true;
    return false;
  }

  /** The row at a position in the table, deleted rows included. */
  rowAt(position: number): number {
    if (this.slots.used === this.count(IN_TABLE)) return this.slots.order.idAt(position);
    this.patience = 8 + this.slots.used / ROWS_PER_CHANGE;
    return (this.listed ??= new IdList(this.rowsIn(IN_TABLE))).at(position);
  }

  positionOf(row: number): number {
    const rank = this.rankOf(row);
    if (this.slots.used === this.count(IN_TABLE)) return rank;
    return firstWhere(this.count(IN_TABLE), (position) => this.rankOf(this.rowAt(position)) >= rank);
  }

  /** Grows with a row's position, and is quicker to find. */
  rankOf(row: number): number {
    return this.slots.order.rankOf(row);
  }

  /** The moves that have put rows out of the order of their ids. */
  moves(): Move[] {
    return this.slots.order.moves();
  }

  inTableOrder(rows: number[]): number[] {
    for (let at = 1; at < rows.length; at++) {
      if (this.rankOf(rows[at - 1]) > this.rankOf(rows[at]))
        return rows.sort((a, b) => this.rankOf(a) - this.rankOf(b));
    }
    return rows;
  }

  /** An index of current rows, or one of all rows by their original values. */
  index(columns: readonly ColumnStore[], version: StoredVersion = 'Current'): HashIndex {
    const known = this.indexes.find(columns, version);
    if (known) return known;
    const states = statesIndexed(version);
    const index = new HashIndex(
      columns,
      version,
      this.collation,
      Math.min(this.capacity, Math.ceil(this.idCount * SPARE_ROOM)),
    );
    forEachBlock(this.scan(states), (rows) => {
      for (let at = 0; at < rows.length; at++) index.add(rows[at]);
    });
    this.indexes.add(index);
    return index;
  }

  /** A new, detached row of nulls. Until it has a state, its cells may be set directly on the vectors. */
  allocate(): number {
    return this.allocateMany(1);
  }

  /** Returns the first of them. */
  allocateMany(count: number): number {
    pulse(count);
    const first = this.slots.used;
    if (first + count > LIMITS.rowsPerTable)
      throw new LimitError(`A table holds at most ${counted(LIMITS.rowsPerTable, 'row')}.`);
    if (first + count > this.capacity) this.reserve(Math.max(16, first * 2, first + count));
    this.slots.used += count;
    return first;
  }

  /** Leaves some room for more rows, so that the first ones added after a load need not move all the others. */
  leaveRoom(rows = this.slots.used): void {
    if (this.capacity < rows * LEAST_ROOM) this.reserve(Math.ceil(rows * SPARE_ROOM));
  }

  /** If the transaction fails, frees the ids allocated from now on, so that ids depend on finished work alone. */
  freeNewRowsOnFailure(freed: (first: number, end: number) => void): void {
    const first = this.slots.used;
    this.journal.onFailure(() => {
      for (const { vector } of this.columns) for (let row = first; row < this.slots.used; row++) vector.set(row, null);
      freed(first, this.slots.used);
      this.slots.used = first;
    });
  }

  setState(row: number, state: number): void {
    if (this.slots.states[row] === state) return;
    pulse();
    let other = state;
    this.journal.apply(() => {
      const previous = this.exchangeState(row, other);
      this.changes.note(row);
      other = previous;
    });
  }

  /** Gives a run of rows one state, at the cost of a single journal entry. They must all share one now. */
  setStates(first: number, end: number, state: number): void {
    let other = state;
    if (first === end) return;
    this.journal.apply(() => {
      const previous = this.slots.states[first];
      if ((end - first) * 2 > this.slots.used) this.startAfresh();
      for (let row = first; row < end; row++) this.exchangeState(row, other);
      other = previous;
      this.changes.noteAll();
    });
  }

  /** Like `setStates`, for rows anywhere. The journal keeps the list. */
  setStatesOf(rows: Int32Array, state: number): void {
    let other = state;
    if (rows.length === 0) return;
    this.journal.holds(rows.byteLength);
    this.journal.apply(() => {
      const previous = this.slots.states[rows[0]];
      for (let at = 0; at < rows.length; at++) this.exchangeState(rows[at], other);
      other = previous;
      this.changes.noteAll();
    });
  }

  write(column: ColumnStore, row: number, value: Value): void {
    let other = value;
    pulse();
    this.journal.apply(() => (other = this.exchange(column, row, other)));
    if (typeof other === 'object' && other !== null) this.journal.holds(bytesOfValue(other));
  }

  /** Gives each of some different rows its value, in one journal entry. It keeps both lists. */
  writeMany(column: ColumnStore, rows: Int32Array, values: Value[]): void {
    pulse(rows.length);
    this.journal.apply(() => {
      if (this.indexes.use(column)) {
        for (let at = 0; at < rows.length; at++) values[at] = this.exchange(column, rows[at], values[at]);
        return;
      }
      for (const observer of this.observers) for (const row of rows) observer.beforeCellWrite(column, row);
      column.vector.exchange(rows, values);
      this.changes.noteEach(rows);
    });
    this.journal.holds(values.reduce<number>((sum, value) => sum + bytesOfValue(value), 0));
  }

  /** `undefined` makes the original value the same as the current one. */
  writeOriginal(column: ColumnStore, row: number, value: Value | undefined): void {
    if (value === undefined && !column.originals.has(row)) return;
    let other = value;
    this.journal.apply(() => {
      const indexes = this.leaveIndexes(column, row);
      other = exchangeEntry(column.originals, row, other);
      for (const index of indexes) index.add(row);
    });
  }

  writeLostOriginal(column: ColumnStore, row: number, text: string | undefined): void {
    if (column.lostOriginals?.get(row) === text) return;
    let other = text;
    this.journal.apply(() => {
      for (const observer of this.observers) observer.beforeCellWrite(column, row);
      other = exchangeEntry((column.lostOriginals ??= new Map<number, string>()), row, other);
    });
  }

  /** Goes before each change to a row's errors, which the model keeps. */
  announceRowWrite(row: number): void {
    for (let at = 0; at < this.observers.length; at++) this.observers[at].beforeRowWrite(row);
  }

  moveBefore(row: number, successor: number): void {
    this.moveToRank(row, this.rankOf(successor));
  }

  moveToRank(row: number, rank: number): void {
    let other = rank;
    this.journal.apply(() => {
      const previous = this.rankOf(row);
      for (const observer of this.observers) observer.beforeMove([row, previous, other]);
      const isListed = this.stateOf(row) !== DETACHED;
      if (isListed) this.relist(row, false);
      this.slots.order.move(row, other);
      if (isListed) this.relist(row, true);
      other = previous;
      this.changes.note(row);
    });
  }

  setColumns(columns: readonly ColumnStore[]): void {
    const kept = new Set(columns);
    for (const column of [...this.columns]) if (!kept.has(column)) this.removeColumn(column);
    for (const column of kept) if (!this.columns.has(column)) this.addColumn(column);
  }

  addColumn(column: ColumnStore): void {
    // Memory may run out, which must not happen halfway through the swap.
    column.vector.reserve(this.capacity);
    this.toggleColumn(column);
  }

  removeColumn(column: ColumnStore): void {
    this.journal.holds(column.bytes);
    this.toggleColumn(column);
  }

  replaceValues(
    column: ColumnStore,
    vector: Vector,
    originals: ValuesByRow,
    lostOriginals?: Map<number, string>,
  ): void {
    this.journal.holds(column.bytes);
    let other: ColumnValues = { vector, originals, lostOriginals };
    this.journal.apply(() => {
      for (const observer of this.observers) observer.beforeValuesReplaced(column);
      const previous = { vector: column.vector, originals: column.originals, lostOriginals: column.lostOriginals };
      Object.assign(column, other);
      other = previous;
      column.vector.reserve(this.capacity);
      this.indexes.dropUsing((used) => used === column);
      this.changes.noteAll();
    });
  }

  setCollation(collation: Collation): void {
    this.journal.assign(this as RowStore, 'collation', collation, () => this.startAfresh());
  }

  /** Removes every row and gives their memory back. Ids start again from zero. */
  clear(): void {
    let other = new Slots();
    this.journal.apply(() => {
      for (const observer of this.observers) {
        for (let row = 0; row < this.slots.used; row++) observer.beforeRowWrite(row);
        for (const move of [...reversedMoves(this.moves()), ...other.order.moves()]) observer.beforeMove(move);
      }
      [this.slots, other] = [other, this.slots];
      for (const column of this.columns) column.vector.reserve(this.capacity);
      this.startAfresh();
    });
    for (const column of this.columns) this.replaceValues(column, createVector(column.vector.type, 0), new Map());
  }

  private toggleColumn(column: ColumnStore): void {
    this.journal.apply(() => {
      if (this.columns.delete(column)) return this.indexes.dropUsing((used) => used === column);
      column.vector.reserve(this.capacity);
      this.columns.add(column);
    });
  }

  private exchange(column: ColumnStore, row: number, value: Value): Value {
    const indexes = this.leaveIndexes(column, row);
    const previous = column.vector.get(row);
    column.vector.set(row, value);
    for (let at = 0; at < indexes.length; at++) indexes[at].add(row);
    return previous;
  }

  private exchangeState(row: number, state: number): number {
    this.announceRowWrite(row);
    const { states, tally } = this.slots;
    const previous = states[row];
    states[row] = state;
    tally[previous]--;
    tally[state]++;
    if ((previous === DETACHED) !== (state === DETACHED)) this.relist(row, previous === DETACHED);
    this.indexes.followState(row, previous, state);
    return previous;
  }

  private relist(row: number, arrives: boolean): void {
    if (this.patience-- <= 0) this.listed = null;
    const { listed } = this;
    if (!listed) return;
    const position = firstWhere(listed.length, (at) => this.rankOf(listed.at(at)) >= this.rankOf(row));
    if (arrives) listed.insert(position, row);
    else listed.remove(position);
  }

  private leaveIndexes(column: ColumnStore, row: number): readonly HashIndex[] {
    for (let at = 0; at < this.observers.length; at++) this.observers[at].beforeCellWrite(column, row);
    this.changes.note(row);
    return this.indexes.leave(column, row, this.slots.states[row]);
  }

  private startAfresh(): void {
    this.indexes = new IndexSet();
    this.listed = null;
    this.changes.noteAll();
  }

  /** The columns go first, so that running out of memory leaves none of them too short. */
  private reserve(wanted: number): void {
    const capacity = Math.min(LIMITS.rowsPerTable, wanted);
    for (const column of this.columns) column.vector.reserve(capacity);
    this.slots.states = grown(this.slots.states, capacity);
  }
}
