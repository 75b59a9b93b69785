import { floatKey } from '../../values/types/floats';
import type { Key, Value, ValueType } from '../../values/value-type';
import { grown, Vector } from './vector';

type Numbers =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** Integers of up to 32 bits, Single and Double. */
export class NumberVector extends Vector {
  private present = new Uint8Array(0);

  constructor(
    type: ValueType,
    private numbers: Numbers,
  ) {
    super(type);
  }

  get(row: number): number | null {
    return this.present[row] ? this.numbers[row] : null;
  }

  set(row: number, value: Value): void {
    this.present[row] = value === null ? 0 : 1;
    if (value !== null) this.numbers[row] = value as number;
  }

  reserve(capacity: number): void {
    this.present = grown(this.present, capacity);
    this.numbers = grown(this.numbers, capacity);
  }

  override keyAt(row: number): Key {
    return this.present[row] ? floatKey(this.numbers[row]) : null;
  }

  override orderKeys(rows: Int32Array): Float64Array | null {
    const keys = new Float64Array(rows.length);
    for (let at = 0; at < rows.length; at++) {
      const value = this.get(rows[at]);
      if (Number.isNaN(value)) return null;
      keys[at] = value ?? NaN;
    }
    return keys;
  }
}
