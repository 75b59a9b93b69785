import { BYTES } from './types/bytes';
import type { Value } from './value-type';

/** A value in a form that `JSON.stringify` keeps exactly. Decimals and times have their own `toJSON`. */
function jsonValue(value: Value): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  return value instanceof Uint8Array ? BYTES.format(value) : value;
}

export function jsonObject(values: Record<string, Value>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, jsonValue(value)]));
}
