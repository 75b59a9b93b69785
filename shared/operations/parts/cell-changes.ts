import type { DataColumn } from '../../model/data-column';
import { areMostRows, canWriteAtOnce, writeAtOnce } from '../../model/rows/column-write';
import { reach } from '../../storage/pace';
import { grown } from '../../storage/vectors/vector';
import { identical } from '../../values/type-list';
import type { Value } from '../../values/value-type';

/** Writes cells as an edit does, and remembers which of them really changed. */
export class CellChanges {
  /** By column, the value that a row had, or undefined if it has not changed. */
  readonly before = new Map<DataColumn, (row: number) => Value | undefined>();
  /** How many rows changed. */
  count = 0;
  private isChanged = new Uint8Array(0);

  has(row: number): boolean {
    return this.isChanged[row] === 1;
  }

  /** @param valueAt Gives the new value for a position in `rows`. It is called for all rows before any is written. */
  write(column: DataColumn, rows: Int32Array, valueAt: (position: number) => Value): this {
    const { table, store } = column;
    this.isChanged = grown(this.isChanged, table.store.idCount);
    if (areMostRows(table, rows.length) && canWriteAtOnce(column)) {
      const old = store.vector;
      for (const row of writeAtOnce(column, rows, valueAt)) this.note(row);
      this.before.set(column, (row) => (identical(old.get(row), store.vector.get(row)) ? undefined : old.get(row)));
      return this;
    }
    const values = Array.from(rows, (_, at) => valueAt(at));
    const before = new Map<number, Value>();
    table.workspace.atomically(() =>
      rows.forEach((row, at) => {
        reach(at, rows.length);
        const old = store.vector.get(row);
        if (identical(old, values[at])) return;
        table.rowWithId(row).set(column, values[at]);
        // A rule may have clamped the value back to what it was.
        if (identical(old, store.vector.get(row))) return;
        before.set(row, old);
        this.note(row);
      }),
    );
    this.before.set(column, (row) => before.get(row));
    return this;
  }

  private note(row: number): void {
    this.count += 1 - this.isChanged[row];
    this.isChanged[row] = 1;
  }
}
