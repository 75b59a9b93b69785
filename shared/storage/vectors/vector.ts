import type { Collation } from '../../values/collation';
import type { Key, Present, Value, ValueType } from '../../values/value-type';

/** One column's values, by row id. A slot that was never set is null. */
export abstract class Vector {
  constructor(readonly type: ValueType) {}

  abstract get(row: number): Value;
  abstract set(row: number, value: Value): void;
  /** Makes room for ids below `capacity`. */
  abstract reserve(capacity: number): void;

  isNull(row: number): boolean {
    return this.get(row) === null;
  }

  /** The same as `type.key` of the row's value; vectors override it to skip building the value. */
  keyAt(row: number, collation: Collation): Key {
    const value = this.get(row);
    return value === null ? null : this.type.key(value, collation);
  }

  /** The sum of some rows, null if they have no values; or undefined if this vector has no quick way. */
  sumOf(_rows: ArrayLike<number>): Value | undefined {
    return undefined;
  }

  /** Numbers that sort as the rows' values do, NaN for null; or null if this vector has no quick way. */
  orderKeys(_rows: Int32Array, _collation: Collation): Float64Array | null {
    return null;
  }
}

/** Nulls sort first. */
export function compareValues(type: ValueType, a: Value, b: Value, collation: Collation): number {
  if (a === null || b === null) return Number(a !== null) - Number(b !== null);
  return type.compare(a as Present, b as Present, collation);
}

interface TypedArray {
  readonly length: number;
  set(source: never): void;
}

/** The array itself if it is long enough, or else a longer copy. */
export function grown<T extends TypedArray>(array: T, capacity: number): T {
  if (array.length >= capacity) return array;
  const larger = new (array.constructor as new (length: number) => T)(capacity);
  larger.set(array as never);
  return larger;
}
