import { NOT_FOUND } from '../../storage/indexes/hash-index';
import { DETACHED, IN_TABLE } from '../../storage/row-state';
import { ArgumentError, RowNotInTableError } from '../../values/errors';
import type { Key, Value } from '../../values/value-type';
import { counted, quoted } from '../../values/wording';
import { DataRow } from '../data-row';
import type { DataTable } from '../data-table';
import { addRow } from './edit';
import { convertedCells, type RowValues } from './row-values';
import { requireInstance } from '../../values/arguments';
import { OBJECT, typedOf } from '../../values/types/object';
import type { AnyRow, RowInput, Scalar } from '../typed-rows';

/** A table's rows in order. Deleted ones stay among them until changes are accepted. */
export class RowCollection<Row = AnyRow> implements Iterable<DataRow<Row>> {
  private readonly table: DataTable;

  /** @internal */
  constructor(table: DataTable) {
    this.table = table;
  }

  /** The number of rows, including Deleted ones. */
  get count(): number {
    return this.table.store.count(IN_TABLE);
  }

  /** The row at a position, counting from 0. */
  get(position: number): DataRow<Row> {
    if (!Number.isInteger(position) || position < 0 || position >= this.count) {
      throw new ArgumentError(
        `${quoted(this.table.name)} has ${counted(this.count, 'row')}, and none at position ${String(position)}.`,
      );
    }
    return this.table.rowWithId(this.table.store.rowAt(position)).typed();
  }

  /** The row's position, or -1 if it is not in this table. */
  indexOf(row: DataRow | null): number {
    return row?.table === this.table && row.storedState !== DETACHED ? this.table.store.positionOf(row.id) : -1;
  }

  /**
   * Adds a row from `newRow`, or one made of these values. Columns left out get their default.
   * @example table.rows.add({ Name: 'Chai', Price: '18.00' })
   * @example table.rows.add('Chai', '18.00')
   */
  add(rowOrValues?: DataRow<Row> | RowInput<Row>): DataRow<Row>;
  add(only: Scalar): DataRow<Row>;
  add(first: Value | undefined, second: Value | undefined, ...others: (Value | undefined)[]): DataRow<Row>;
  add(...given: unknown[]): DataRow<Row> {
    const [first] = given;
    // A row's values may be followed by further arguments, as when `forEach` passes a position and a list.
    const isRow =
      typeof first === 'object' && first !== null && typedOf(first instanceof Date ? '' : first).type === OBJECT;
    // In C#, null differs from DBNull and asks for the next automatic number, so here null does too.
    const listed = (): unknown[] =>
      given.map((value, at) => (value === null && this.table.columns.items[at]?.autoIncrement ? undefined : value));
    let values = isRow ? first : listed();
    if (given.length === 1 && first === undefined) values = [];
    return this.insertAt(values as RowInput<Row>, this.count);
  }

  toJSON(): Record<string, unknown>[] {
    return this.table.toJSON();
  }

  /** Like `add`, but puts the row at a position. A position past the end appends it. */
  insertAt(values: DataRow<Row> | RowInput<Row>, position: number): DataRow<Row> {
    const rowOrValues = values as DataRow | RowValues;
    if (!Number.isInteger(position) || position < 0)
      throw new ArgumentError(`A row cannot go at position ${String(position)}.`);
    const row = rowOrValues instanceof DataRow ? rowOrValues : new DataRow(this.table, -1);
    if (row.table !== this.table)
      throw new ArgumentError(`The row belongs to ${quoted(row.table.name)}. Use importRow to copy it.`);
    if (row.storedState !== DETACHED) throw new ArgumentError(`The row is already in ${quoted(this.table.name)}.`);
    if (!(rowOrValues instanceof DataRow)) row.proposed = convertedCells(this.table, rowOrValues);
    this.table.workspace.atomically(() => addRow(row, position));
    return row.typed();
  }

  /** Deletes the row and accepts that at once. */
  remove(row: DataRow): void {
    requireInstance(row, DataRow, 'DataRow');
    if (row.table !== this.table || row.storedState === DETACHED) {
      throw new RowNotInTableError(`The row is not in ${quoted(this.table.name)}.`);
    }
    this.table.workspace.atomically(() => {
      row.delete();
      if (row.storedState !== DETACHED) row.acceptChanges();
    });
  }

  /** Like `remove`, for the row at a position. */
  removeAt(position: number): void {
    this.remove(this.get(position).typed());
  }

  /**
   * The current row with this primary key, or null.
   * @example orders.rows.find(10643); lines.rows.find([10643, 28])
   */
  find(key: Value | readonly Value[]): DataRow<Row> | null {
    const { constraints, name, store } = this.table;
    const { primary } = constraints;
    if (!primary) throw new ArgumentError(`${quoted(name)} has no primary key to find rows by.`);
    const { columns } = primary;
    const values = Array.isArray(key) ? (key as readonly Value[]) : undefined;
    const count = values?.length ?? 1;
    if (count !== columns.length)
      throw new ArgumentError(`The key of ${quoted(name)} has ${counted(columns.length, 'column')}, not ${count}.`);
    const keys = new Array<Key>(count);
    for (let at = 0; at < count; at++)
      keys[at] = columns[at].store.keyOf(columns[at].convert(values ? values[at] : (key as Value)), store.collation);
    const id = primary.key.index().find(keys);
    return id === NOT_FOUND ? null : this.table.rowWithId(id).typed();
  }

  /** Whether a current row has this primary key. */
  contains(key: Value | readonly Value[]): boolean {
    return this.find(key) !== null;
  }

  /** Removes every row, as the table's `clear` does. */
  clear(): void {
    this.table.clear();
  }

  /** Goes through the rows that were there at the start and still are, so the loop may add and remove rows. */
  *[Symbol.iterator](): Iterator<DataRow<Row>> {
    const { store } = this.table;
    const { idCount } = store;
    for (let position = 0; position < this.count; position++) {
      const id = store.rowAt(position);
      if (id < idCount) yield this.table.rowWithId(id).typed();
      if (position >= this.count || store.rowAt(position) !== id)
        position = store.positionOf(id) - Number(store.stateOf(id) === DETACHED);
    }
  }
}
