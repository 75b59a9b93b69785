import type { DataColumn } from '../../model/data-column';
import { HashIndex } from '../../storage/hash-index';
import { TextVector } from '../../storage/vectors/text-vector';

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
  const seen = new HashIndex(
    columns.map(({ store }) => store),
    'Current',
    collation,
    0,
  );
  const numbers = new Int32Array(idCount);
  const firsts: number[] = [];
  let row = 0;
  const search = (): number => {
    const first = seen.findOrAdd(row);
    if (first === row) numbers[row] = firsts.push(row) - 1;
    return numbers[first];
  };
  const { vector } = columns[0].store;
  const byText = columns.length === 1 && vector instanceof TextVector ? vector.memoized(search) : undefined;
  for (let at = 0; at < rows.length; at++) {
    row = rows[at];
    groupOf[at] = byText?.(row) ?? search();
  }
  return { groupOf, firsts };
}

/** Gives a group's rows, in the order that they came in. */
export function membersOf(rows: Int32Array, { groupOf, firsts }: Grouping): (group: number) => Int32Array {
  const starts = new Int32Array(firsts.length + 2);
  for (let at = 0; at < groupOf.length; at++) starts[groupOf[at] + 2]++;
  for (let at = 2; at < starts.length; at++) starts[at] += starts[at - 1];
  const ordered = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) ordered[starts[groupOf[at] + 1]++] = rows[at];
  return (group) => ordered.subarray(starts[group], starts[group + 1]);
}
