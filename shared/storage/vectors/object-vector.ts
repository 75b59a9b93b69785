import type { Value } from '../../values/value-type';
import { bytesOfValue, Vector } from './vector';

/** Values that are objects of their own: bytes, and whatever an Object column is given. */
export class ObjectVector extends Vector {
  private readonly values: Value[] = [];

  get bytes(): number {
    return this.values.reduce<number>((sum, value) => sum + bytesOfValue(value), 0);
  }

  get(row: number): Value {
    return this.values[row] ?? null;
  }

  set(row: number, value: Value): void {
    this.values[row] = value;
  }

  reserve(capacity: number): void {
    if (capacity > this.values.length) this.values.length = capacity;
  }
}
