import { floatKey } from '../../values/types/floats';
import type { Key, Value, ValueType } from '../../values/value-type';
import { grown, Vector } from './vector';
import type { NumberBlock } from './number-block';
import { isRun } from '../row-list';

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

  get bytes(): number {
    return this.present.byteLength + this.numbers.byteLength;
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

  override isNull(row: number): boolean {
    return !this.present[row];
  }

  override readBlock(rows: Int32Array, block: NumberBlock): void {
    block.setCommonScale(0);
    if (isRun(rows)) return block.copyRun(rows, this.numbers, this.present);
    const { present, numbers } = this;
    const { units } = block;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      units[at] = numbers[row];
      if (!present[row]) units[at] = NaN;
    }
  }

  override setParts(row: number, units: number): boolean {
    this.present[row] = 1;
    this.numbers[row] = units;
    return true;
  }

  override keyAt(row: number): Key {
    return this.present[row] ? floatKey(this.numbers[row]) : null;
  }

  override orderKeys(rows: Int32Array, keys: Float64Array): boolean {
    for (let at = 0; at < rows.length; at++) {
      keys[at] = this.numbers[rows[at]];
      if (!this.present[rows[at]]) keys[at] = NaN;
      else if (Number.isNaN(keys[at])) return false;
    }
    return true;
  }
}
