import type { Collation } from '../../values/collation';
import { naturalOrder, type Key, type Value } from '../../values/value-type';
import { grown, Vector } from './vector';

/** V8 copies shorter substrings; longer ones point into their source. */
const SHORTEST_SLICE = 13;

/** String, Char and Guid, dictionary coded, so that work on a text is done once however often it occurs. */
export class TextVector extends Vector {
  /** Code 0 is null. */
  private codes = new Int32Array(0);
  private readonly texts: (string | null)[] = [null];
  private readonly codeOfText = new Map<string, number>();
  private keys: Key[] = [];
  private keysCollation: Collation | null = null;

  get(row: number): string | null {
    return this.texts[this.codes[row]];
  }

  set(row: number, value: Value): void {
    this.codes[row] = value === null ? 0 : (this.codeOfText.get(value as string) ?? this.enter(value as string));
  }

  reserve(capacity: number): void {
    this.codes = grown(this.codes, capacity);
  }

  override keyAt(row: number, collation: Collation): Key {
    return this.keysFor(collation)[this.codes[row]];
  }

  override orderKeys(rows: Int32Array, collation: Collation): Float64Array {
    const keys = this.keysFor(collation) as string[];
    const ranks = new Float64Array(this.texts.length).fill(NaN);
    const used: number[] = [];
    for (const row of rows) {
      const code = this.codes[row];
      if (code !== 0 && ranks[code] !== 0) used.push(code);
      if (code !== 0) ranks[code] = 0;
    }
    const byCulture = this.type.name === 'String';
    used.sort((a, b) => (byCulture ? collation.compareKeys(keys[a], keys[b]) : naturalOrder(keys[a], keys[b])));
    for (let at = 1; at < used.length; at++) {
      ranks[used[at]] = ranks[used[at - 1]] + (keys[used[at]] === keys[used[at - 1]] ? 0 : 1);
    }
    const result = new Float64Array(rows.length);
    for (let at = 0; at < rows.length; at++) result[at] = ranks[this.codes[rows[at]]];
    return result;
  }

  /** Reads rows through `compute`, which runs once for each distinct text. */
  memoized<T>(compute: (text: string) => T): (row: number) => T | null {
    const results = new Array<T | undefined>(this.texts.length);
    return (row) => {
      const code = this.codes[row];
      return code === 0 ? null : (results[code] ??= compute(this.texts[code] as string));
    };
  }

  private enter(text: string): number {
    // A slice would keep the whole chunk of the file that it came from alive.
    const own = text.length < SHORTEST_SLICE ? text : ` ${text}`.slice(1);
    this.codeOfText.set(own, this.texts.length);
    return this.texts.push(own) - 1;
  }

  private keysFor(collation: Collation): Key[] {
    if (this.keysCollation !== collation) [this.keys, this.keysCollation] = [[null], collation];
    for (let code = this.keys.length; code < this.texts.length; code++) {
      this.keys.push(this.type.key(this.texts[code] as string, collation));
    }
    return this.keys;
  }
}
