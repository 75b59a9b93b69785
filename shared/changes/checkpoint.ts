import type { DataColumn } from '../model/data-column';
import type { DataSet } from '../model/data-set';
import type { DataTable } from '../model/data-table';
import { perSchema } from '../model/per-schema';
import type { RowErrors } from '../model/rows/row-errors';
import type { ColumnStore, ColumnValues } from '../storage/column-store';
import { type Move, reversedMoves } from '../storage/ordering/row-order';
import { DETACHED } from '../storage/row-state';
import type { RowObserver } from '../storage/row-store';
import { DenseValues, type ValuesByRow } from '../storage/values-by-row';
import { bytesOfValue } from '../storage/vectors/vector';
import { typeNamed } from '../values/type-list';
import type { Value, ValueType } from '../values/value-type';
import { type Cell, cellAt, type Cells, packCells, packColumn, isSameCell } from './cells';
import { type ColumnDesign, type Design, designOf, type WholeTableDesign } from './design';

/** Past this many rows, and a sixteenth of the table, a vector holds saved values in less room than a map. */
const MANY_ROWS = 4096;

/**
 * A data set as it was at one moment. It copies nothing at first, and saves each cell just before it is overwritten.
 * So it costs as much as the changes that follow, until it is released.
 */
export class Checkpoint {
  readonly design: Design;
  /** By id. */
  readonly tables = new Map<number, TableCheckpoint>();

  constructor(set: DataSet) {
    this.design = designOf(set);
    set.tables.items.forEach((table, at) =>
      this.tables.set(table.id, new TableCheckpoint(table, this.design.tables[at])),
    );
  }

  release(): void {
    for (const table of this.tables.values()) table.release();
  }
}

const columnsById = perSchema((table: DataTable) => new Map(table.columns.items.map((column) => [column.id, column])));

const countingColumns = perSchema((table: DataTable) =>
  table.columns.items.filter(({ autoIncrement, counter }) => autoIncrement || counter.next !== 0n),
);

export class TableCheckpoint implements RowObserver {
  readonly idCount: number;
  /** The next automatic numbers, by the id of the column. Any other column's is zero. */
  readonly counters: ReadonlyMap<number, bigint>;
  /** The moves made since the checkpoint. */
  readonly laterMoves: Move[] = [];
  private readonly columnsById: ReadonlyMap<number, DataColumn>;
  private readonly columns = new Map<ColumnStore, ColumnCheckpoint>();
  private readonly savedStates: SavedValues;
  private readonly savedErrors = new Map<number, RowErrors>();

  constructor(
    private readonly table: DataTable,
    readonly design: WholeTableDesign,
  ) {
    this.idCount = table.store.idCount;
    this.counters = new Map(countingColumns(table).map(({ id, counter }) => [id, counter.next]));
    this.columnsById = columnsById(table);
    this.savedStates = new SavedValues(typeNamed('Byte'), this.idCount);
    table.store.observers = [...table.store.observers, this];
  }

  /** Whether any row or cell may have changed since. */
  get isTouched(): boolean {
    return this.columns.size > 0 || this.savedStates.size > 0 || this.laterMoves.length > 0;
  }

  /** The rows whose states or errors may have changed since. */
  get touchedRows(): Int32Array {
    return this.savedStates.rows;
  }

  /** The moves that had put rows out of the order of their ids. */
  get moves(): Move[] {
    return [...this.table.store.moves(), ...reversedMoves(this.laterMoves)];
  }

  get hasErrors(): boolean {
    return this.savedErrors.size + this.table.errors.size > 0;
  }

  get rowsWithErrors(): Int32Array {
    return Int32Array.from(new Set([...this.savedErrors.keys(), ...this.table.errors.keys()])).sort();
  }

  stateOf(row: number): number {
    if (row >= this.idCount) return DETACHED;
    return (this.savedStates.get(row) as number | undefined) ?? this.table.store.stateOf(row);
  }

  errorsOf(row: number): [column: number | null, text: string][] {
    if (this.stateOf(row) === DETACHED) return [];
    const errors = (this.savedStates.has(row) ? this.savedErrors : this.table.errors).get(row) ?? [];
    return [...errors].flatMap(([column, text]): [number | null, string][] => {
      if (column === null) return [[null, text]];
      return this.hasColumn(column.id) ? [[column.id, text]] : [];
    });
  }

  hasColumn(id: number): boolean {
    return this.columnsById.has(id);
  }

