import { pulse } from '../pace';
import { countingFrom } from '../row-list';

export const DIGIT_BITS = 16;

/** The positions of some doubles in their order, NaN first. It sorts their bits, with the negative ones turned over. */
export function orderOfDoubles(keys: Float64Array): Int32Array {
  const high = new Uint32Array(keys.length);
  const low = new Uint32Array(keys.length);
  const bits = new DataView(new ArrayBuffer(8));
  for (let at = 0; at < keys.length; at++) {
    if (Number.isNaN(keys[at])) continue;
    bits.setFloat64(0, keys[at] + 0);
    const sign = bits.getInt32(0) >> 31;
    high[at] = bits.getInt32(0) ^ (sign | (1 << 31));
    low[at] = bits.getInt32(4) ^ sign;
  }
  let order: Int32Array = positions(keys.length);
  let spare: Int32Array = new Int32Array(keys.length);
  for (const half of [low, high]) {
    for (let shift = 0; shift < 32; shift += DIGIT_BITS)
      [order, spare] = [countingPass(order, half, shift, spare), order];
    pulse(keys.length);
  }
  return order;
}

/** Writes `order` into `sorted` by one digit of each position's rank, keeping ties as they are. */
export function countingPass(order: Int32Array, ranks: Uint32Array, shift: number, sorted: Int32Array): Int32Array {
  // Fetched in a loop of their own, so that the processor can wait for many at once.
  const digits = digitsOf(order, ranks, shift);
  const starts = runningTotals(digitCounts(digits));
  for (let at = 0; at < order.length; at++) sorted[starts[digits[at]]++] = order[at];
  return sorted;
}

function digitsOf(order: Int32Array, ranks: Uint32Array, shift: number): Uint16Array {
  const digits = new Uint16Array(order.length);
  for (let at = 0; at < order.length; at++) digits[at] = ranks[order[at]] >>> shift;
  return digits;
}

/** Each digit's count stands one place after it. */
function digitCounts(digits: Uint16Array): Int32Array {
  const counts = new Int32Array((1 << DIGIT_BITS) + 1);
  for (let at = 0; at < digits.length; at++) counts[digits[at] + 1]++;
  return counts;
}

function runningTotals(counts: Int32Array): Int32Array {
  for (let at = 1; at < counts.length; at++) counts[at] += counts[at - 1];
  return counts;
}

export function positions(length: number): Int32Array {
  return countingFrom(0, new Int32Array(length));
}
