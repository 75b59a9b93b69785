import { firstWhere } from './lists';
import type { RowStore } from './row-store';
import { IdList } from './ordering/id-list';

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
  private list: IdList | null = null;
  private revision = 0;

  constructor(
    private readonly store: RowStore,
    private readonly query: RowQuery,
  ) {}

  /** Good until it is asked for after another change. */
  current(): IdList {
    const { changes } = this.store;
    if (this.list && this.revision === changes.revision) return this.list;
    const { list } = this;
    const touched = changes.since(this.revision);
    // A query that fails halfway must leave no half-changed list.
    this.list = null;
    this.list = list && touched ? this.updated(list, touched) : new IdList(this.query.run());
    this.revision = changes.revision;
    return this.list;
  }

  private updated(list: IdList, touched: Set<number>): IdList {
    const compare = (a: number, b: number): number =>
      this.query.compare(a, b) || this.store.rankOf(a) - this.store.rankOf(b);
    const arriving = [...touched].filter((row) => this.query.includes(row));
    for (const row of touched) {
      const position = list.positionOf(row);
      if (position >= 0) list.remove(position);
    }
    for (const row of arriving)
      list.insert(
        firstWhere(list.length, (at) => compare(list.at(at), row) > 0),
        row,
      );
    return list;
  }
}
