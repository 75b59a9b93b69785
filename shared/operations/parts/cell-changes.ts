import type { DataColumn } from '../../model/data-column';
import { reach } from '../../storage/pace';
import { identical } from '../../values/type-list';
import type { Value } from '../../values/value-type';

/** Writes cells as an edit does, and remembers which of them really changed. */
export class CellChanges {
  /** By column and row id, the value that each changed cell had. */
  readonly before = new Map<DataColumn, Map<number, Value>>();
  readonly rows = new Set<number>();

  /** @param values One for each of the rows. */
  write(column: DataColumn, rows: Int32Array, values: readonly Value[]): this {
    const { table, store } = column;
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
        this.rows.add(row);
      }),
    );
    this.before.set(column, before);
    return this;
  }
}
