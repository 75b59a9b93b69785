import type { Key } from '../values/value-type';

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/** Folds one more key into a 32-bit hash. */
export function hashKey(hash: number, key: Key): number {
  if (typeof key === 'number') {
    if ((key | 0) === key) return mix(hash ^ key);
    double[0] = key;
    return mix(mix(hash ^ halves[0]) ^ halves[1]);
  }
  const text = typeof key === 'string' ? key : String(key);
  let result = hash ^ text.length;
  for (let at = 0; at < text.length; at++) result = Math.imul(result ^ text.charCodeAt(at), 0x01000193);
  return mix(result);
}

function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}
