import type { Collation } from '../../values/collation';
import { naturalOrder, type Key, type Value } from '../../values/value-type';
import { grown, Vector } from './vector';
import { pulse } from '../pace';
import { BLOCK_ROWS } from '../row-list';
import { Dictionary } from './dictionary';
import { presort } from './presort';

/** So few are not worth room for every text's result. */
const FEW_READS = 32;
const UNKNOWN = -1;

/** String, Char and Guid, dictionary coded, so that work on a text is done once however often it occurs. */
export class TextVector extends Vector {
  /** Code 0 is null. */
  private codes = new Int32Array(0);
  private dictionary = new Dictionary();
  private texts = this.dictionary.texts;
  private keys: Key[] = [];
  private keysCollation: Collation | null = null;

  get bytes(): number {
    return this.codes.byteLength + this.dictionary.bytes;
  }

  get(row: number): string | null {
    return this.texts[this.codes[row]];
  }

  set(row: number, value: Value): void {
    if (value === null) this.codes[row] = 0;
    else this.setSlice(row, value as string, 0, (value as string).length);
  }

  /** Sets a row to a stretch of a longer text. */
  setSlice(row: number, source: string, start: number, end: number): void {
    this.codes[row] = this.dictionary.codeOf(source, start, end);
  }

  /** A small number that rows share exactly when their texts are identical. */
  codeAt(row: number): number {
    return this.codes[row];
  }

  /**
   * For a pass in blocks, during which nothing changes: gives each row the number of the first that had its text.
   * @param numberOf Is never negative.
   */
  oncePerText(numberOf: (row: number) => number): (rows: Int32Array) => Int32Array {
    const known = new Int32Array(this.codeCount).fill(UNKNOWN);
    const room = new Int32Array(BLOCK_ROWS);
    return (rows) => {
      const { codes } = this;
      const numbers = room.subarray(0, rows.length);
      lookUp(rows, codes, known, numbers);
      for (let at = numbers.indexOf(UNKNOWN); at >= 0; at = numbers.indexOf(UNKNOWN, at + 1)) {
        const code = codes[rows[at]];
        if (known[code] === UNKNOWN) known[code] = numberOf(rows[at]);
        numbers[at] = known[code];
      }
      return numbers;
    };
  }

  /** Enters a text, for `setCode`. */
  codeFor(text: string): number {
    return this.dictionary.codeOf(text, 0, text.length);
  }

  setCode(row: number, code: number): void {
    this.codes[row] = code;
  }

  get codeCount(): number {
    return this.texts.length;
  }

  /** For an empty vector that will get most of another's texts. A dictionary only grows, so both can use it. */
  shareTexts(other: TextVector): void {
    this.dictionary = other.dictionary;
    this.texts = other.texts;
  }

  reserve(capacity: number): void {
    this.codes = grown(this.codes, capacity);
  }

  override keyAt(row: number, collation: Collation): Key {
    return this.keysFor(collation)[this.codes[row]];
  }

  override orderKeys(rows: Int32Array, keys: Float64Array, collation: Collation): boolean {
    const texts = this.keysFor(collation) as string[];
    const ranks = new Float64Array(this.texts.length).fill(NaN);
    const used: number[] = [];
    for (let at = 0; at < rows.length; at++) {
      const code = this.codes[rows[at]];
      if (code !== 0 && ranks[code] !== 0) used.push(code);
      if (code !== 0) ranks[code] = 0;
    }
    const byCulture = this.type.name === 'String';
    const rough = new Int32Array(used);
    presort(rough, texts);
    rough.forEach((code, at) => (used[at] = code));
    used.sort((a, b) => {
      pulse();
      return byCulture ? collation.compareKeys(texts[a], texts[b]) : naturalOrder(texts[a], texts[b]);
    });
    for (let at = 1; at < used.length; at++) {
      ranks[used[at]] = ranks[used[at - 1]] + (texts[used[at]] === texts[used[at - 1]] ? 0 : 1);
    }

    for (let at = 0; at < rows.length; at++) keys[at] = ranks[this.codes[rows[at]]];
    return true;
  }

  /** Reads rows through `compute`, which past the first few runs once for each distinct text. */
  memoized<T>(compute: (text: string) => T): (row: number) => T | null {
    let results: (T | undefined)[] | undefined;
    let reads = 0;
    return (row) => {
      const code = this.codes[row];
      if (code === 0) return null;
      if (!results && ++reads < FEW_READS) return compute(this.texts[code] as string);
      return ((results ??= new Array<T | undefined>(this.texts.length))[code] ??= compute(this.texts[code] as string));
    };
  }

  private keysFor(collation: Collation): Key[] {
    if (this.keysCollation !== collation) {
      this.keys = [null];
      this.keysCollation = collation;
    }
    for (let code = this.keys.length; code < this.texts.length; code++) {
      this.keys.push(this.type.key(this.texts[code] as string, collation));
    }
    return this.keys;
  }
}

function lookUp(rows: Int32Array, codes: Int32Array, byCode: Int32Array, results: Int32Array): void {
  for (let at = 0; at < rows.length; at++) results[at] = byCode[codes[rows[at]]];
}