  column({ id }: ColumnDesign): ColumnCheckpoint {
    const { store } = this.columnsById.get(id) as DataColumn;
    return this.columns.get(store) ?? new ColumnCheckpoint(store, this.idCount);
  }

  beforeCellWrite(column: ColumnStore, row: number): void {
    if (row < this.idCount) this.follow(column).save(row);
  }

  beforeValuesReplaced(column: ColumnStore): void {
    this.follow(column).isReplaced = true;
  }

  beforeRowWrite(row: number): void {
    if (row >= this.idCount || this.savedStates.has(row)) return;
    this.savedStates.set(row, this.table.store.stateOf(row));
    const errors = this.table.errors.get(row);
    if (errors) this.savedErrors.set(row, errors);
  }

  beforeMove(move: Move): void {
    const [row, , to] = move;
    const last = this.laterMoves.at(-1);
    if (last?.[0] === row && last[1] === to) this.laterMoves.pop();
    else this.laterMoves.push(move);
  }

  release(): void {
    const { store } = this.table;
    store.observers = store.observers.filter((observer) => observer !== this);
  }

  private follow(store: ColumnStore): ColumnCheckpoint {
    let column = this.columns.get(store);
    if (!column) {
      column = new ColumnCheckpoint(store, this.idCount);
      this.columns.set(store, column);
    }
    return column;
  }
}

export class ColumnCheckpoint {
  /** The column has been given other values as a whole, so any cell may have changed. */
  isReplaced = false;
  private readonly values: ColumnValues;
  private readonly savedValues: SavedValues;
  private readonly savedOriginals: SavedValues;
  private readonly savedLostOriginals = new Map<number, string>();

  constructor(store: ColumnStore, idCount: number) {
    const { vector, originals, lostOriginals } = store;
    this.values = { vector, originals, lostOriginals };
    this.savedValues = new SavedValues(vector.type, idCount);
    this.savedOriginals = new SavedValues(vector.type, idCount);
  }

  get type(): ValueType {
    return this.values.vector.type;
  }

  /** The rows whose cells have been written since, one by one. */
  get touchedRows(): Int32Array {
    return this.savedValues.rows;
  }

  cellAt(row: number): Cell {
    const value = this.savedValues.get(row);
    if (value === undefined) return cellAt(this.values, row);
    return { value, original: this.savedOriginals.get(row), lostOriginal: this.savedLostOriginals.get(row) };
  }

  /** About how large a cell's value is. */
  bytesAt(row: number): number {
    return bytesOfValue(this.savedValues.get(row) ?? this.values.vector.get(row));
  }

  /** Whether a cell has neither a value nor an original. */
  isEmptyAt(row: number): boolean {
    if (!this.savedValues.has(row) && !this.values.vector.isNull(row)) return false;
    return isSameCell(this.cellAt(row), { value: null });
  }

  pack(rows: Int32Array): Cells {
    const isAnySaved = this.savedValues.size > 0 && rows.some((row) => this.savedValues.has(row));
    if (!isAnySaved) return packColumn(this.values, rows);
    return packCells(this.type, rows.length, (position) => this.cellAt(rows[position]));
  }

  save(row: number): void {
    if (this.savedValues.has(row)) return;
    const { value, original, lostOriginal } = cellAt(this.values, row);
    this.savedValues.set(row, value);
    if (original !== undefined) this.savedOriginals.set(row, original);
    if (lostOriginal !== undefined) this.savedLostOriginals.set(row, lostOriginal);
  }
}

/** Values by row, in a map while they are few and in a vector once they are many. */
class SavedValues {
  private values: ValuesByRow = new Map<number, Value>();

  constructor(
    private readonly type: ValueType,
    private readonly idCount: number,
  ) {}

  get size(): number {
    return this.values.size;
  }

  /** In ascending order. */
  get rows(): Int32Array {
    const rows = this.values.keys();
    return rows instanceof Int32Array ? rows : Int32Array.from(rows).sort();
  }

  has(row: number): boolean {
    return this.values.has(row);
  }

  get(row: number): Value | undefined {
    return this.values.get(row);
  }

  set(row: number, value: Value): void {
    this.values.set(row, value);
    if (!(this.values instanceof Map) || this.size < MANY_ROWS || this.size * 16 < this.idCount) return;
    const dense = new DenseValues(this.type, this.idCount);
    for (const [savedRow, savedValue] of this.values as ValuesByRow) dense.set(savedRow, savedValue);
    this.values = dense;
  }
}
