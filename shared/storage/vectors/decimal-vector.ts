import { Decimal } from '../../values/decimal';
import { DISTINCT_AS_DOUBLE } from '../../values/types/decimal';
import type { Value } from '../../values/value-type';
import type { NumberBlock } from './number-block';
import { ENTRY_BYTES, grown, Vector } from './vector';
import { isRun } from '../row-list';

/** Units that are safe integers live in a Float64Array; longer ones spill into a map. */
export class DecimalVector extends Vector {
  /** NaN marks a spilled value. */
  private units = new Float64Array(0);
  /** The scale plus one, so that zero means null. */
  private scales = new Uint8Array(0);
  /** Bit n is set once some value has had scale n. Most columns only ever have one. */
  private scalesUsed = 0;
  private readonly spilled = new Map<number, bigint>();

  get bytes(): number {
    return this.units.byteLength + this.scales.byteLength + this.spilled.size * ENTRY_BYTES;
  }

  get(row: number): Decimal | null {
    if (this.scales[row] === 0) return null;
    const units = this.units[row];
    return Decimal.ofParts(Number.isNaN(units) ? (this.spilled.get(row) as bigint) : units, this.scales[row] - 1);
  }

  set(row: number, value: Value): void {
    if (this.spilled.size > 0) this.spilled.delete(row);
    this.scales[row] = value === null ? 0 : (value as Decimal).scale + 1;
    if (value === null) return;
    const { units, scale } = value as Decimal;
    this.scalesUsed |= 1 << scale;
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

  override readBlock(rows: Int32Array, block: NumberBlock): void {
    const { scalesUsed } = this;
    if (scalesUsed > 0 && (scalesUsed & (scalesUsed - 1)) === 0 && isRun(rows)) {
      block.setCommonScale(31 - Math.clz32(scalesUsed));
      return block.copyRun(rows, this.units, this.scales);
    }
    block.commonScale = undefined;
    const { units, scales } = block;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      const scale = this.scales[row];
      units[at] = this.units[row];
      scales[at] = scale === 0 ? 0 : scale - 1;
      if (scale === 0) units[at] = NaN;
    }
  }

  override setParts(row: number, units: number, scale: number): boolean {
    this.units[row] = units;
    this.scales[row] = scale + 1;
    this.scalesUsed |= 1 << scale;
    return true;
  }

  override orderKeys(rows: Int32Array, keys: Float64Array): boolean {
    let widest = 0;
    for (let at = 0; at < rows.length; at++) widest = Math.max(widest, this.scales[rows[at]]);
    const factors = Float64Array.from({ length: widest + 1 }, (_, scale) => Number(`1e${widest - scale}`));

    for (let at = 0; at < rows.length; at++) {
      const scale = this.scales[rows[at]];
      keys[at] = this.units[rows[at]] * factors[scale];
      if (scale === 0) keys[at] = NaN;
      else if (!(Math.abs(keys[at]) < DISTINCT_AS_DOUBLE)) return false;
    }
    return true;
  }
}
