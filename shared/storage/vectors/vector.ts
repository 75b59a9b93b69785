import type { Collation } from '../../values/collation';
import type { Key, Present, Value, ValueType } from '../../values/value-type';
import type { NumberBlock } from './number-block';

/** About what a small object costs, with its entry in a map. */
export const ENTRY_BYTES = 80;

/** One column's values, by row id. A slot that was never set is null. */
export abstract class Vector {
  constructor(readonly type: ValueType) {}

  /** About how much memory it holds. */
  abstract get bytes(): number;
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

  /** Gives some rows these values, and leaves the old ones in their place in the list. */
  exchange(rows: Int32Array, values: Value[]): void {
    for (let at = 0; at < rows.length; at++) {
      const previous = this.get(rows[at]);
      this.set(rows[at], values[at]);
      values[at] = previous;
    }
  }

  /** Gives a block the values of up to a block's rows. */
  readBlock(rows: Int32Array, block: NumberBlock): void {
    block.units.fill(NaN, 0, rows.length);
  }

  /** Sets a value from its form in a block, which must be in the type's range. False if this vector has no such form. */
  setParts(_row: number, _units: number, _scale: number): boolean {
    return false;
  }

  /** Fills `keys` with numbers that sort as the rows' values do, NaN for null. False if this vector has no quick way. */
  orderKeys(_rows: Int32Array, _keys: Float64Array, _collation: Collation): boolean {
    return false;
  }
}

export function bytesOfValue(value: Value | undefined): number {
  return ENTRY_BYTES + (typeof value === 'string' || value instanceof Uint8Array ? value.length : 0);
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
