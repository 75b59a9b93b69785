import { Collation } from '../../values/collation';
import { orderOfDoubles } from '../ordering/counting-sort';
import { pulse } from '../pace';

/** Below this, counting costs more than it saves. */
const FEW_TEXTS = 4096;
/** Seven characters of seven bits fit a double. */
const STRETCH = 7;
const BASE = 128;
const DEEPEST = 70;

let weights: Uint8Array | undefined;

/**
 * Brings texts roughly into a culture's order by counting on their characters. It is right for nearly all ASCII,
 * so the exact sort that must follow needs about one comparison for each text instead of twenty.
 */
export function presort(codes: Int32Array, texts: readonly string[], depth = 0): void {
  if (codes.length < FEW_TEXTS || depth >= DEEPEST) return;
  const table = (weights ??= asciiWeights());
  const keys = new Float64Array(codes.length);
  for (let at = 0; at < codes.length; at++) {
    pulse();
    keys[at] = stretchOf(texts[codes[at]], depth, table);
  }
  const order = orderOfDoubles(keys);
  const unsorted = codes.slice();
  for (let at = 0; at < order.length; at++) codes[at] = unsorted[order[at]];
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && keys[order[end]] === keys[order[start]]) end++;
    if (end - start >= FEW_TEXTS) presort(codes.subarray(start, end), texts, depth + STRETCH);
  }
}

function stretchOf(text: string, from: number, table: Uint8Array): number {
  let key = 0;
  for (let at = from; at < from + STRETCH; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 0;
    key = key * BASE + (code < BASE ? table[code] : BASE - 1);
  }
  return key;
}

function asciiWeights(): Uint8Array {
  const printable = Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at).toLowerCase());
  const order = printable.toSorted((a, b) => Collation.IGNORE_CASE.compareKeys(a, b));
  return Uint8Array.from({ length: BASE }, (_, code) => order.indexOf(printable[code - 32]) + 1);
}
