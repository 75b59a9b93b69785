import { firstWhere } from './lists';
import type { RowStore } from './row-store';
import { SplicedList } from './spliced-list';

/** Up to this many are moved one by one. */
const FEW_ROWS = 8;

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
  private list: SplicedList | null = null;
  private revision = 0;
  /** No later id is in the list. */
  private idCount = 0;

  constructor(
    private readonly store: RowStore,
    private readonly query: RowQuery,
  ) {}

  /** Good until it is asked for after another change. */
  current(): Int32Array {
    const { changes, idCount } = this.store;
    if (this.list && this.revision === changes.revision) return this.list.ids;
    const [{ list }, touched] = [this, changes.since(this.revision)];
    // A query that fails halfway must leave no half-changed list.
    this.list = null;
    this.list = list && touched ? this.updated(list, touched) : new SplicedList(this.query.run());
    [this.revision, this.idCount] = [changes.revision, idCount];
    return this.list.ids;
  }

  private updated(list: SplicedList, touched: Set<number>): SplicedList {
    const compare = (a: number, b: number): number =>
      this.query.compare(a, b) || this.store.rankOf(a) - this.store.rankOf(b);
    const arriving = [...touched].filter((row) => this.query.includes(row)).sort(compare);
    if (touched.size > FEW_ROWS)
      return new SplicedList(rearranged(list.ids, touched, this.store.capacity, arriving, compare));
    for (const row of touched) {
      const position = row < this.idCount ? list.ids.indexOf(row) : -1;
      if (position >= 0) list.remove(position);
    }
    for (const row of arriving)
      list.insert(
        firstWhere(list.ids.length, (at) => compare(list.at(at), row) > 0),
        row,
      );
    return list;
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
