import type { Collation } from '../../values/collation';
import { pulse, reach } from '../pace';
import { compareValues, type Vector } from '../vectors/vector';
import { countingPass, DIGIT_BITS, orderOfDoubles, positions } from './counting-sort';

export interface SortKey {
  readonly vector: Vector;
  readonly descending: boolean;
}

/** Below this, setting up the counting passes costs more than comparing. */
const FEW_ROWS = 256;

export function compareRows(keys: readonly SortKey[], a: number, b: number, collation: Collation): number {
  for (const { vector, descending } of keys) {
    const order = compareValues(vector.type, vector.get(a), vector.get(b), collation);
    if (order !== 0) return descending ? -order : order;
  }
  return 0;
}

/** A stable sort. Each key becomes a small integer rank, and the ranks are counted, last key first. */
export function sortRows(rows: Int32Array, keys: readonly SortKey[], collation: Collation): Int32Array {
  if (keys.length === 0) return rows;
  if (rows.length < FEW_ROWS) return Int32Array.from([...rows].sort((a, b) => compareRows(keys, a, b, collation)));
  let order: Int32Array | undefined;
  // Fresh memory is slow to come by, so all keys and passes share theirs.
  const room = { keys: new Float64Array(rows.length), ranks: new Uint32Array(rows.length) };
  let spare: Int32Array = new Int32Array(rows.length);
  keys.toReversed().forEach(({ vector, descending }, done) => {
    reach(done, keys.length, rows.length);
    const ranks = rankRows(vector, rows, collation, room);
    const top = highest(ranks);
    if (descending) reverse(ranks, top);
    // Often the last key is the one that the table is in the order of already.
    if (!order && isAscending(ranks)) return;
    for (let shift = 0; shift < 32 && top >>> shift > 0; shift += DIGIT_BITS) {
      pulse(rows.length);
      order ??= positions(rows.length);
      [order, spare] = [countingPass(order, ranks, shift, spare), order];
    }
  });
  return order ? replaceBy(order, rows) : rows;
}

function highest(ranks: Uint32Array): number {
  let top = 0;
  for (let at = 0; at < ranks.length; at++) if (ranks[at] > top) top = ranks[at];
  return top;
}

function reverse(ranks: Uint32Array, top: number): void {
  for (let at = 0; at < ranks.length; at++) ranks[at] = top - ranks[at];
}

function isAscending(ranks: Uint32Array): boolean {
  for (let at = 1; at < ranks.length; at++) if (ranks[at] < ranks[at - 1]) return false;
  return true;
}

function replaceBy(order: Int32Array, rows: Int32Array): Int32Array {
  for (let at = 0; at < order.length; at++) order[at] = rows[order[at]];
  return order;
}

/** For each row a number that sorts as its value does: 0 for null, and equal for equal values. */
function rankRows(
  vector: Vector,
  rows: Int32Array,
  collation: Collation,
  { keys, ranks }: { keys: Float64Array; ranks: Uint32Array },
): Uint32Array {
  if (!vector.orderKeys(rows, keys, collation)) return comparedRanks(vector, rows, collation);
  return offsetRanks(keys, ranks) ?? countedRanks(keys, ranks);
}

/** Whole numbers within a narrow range are ranks already. */
function offsetRanks(keys: Float64Array, ranks: Uint32Array): Uint32Array | null {
  const min = leastIfNarrow(keys);
  if (Number.isNaN(min)) return null;
  // Storing the NaN of a null gives zero.
  for (let at = 0; at < keys.length; at++) ranks[at] = keys[at] - min + 1;
  return ranks;
}

/** NaN unless they are whole and close enough together. */
function leastIfNarrow(keys: Float64Array): number {
  let min = Infinity;
  let max = -Infinity;
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at];
    if (Math.floor(key) < key) return NaN;
    if (key < min) min = key;
    if (key > max) max = key;
  }
  return max - min < 2 ** 32 - 1 ? min : NaN;
}

function countedRanks(keys: Float64Array, ranks: Uint32Array): Uint32Array {
  const order = orderOfDoubles(keys);
  for (let at = 0, rank = 0, last = NaN; at < order.length; at++) {
    const key = keys[order[at]];
    if (key !== last && !Number.isNaN(key)) rank++;
    ranks[order[at]] = rank;
    last = key;
  }
  return ranks;
}

function comparedRanks(vector: Vector, rows: Int32Array, collation: Collation): Uint32Array {
  const values = Array.from(rows, (row) => vector.get(row));
  const compare = (a: number, b: number): number => {
    pulse();
    return compareValues(vector.type, values[a], values[b], collation);
  };
  const order = positions(rows.length).sort(compare);
  const ranks = new Uint32Array(rows.length);
  let rank = 0;
  for (let at = 0; at < order.length; at++) {
    if (values[order[at]] !== null && (at === 0 || compare(order[at - 1], order[at]) !== 0)) rank++;
    ranks[order[at]] = rank;
  }
  return ranks;
}
