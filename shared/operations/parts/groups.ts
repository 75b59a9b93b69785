import type { DataColumn } from '../../model/data-column';
import { HashIndex, NOT_FOUND } from '../../storage/hash-index';

export interface Grouping {
  /** For each of the rows given, the number of its group. Groups are numbered as they first appear. */
  readonly groupOf: Int32Array;
  /** Each group's first row. */
  readonly firsts: readonly number[];
}

/** Rows belong together when the columns are equal as in a key: null equals null, and text follows `caseSensitive`. */
export function numberGroups(rows: Int32Array, columns: readonly DataColumn[]): Grouping {
  const groupOf = new Int32Array(rows.length);
  if (columns.length === 0) return { groupOf, firsts: Array.from(rows.subarray(0, 1)) };
  const { collation, idCount } = columns[0].table.store;
  const stores = columns.map(({ store }) => store);
  const seen = new HashIndex(stores, 'Current', collation, 0);
  const numbers = new Int32Array(idCount);
  const firsts: number[] = [];
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    const first = seen.find(stores.map(({ vector }) => vector.keyAt(row, collation)));
    if (first === NOT_FOUND) {
      seen.add(row);
      numbers[row] = firsts.push(row) - 1;
    }
    groupOf[at] = numbers[first === NOT_FOUND ? row : first];
  }
  return { groupOf, firsts };
}

/** Gives a group's rows, in the order that they came in. */
export function membersOf(rows: Int32Array, { groupOf, firsts }: Grouping): (group: number) => Int32Array {
  const starts = new Int32Array(firsts.length + 2);
  for (const group of groupOf) starts[group + 2]++;
  for (let at = 2; at < starts.length; at++) starts[at] += starts[at - 1];
  const ordered = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) ordered[starts[groupOf[at] + 1]++] = rows[at];
  return (group) => ordered.subarray(starts[group], starts[group + 1]);
}
