import { Decimal } from '../../values/decimal';
import { DISTINCT_AS_DOUBLE } from '../../values/types/decimal';
import type { Value } from '../../values/value-type';
import { grown, Vector } from './vector';

/** Units that are safe integers live in a Float64Array; longer ones spill into a map. */
export class DecimalVector extends Vector {
  /** NaN marks a spilled value. */
  private units = new Float64Array(0);
  /** The scale plus one, so that zero means null. */
  private scales = new Uint8Array(0);
  private readonly spilled = new Map<number, bigint>();

  get(row: number): Decimal | null {
    if (this.scales[row] === 0) return null;
    const units = this.units[row];
    return Decimal.ofParts(Number.isNaN(units) ? (this.spilled.get(row) as bigint) : units, this.scales[row] - 1);
  }

  set(row: number, value: Value): void {
    if (this.spilled.size > 0) this.spilled.delete(row);
    this.scales[row] = value === null ? 0 : (value as Decimal).scale + 1;
    if (value === null) return;
    const { units } = value as Decimal;
    this.units[row] = typeof units === 'number' ? units : NaN;
    if (typeof units === 'bigint') this.spilled.set(row, units);
  }

  reserve(capacity: number): void {
    this.units = grown(this.units, capacity);
    this.scales = grown(this.scales, capacity);
  }

  override isNull(row: number): boolean {
    return this.scales[row] === 0;
  }

  /** While the values have one scale and the sum stays a safe integer, adding their units is exact. */
  override sumOf(rows: ArrayLike<number>): Value | undefined {
    const { units, scales } = this;
    let [sum, common] = [0, 0];
    for (let at = 0; at < rows.length; at++) {
      const scale = scales[rows[at]];
      if (scale === 0) continue;
      sum += units[rows[at]];
      if (scale !== (common ||= scale) || !(Math.abs(sum) <= Number.MAX_SAFE_INTEGER)) return undefined;
    }
    return common === 0 ? null : Decimal.ofParts(sum, common - 1);
  }

  override orderKeys(rows: Int32Array): Float64Array | null {
    let widest = 0;
    for (const row of rows) widest = Math.max(widest, this.scales[row]);
    const factors = Array.from({ length: widest + 1 }, (_, scale) => Number(`1e${widest - scale}`));
    const keys = new Float64Array(rows.length);
    for (let at = 0; at < rows.length; at++) {
      const scale = this.scales[rows[at]];
      keys[at] = scale === 0 ? NaN : this.units[rows[at]] * factors[scale];
      if (scale !== 0 && !(Math.abs(keys[at]) < DISTINCT_AS_DOUBLE)) return null;
    }
    return keys;
  }
}
