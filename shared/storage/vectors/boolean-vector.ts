import type { Value } from '../../values/value-type';
import { grown, Vector } from './vector';

const VALUES = [null, false, true];

export class BooleanVector extends Vector {
  private codes = new Uint8Array(0);

  get bytes(): number {
    return this.codes.byteLength;
  }

  get(row: number): boolean | null {
    return VALUES[this.codes[row]];
  }

  set(row: number, value: Value): void {
    this.codes[row] = VALUES.indexOf(value as boolean | null);
  }

  reserve(capacity: number): void {
    this.codes = grown(this.codes, capacity);
  }

  override orderKeys(rows: Int32Array, keys: Float64Array): boolean {
    for (let at = 0; at < rows.length; at++) keys[at] = this.codes[rows[at]] || NaN;
    return true;
  }
}
