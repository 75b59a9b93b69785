import { FileFormatError } from '../../values/errors';
import { POWERS_OF_TEN } from '../../values/decimal';

const CHUNK_BYTES = 1 << 18;
/** More than the longest number, and than the overshoot of a copy in words. */
const SPARE_BYTES = 64;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const INT32_MAX = 2 ** 31 - 1;
const ENCODER = new TextEncoder();

/** Text that is written over and over, encoded once. */
export class Encoded {
  readonly length: number;
  /** Eight bytes each, the last one padded. No UTF-8 has the bits of a NaN, which copying might change. */
  readonly words: Float64Array;

  constructor(text: string) {
    const bytes = ENCODER.encode(requireWellFormed(text));
    const padded = new Uint8Array(Math.ceil(bytes.length / 8) * 8);
    padded.set(bytes);
    const view = new DataView(padded.buffer);
    this.length = bytes.length;
    this.words = Float64Array.from({ length: padded.length / 8 }, (_, at) => view.getFloat64(at * 8, true));
  }
}

/** Gathers UTF-8, several times quicker than joining strings and encoding those. */
export class Utf8Buffer {
  length = 0;
  private bytes = new Uint8Array(CHUNK_BYTES + (CHUNK_BYTES >> 3));
  private view = new DataView(this.bytes.buffer);

  get isFull(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  /** Hands over what has been written, and starts again. */
  take(): Uint8Array {
    const chunk = this.bytes.slice(0, this.length);
    this.length = 0;
    return chunk;
  }

  encoded({ words, length }: Encoded): void {
    this.makeRoom(length);
    const { view, length: start } = this;
    for (let at = 0; at < words.length; at++) view.setFloat64(start + at * 8, words[at], true);
    this.length += length;
  }

  byte(byte: number): void {
    this.makeRoom(1);
    this.bytes[this.length++] = byte;
  }

  text(text: string): void {
    this.makeRoom(text.length * 3);
    this.length += ENCODER.encodeInto(requireWellFormed(text), this.bytes.subarray(this.length)).written;
  }

  /** Writes text if all its characters are ASCII and marked in `allowed`, and otherwise nothing. */
  ascii(text: string, allowed: Uint8Array): boolean {
    this.makeRoom(text.length);
    const { bytes, length } = this;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= allowed.length || allowed[code] === 0) return false;
      bytes[length + at] = code;
    }
    this.length += text.length;
    return true;
  }

  /** A safe integer, with a point before its last `scale` digits. */
  numeral(units: number, scale: number): void {
    this.makeRoom(0);
    const { bytes } = this;
    if (units < 0) bytes[this.length++] = MINUS;
    let rest = Math.abs(units);
    let digits = scale + 1;
    while (rest >= POWERS_OF_TEN[digits]) digits++;
    let at = (this.length += digits + (scale > 0 ? 1 : 0));
    const point = scale > 0 ? at - scale : -1;
    for (; rest > INT32_MAX; digits--, rest = (rest - (rest % 10)) / 10) {
      bytes[--at] = ZERO + (rest % 10);
      if (at === point) bytes[--at] = POINT;
    }
    // In 32 bits, dividing is many times quicker.
    for (let small = rest | 0; digits > 0; digits--, small = (small / 10) | 0) {
      bytes[--at] = ZERO + (small % 10);
      if (at === point) bytes[--at] = POINT;
    }
  }

  private makeRoom(count: number): void {
    if (this.length + count + SPARE_BYTES <= this.bytes.length) return;
    const larger = new Uint8Array(this.length * 2 + count + SPARE_BYTES);
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}

export function requireWellFormed(text: string): string {
  if (text.isWellFormed()) return text;
  throw new FileFormatError('The data holds half of a surrogate pair, which this format cannot store.');
}
