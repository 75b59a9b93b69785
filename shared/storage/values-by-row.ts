import type { Value, ValueType } from '../values/value-type';
import { createVector } from './vectors/create-vector';
import { grown, type Vector } from './vectors/vector';

/** Values for some of a table's rows. A Map serves while they are few. */
export interface ValuesByRow extends Iterable<[number, Value]> {
  readonly size: number;
  /** About how much memory it holds, if it is no Map. */
  readonly bytes?: number;
  keys(): Iterable<number>;
  has(row: number): boolean;
  get(row: number): Value | undefined;
  set(row: number, value: Value): unknown;
  delete(row: number): unknown;
}

/** For most of the rows. */
export class DenseValues implements ValuesByRow {
  size = 0;
  private readonly vector: Vector;
  private present: Uint8Array;

  constructor(type: ValueType, capacity: number) {
    this.vector = createVector(type, capacity);
    this.present = new Uint8Array(capacity);
  }

  get bytes(): number {
    return this.vector.bytes + this.present.length;
  }

  keys(): Int32Array {
    const rows = new Int32Array(this.size);
    for (let row = 0, at = 0; at < rows.length; row++) if (this.has(row)) rows[at++] = row;
    return rows;
  }

  has(row: number): boolean {
    return this.present[row] === 1;
  }

  get(row: number): Value | undefined {
    return this.has(row) ? this.vector.get(row) : undefined;
  }

  set(row: number, value: Value): void {
    if (row >= this.present.length) {
      this.vector.reserve(Math.ceil((row + 1) * 1.125));
      this.present = grown(this.present, Math.ceil((row + 1) * 1.125));
    }
    this.size += 1 - this.present[row];
    this.present[row] = 1;
    this.vector.set(row, value);
  }

  delete(row: number): void {
    if (!this.has(row)) return;
    this.size--;
    this.present[row] = 0;
  }

  *[Symbol.iterator](): Iterator<[number, Value]> {
    for (let row = 0; row < this.present.length; row++) if (this.has(row)) yield [row, this.vector.get(row)];
  }
}
