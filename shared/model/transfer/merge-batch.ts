import { UNCHANGED } from '../../storage/row-state';
import { identical } from '../../values/type-list';
import type { Value } from '../../values/value-type';
import type { DataTable } from '../data-table';
import { appendRows } from '../rows/bulk-load';
import { allocateCopies, type ColumnPairs, unpairedColumns } from './copy';

/** A batch recomputes whole computed columns, which is not worth it for fewer rows. */
export const SMALLEST_BATCH = 1000;

/** The commonest large merge, of rows fresh from a file or a database, done a column at a time. */
export class MergeBatch {
  private readonly added: number[] = [];
  private readonly matched = { sources: [] as number[], targets: [] as number[] };

  constructor(
    private readonly target: DataTable,
    private readonly pairs: ColumnPairs,
  ) {}

  /** Whether the order in which the source's rows are taken cannot matter. */
  static suits(target: DataTable, { rows, store, errors }: DataTable, pairs: ColumnPairs): boolean {
    if (rows.count < SMALLEST_BATCH || store.count(UNCHANGED) < rows.count || errors.size > 0) return false;
    if (pairs.some(([from, to]) => from.dataType !== to.dataType)) return false;
    if (unpairedColumns(target, pairs).some(({ autoIncrement }) => autoIncrement)) return false;
    const keys = pairs.filter(([, to]) => target.primaryKey.includes(to)).map(([from]) => from.store);
    return keys.length === 0 || (store.collation === target.store.collation && store.index(keys).duplicates === 0);
  }

  /** Adds a row to the batch. Returns false if its match has changes or errors, so that it must be merged by itself. */
  take(source: number, match: number | undefined): boolean {
    if (match === undefined) {
      this.added.push(source);
      return true;
    }
    if (this.target.store.stateOf(match) !== UNCHANGED || this.target.errors.has(match)) return false;
    this.matched.sources.push(source);
    this.matched.targets.push(match);
    return true;
  }

  write(): void {
    this.writeMatched();
    this.writeAdded();
  }

  private writeMatched(): void {
    const { sources, targets } = this.matched;
    for (const [from, to] of this.pairs) {
      const rows = new Int32Array(sources.length);
      const values = new Array<Value>(sources.length);
      let count = 0;
      for (let at = 0; at < sources.length; at++) {
        const value = from.store.vector.get(sources[at]);
        if (identical(to.store.vector.get(targets[at]), value)) continue;
        rows[count] = targets[at];
        values[count++] = value;
      }
      if (count === 0) continue;
      values.length = count;
      this.target.store.writeMany(to.store, rows.subarray(0, count), values);
      to.workspace.derivations.columnChanged(to);
    }
  }

  private writeAdded(): void {
    const { target, pairs, added } = this;
    const first = target.store.idCount;
    appendRows(target, UNCHANGED, () => {
      allocateCopies(added, target, pairs);
      for (const { store, defaultValue } of unpairedColumns(target, pairs)) {
        for (let at = 0; at < added.length; at++) store.vector.set(first + at, defaultValue);
      }
    });
  }
}
