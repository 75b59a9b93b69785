import { TimeSpan } from '../../values/time-span';
import type { Value, ValueType } from '../../values/value-type';
import { grown, Vector } from './vector';

/** Int64 and UInt64. */
export class LongVector extends Vector {
  private present = new Uint8Array(0);

  constructor(
    type: ValueType,
    private longs: BigInt64Array | BigUint64Array,
  ) {
    super(type);
  }

  get(row: number): Value {
    return this.present[row] ? this.longs[row] : null;
  }

  set(row: number, value: Value): void {
    this.present[row] = value === null ? 0 : 1;
    if (value !== null) this.longs[row] = value as bigint;
  }

  reserve(capacity: number): void {
    this.present = grown(this.present, capacity);
    this.longs = grown(this.longs, capacity);
  }

  override isNull(row: number): boolean {
    return !this.present[row];
  }

  override orderKeys(rows: Int32Array): Float64Array | null {
    const keys = Float64Array.from(rows, (row) => (this.present[row] ? Number(this.longs[row]) : NaN));
    return keys.some((key) => Math.abs(key) > Number.MAX_SAFE_INTEGER) ? null : keys;
  }
}

export class TimeSpanVector extends LongVector {
  override get(row: number): TimeSpan | null {
    const ticks = super.get(row);
    return ticks === null ? null : new TimeSpan(ticks as bigint);
  }

  override set(row: number, value: Value): void {
    super.set(row, value && (value as TimeSpan).ticks);
  }
}
