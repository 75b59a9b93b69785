import type { DataColumn } from '../../../../shared/model/data-column';
import type { DataRow } from '../../../../shared/model/data-row';
import { isGivenKey } from '../../../../shared/model/schema/given-keys';
import { ADDED, DELETED } from '../../../../shared/storage/row-state';
import { DataError } from '../../../../shared/values/errors';
import { identical } from '../../../../shared/values/type-list';
import type { Value } from '../../../../shared/values/value-type';
import { type ColumnMapping, encoded, encodedLike, holds, type TableMapping } from '../mapping';
import type { Provider, Statement, Stored, StoredCells } from '../provider';

export type Cells = ReadonlyMap<ColumnMapping, Stored>;

/** One row on its way to the database: the values that the database has now, and the values that it is to get. */
export class RowWrite {
  /** Keys that the database has generated, for this row or for a row that it refers to. */
  readonly generated = new Map<DataColumn, Value>();
  isInDatabase: boolean;
  /** The row as the database has it, by the place of each column. Empty until the row has been found there. */
  private stored: Stored[] = [];
  private written: Map<ColumnMapping, Value> | undefined;
  /** Cells that a cascade, or a value that stands in for a moment, has changed. */
  private disturbed: Set<ColumnMapping> | undefined;

  constructor(
    private readonly provider: Provider,
    readonly row: DataRow,
    readonly mapping: TableMapping,
  ) {
    this.isInDatabase = row.storedState !== ADDED;
  }

  get isDeleted(): boolean {
    return this.row.storedState === DELETED;
  }

  get awaitsKey(): boolean {
    return !this.isInDatabase && !this.isDeleted && this.mapping.key.some((one) => this.isLeftToDatabase(one));
  }

  get key(): StoredCells {
    const { key, source } = this.mapping;
    if (key.length === 0)
      throw new DataError(
        source.primaryKey.length > 0
          ? `The table lacks the key ${source.primaryKey.join(', ')} by which the database finds its rows.`
          : `${source.name} has no key there. Give it a primary key here, of columns that tell its rows apart (with --key on the command line).`,
      );
    return key.map((one) => [one.source.name, this.storedValue(one)]);
  }

  recordFound(stored: readonly Stored[]): void {
    this.stored = [...stored];
  }

  original({ column }: ColumnMapping): Value {
    return column.store.valueAt(this.row.id, 'Original');
  }

  newValue(column: DataColumn): Value {
    return this.generated.get(column) ?? column.store.vector.get(this.row.id);
  }

  storedValue(one: ColumnMapping): Stored {
    return one.at in this.stored ? this.stored[one.at] : encoded(this.provider, one, this.original(one));
  }

  /** Whether a cell has yet to be written. */
  isUnwritten(one: ColumnMapping): boolean {
    if (one.source.isComputed) return false;
    const newValue = this.newValue(one.column);
    if (this.disturbed?.has(one)) return !holds(this.provider, one, this.storedValue(one), newValue);
    return !identical(this.written?.has(one) ? (this.written.get(one) as Value) : this.original(one), newValue);
  }

  /** Whether the next statement sets a cell. */
  sets(one: ColumnMapping): boolean {
    if (this.isDeleted) return false;
    return this.isInDatabase ? this.isUnwritten(one) : !one.source.isComputed && !this.isLeftToDatabase(one);
  }

  /** False for a row that is gone already, or whose edits are all in columns that the database lacks. */
  get needsStatement(): boolean {
    if (this.isDeleted) return this.isInDatabase;
    return !this.isInDatabase || this.mapping.columns.some((one) => this.isUnwritten(one));
  }

  /** The cells that the next statement sets. */
  cells(): Cells {
    const due = this.mapping.columns.filter((one) => this.sets(one));
    return new Map(
      due.map((one) => [one, encodedLike(this.provider, one, this.newValue(one.column), this.stored[one.at] ?? null)]),
    );
  }

  /** Null if there is nothing to do. */
  statement(cells = this.cells()): Statement | null {
    const { provider, isInDatabase } = this;
    const { source } = this.mapping;
    const named = Array.from(cells, ([one, stored]) => [one.source.name, stored] as const);
    if (cells.size > 0 && isInDatabase) return provider.update(source, named, this.key);
    if (this.isDeleted) return isInDatabase ? provider.delete(source, this.key) : null;
    return isInDatabase ? null : provider.insert(source, named);
  }

  /** Records that these cells have got their new values in the database. */
  recordWritten(cells: Cells): void {
    for (const [one, stored] of cells) {
      this.stored[one.at] = stored;
      this.written ??= new Map();
      this.written.set(one, this.newValue(one.column));
      this.disturbed?.delete(one);
    }
  }

  /**
   * Records that a cascade or a stand-in has changed these cells in the database.
   * @param isToBeUndone False where the data set has no say in the cell, so that the database's change stands.
   */
  recordChanged(cells: Cells, isToBeUndone = true): void {
    for (const [one, stored] of cells) {
      this.stored[one.at] = stored;
      if (!isToBeUndone) continue;
      this.disturbed ??= new Set();
      this.disturbed.add(one);
    }
  }

  /** An auto-increment number only stands in for the database's key, unless it was typed or copied into a column that counts down. */
  private isLeftToDatabase({ column, source }: ColumnMapping): boolean {
    if (this.generated.has(column)) return false;
    const value = column.store.vector.get(this.row.id);
    if (value === null) return source.isFilledIn;
    if (!source.isAutoIncrement || !column.autoIncrement) return false;
    return column.autoIncrementStep > 0 || (Number(value) < 0 && !isGivenKey(column, value));
  }
}
