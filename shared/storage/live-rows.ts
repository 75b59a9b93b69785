import { firstWhere } from './lists';
import type { RowStore } from './row-store';

/** Which rows a list holds, and in what order. */
export interface RowQuery {
  /** All the rows, in order. */
  run(): Int32Array;
  includes(row: number): boolean;
  /** Rows that tie stay in table order. */
  compare(a: number, b: number): number;
}

/** A filtered, sorted list of row ids that catches up with its table when it is read. */
export class LiveRows {
  private rows: Int32Array | null = null;
  private revision = 0;

  constructor(
    private readonly store: RowStore,
    private readonly query: RowQuery,
  ) {}

  /** The list is replaced, never changed, so a caller may hold on to it. */
  current(): Int32Array {
    const { changes } = this.store;
    if (this.rows && this.revision === changes.revision) return this.rows;
    const touched = this.rows && changes.since(this.revision);
    this.rows = this.rows && touched ? this.updated(this.rows, touched) : this.query.run();
    this.revision = changes.revision;
    return this.rows;
  }

  private updated(rows: Int32Array, touched: Set<number>): Int32Array {
    const compare = (a: number, b: number): number =>
      this.query.compare(a, b) || this.store.rankOf(a) - this.store.rankOf(b);
    const arriving = [...touched].filter((row) => this.query.includes(row)).sort(compare);
    return rearranged(rows, touched, this.store.capacity, arriving, compare);
  }
}

/** A new list without the leaving rows, and with the arriving ones, which must be in order, each in its place. */
export function rearranged(
  rows: Int32Array,
  leaving: Iterable<number>,
  capacity: number,
  arriving: readonly number[],
  compare: (a: number, b: number) => number,
): Int32Array {
  const leaves = new Uint8Array(capacity);
  for (const row of leaving) leaves[row] = 1;
  const result = new Int32Array(rows.length + arriving.length);
  let kept = 0;
  for (let at = 0; at < rows.length; at++) if (!leaves[rows[at]]) result[kept++] = rows[at];
  // From the back, so that each kept row moves once.
  let end = kept;
  for (let count = arriving.length; count > 0; count--) {
    const row = arriving[count - 1];
    const place = firstWhere(end, (at) => compare(result[at], row) > 0);
    result.copyWithin(place + count, place, end);
    result[place + count - 1] = row;
    end = place;
  }
  return result.subarray(0, kept + arriving.length);
}
