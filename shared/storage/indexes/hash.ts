import type { Key } from '../../values/value-type';

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/** Folds one more key into a 32-bit hash. A small whole number alone is its own hash. */
export function hashKey(hash: number, key: Key): number {
  if (typeof key === 'number') {
    if ((key | 0) === key) return (mix(hash) + key) | 0;
    double[0] = key;
    return mix(mix(hash ^ halves[0]) ^ halves[1]);
  }
  const text = typeof key === 'string' ? key : String(key);
  return hashText(hash, text, 0, text.length);
}

export function hashText(hash: number, text: string, start: number, end: number): number {
  let result = hash ^ (end - start);
  for (let at = start; at < end; at++) result = Math.imul(result ^ text.charCodeAt(at), 0x01000193);
  return mix(result);
}

/** Scatters the bits of every number but zero. */
export function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}
