import type { Collation } from '../values/collation';
import { firstWhere } from './lists';
import { compareValues, type Vector } from './vectors/vector';

export interface SortKey {
  readonly vector: Vector;
  readonly descending: boolean;
}

/** Below this, setting up the counting passes costs more than comparing. */
const FEW_ROWS = 256;
const DIGIT_BITS = 16;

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
  let order = positions(rows.length);
  for (const { vector, descending } of keys.toReversed()) {
    const ranks = rankRows(vector, rows, collation);
    let top = 0;
    for (let at = 0; at < ranks.length; at++) top = Math.max(top, ranks[at]);
    if (descending) for (let at = 0; at < ranks.length; at++) ranks[at] = top - ranks[at];
    for (let shift = 0; shift < 32 && top >>> shift > 0; shift += DIGIT_BITS) order = countingPass(order, ranks, shift);
  }
  for (let at = 0; at < order.length; at++) order[at] = rows[order[at]];
  return order;
}

/** For each row a number that sorts as its value does: 0 for null, and equal for equal values. */
export function rankRows(vector: Vector, rows: Int32Array, collation: Collation): Uint32Array {
  const keys = vector.orderKeys(rows, collation);
  return keys ? (offsetRanks(keys) ?? searchedRanks(keys)) : comparedRanks(vector, rows, collation);
}

/** Whole numbers within a narrow range are ranks already. */
function offsetRanks(keys: Float64Array): Uint32Array | null {
  let min = Infinity;
  let max = -Infinity;
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at];
    if (Number.isNaN(key)) continue;
    if (!Number.isSafeInteger(key)) return null;
    if (key < min) min = key;
    if (key > max) max = key;
  }
  if (max - min >= 2 ** 32 - 1) return null;
  const ranks = new Uint32Array(keys.length);
  // Storing the NaN of a null gives zero.
  for (let at = 0; at < keys.length; at++) ranks[at] = keys[at] - min + 1;
  return ranks;
}

function searchedRanks(keys: Float64Array): Uint32Array {
  const sorted = keys.slice().sort();
  let distinct = 0;
  for (const key of sorted) if (!Number.isNaN(key) && key !== sorted[distinct - 1]) sorted[distinct++] = key;
  const ranks = new Uint32Array(keys.length);
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at];
    if (!Number.isNaN(key)) ranks[at] = firstWhere(distinct, (place) => sorted[place] >= key) + 1;
  }
  return ranks;
}

function comparedRanks(vector: Vector, rows: Int32Array, collation: Collation): Uint32Array {
  const values = Array.from(rows, (row) => vector.get(row));
  const compare = (a: number, b: number): number => compareValues(vector.type, values[a], values[b], collation);
  const order = positions(rows.length).sort(compare);
  const ranks = new Uint32Array(rows.length);
  let rank = 0;
  for (let at = 0; at < order.length; at++) {
    if (values[order[at]] !== null && (at === 0 || compare(order[at - 1], order[at]) !== 0)) rank++;
    ranks[order[at]] = rank;
  }
  return ranks;
}

function countingPass(order: Int32Array, ranks: Uint32Array, shift: number): Int32Array {
  const mask = (1 << DIGIT_BITS) - 1;
  const starts = new Int32Array(mask + 2);
  for (let at = 0; at < ranks.length; at++) starts[((ranks[at] >>> shift) & mask) + 1]++;
  for (let digit = 1; digit <= mask; digit++) starts[digit] += starts[digit - 1];
  const sorted = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) sorted[starts[(ranks[order[at]] >>> shift) & mask]++] = order[at];
  return sorted;
}

function positions(length: number): Int32Array {
  const result = new Int32Array(length);
  for (let at = 0; at < length; at++) result[at] = at;
  return result;
}
