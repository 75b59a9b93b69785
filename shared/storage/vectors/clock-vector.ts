import type { Zone } from '../../values/time/clock';
import type { DateTime, DateTimeOffset } from '../../values/time/date-time';
import type { Value, ValueType } from '../../values/value-type';
import { grown, Vector } from './vector';
import type { NumberBlock } from './number-block';

type ClockClass = new (ms: number, subTicks: number, zone: Zone) => DateTime | DateTimeOffset;

const NO_ZONE = 0;
const ZULU = 1;
/** Added to an offset in minutes, which keeps it clear of the two codes above. */
const OFFSET_BIAS = 1000;

/** DateTime and DateTimeOffset. Sub-millisecond ticks and zones take room only once a value has them. */
export class ClockVector extends Vector {
  private present = new Uint8Array(0);
  private ms = new Float64Array(0);
  private subTicks: Uint16Array | null = null;
  private zones: Uint16Array | null = null;

  constructor(
    type: ValueType,
    private readonly valueClass: ClockClass,
  ) {
    super(type);
  }

  get bytes(): number {
    return [this.present, this.ms, this.subTicks, this.zones].reduce((sum, array) => sum + (array?.byteLength ?? 0), 0);
  }

  get(row: number): DateTime | DateTimeOffset | null {
    if (!this.present[row]) return null;
    const code = this.zones ? this.zones[row] : NO_ZONE;
    const zone = code === NO_ZONE ? null : code === ZULU ? 'Z' : code - OFFSET_BIAS;
    return new this.valueClass(this.ms[row], this.subTicks ? this.subTicks[row] : 0, zone);
  }

  set(row: number, value: Value): void {
    this.present[row] = value === null ? 0 : 1;
    if (value === null) return;
    const { ms, subTicks, zone } = value as DateTime;
    this.ms[row] = ms;
    if (subTicks !== 0) this.subTicks ??= new Uint16Array(this.ms.length);
    if (zone !== null) this.zones ??= new Uint16Array(this.ms.length);
    if (this.subTicks) this.subTicks[row] = subTicks;
    if (this.zones) this.zones[row] = zone === null ? NO_ZONE : zone === 'Z' ? ZULU : zone + OFFSET_BIAS;
  }

  reserve(capacity: number): void {
    this.present = grown(this.present, capacity);
    this.ms = grown(this.ms, capacity);
    this.subTicks &&= grown(this.subTicks, capacity);
    this.zones &&= grown(this.zones, capacity);
  }

  override isNull(row: number): boolean {
    return !this.present[row];
  }

  /** Only times with no zone and no ticks below a millisecond have a plain form. */
  override readBlock(rows: Int32Array, block: NumberBlock): void {
    block.setCommonScale(0);
    const { present, ms, subTicks, zones } = this;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      block.units[at] = ms[row];
      if (!present[row] || subTicks?.[row] || zones?.[row]) block.units[at] = NaN;
    }
  }

  override setParts(row: number, units: number): boolean {
    this.present[row] = 1;
    this.ms[row] = units;
    if (this.subTicks) this.subTicks[row] = 0;
    if (this.zones) this.zones[row] = NO_ZONE;
    return true;
  }

  override orderKeys(rows: Int32Array, keys: Float64Array): boolean {
    if (this.subTicks) return false;
    const byInstant = this.type.name === 'DateTimeOffset';

    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      keys[at] = this.ms[row];
      if (!this.present[row]) keys[at] = NaN;
      else if (byInstant) keys[at] = (this.get(row) as DateTimeOffset).utcMs;
    }
    return true;
  }
}
