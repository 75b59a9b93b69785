import { grown } from './vectors/vector';

/** A list of row ids that takes single changes in place. */
export class SplicedList {
  private length: number;

  /** It takes the buffer over. */
  constructor(private buffer: Int32Array) {
    this.length = buffer.length;
  }

  /** Good until the next change. */
  get ids(): Int32Array {
    return this.buffer.subarray(0, this.length);
  }

  at(position: number): number {
    return this.buffer[position];
  }

  insert(position: number, id: number): void {
    if (this.length === this.buffer.length) this.buffer = grown(this.buffer, Math.ceil(this.length * 1.125) + 64);
    this.buffer.copyWithin(position + 1, position, this.length++)[position] = id;
  }

  remove(position: number): void {
    if (position === 0) this.buffer = this.buffer.subarray(1);
    else this.buffer.copyWithin(position, position + 1, this.length);
    this.length--;
  }
}
