import { TimeSpan } from '../../values/time/time-span';
import type { Value, ValueType } from '../../values/value-type';
import { grown, Vector } from './vector';
import { type NumberBlock, safe } from './number-block';

/** Int64 and UInt64. */
export class LongVector extends Vector {
  private present = new Uint8Array(0);

  constructor(
    type: ValueType,
    private longs: BigInt64Array | BigUint64Array,
  ) {
    super(type);
  }

  get bytes(): number {
    return this.present.byteLength + this.longs.byteLength;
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

  override readBlock(rows: Int32Array, block: NumberBlock): void {
    block.setCommonScale(0);
    for (let at = 0; at < rows.length; at++)
      block.units[at] = this.present[rows[at]] ? safe(Number(this.longs[rows[at]])) : NaN;
  }

  override setParts(row: number, units: number): boolean {
    this.present[row] = 1;
    this.longs[row] = BigInt(units);
    return true;
  }

  override orderKeys(rows: Int32Array, keys: Float64Array): boolean {
    for (let at = 0; at < rows.length; at++) keys[at] = this.present[rows[at]] ? Number(this.longs[rows[at]]) : NaN;
    return !keys.some((key) => Math.abs(key) > Number.MAX_SAFE_INTEGER);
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
