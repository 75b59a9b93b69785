import { mix } from '../../storage/indexes/hash';
import { pulse } from '../../storage/pace';
import { editDistance } from '../../values/edit-distance';
import { LimitError } from '../../values/errors';
import { counted } from '../../values/wording';

const MOST_LETTERS = 40_000_000;
/** Longer texts are prose, and are not searched. */
const LONGEST_TEXT = 200;
const BASE = 1_000_003;

/**
 * Finds keys that are one typo apart, without comparing all pairs: two such keys become equal when each loses at
 * most one letter. What follows a key's tab must be the same in both.
 */
export class TypoIndex<Item extends { readonly key: string }> {
  private readonly items: Item[] = [];
  /** An open-addressed table of hashes, and of their items' places plus one. A Map could not hold so many. */
  private readonly hashes: Int32Array;
  private readonly places: Int32Array;

  /** @param keys Every key that may be added later, to size the table. */
  constructor(keys: readonly string[]) {
    const letters = keys.reduce((sum, key) => sum + (key.length > LONGEST_TEXT ? 0 : key.indexOf('\t') + 1), 0);
    if (letters > MOST_LETTERS)
      throw new LimitError(
        `The different values have ${counted(letters, 'letter')}, and typos are looked for in at most ${counted(MOST_LETTERS, 'letter')}. Filter the rows, or leave typos out.`,
      );
    this.hashes = new Int32Array(Math.ceil(letters * 1.5) + 1);
    this.places = new Int32Array(this.hashes.length);
  }

  /**
   * Returns the first item that is one typo from the given item. If there is none, adds the given item and returns it.
   */
  findOrAdd(item: Item): Item {
    if (item.key.length > LONGEST_TEXT) return item;
    pulse(item.key.length);
    const { hashes, places, items } = this;
    const variants = shortenedHashes(item.key);
    let best = Infinity;
    for (const hash of variants) {
      for (let slot = this.slotOf(hash); places[slot] > 0; slot = (slot + 1) % places.length) {
        const place = places[slot] - 1;
        if (hashes[slot] === hash && place < best && isTypoOf(item.key, items[place].key)) best = place;
      }
    }
    if (best < Infinity) return items[best];
    items.push(item);
    for (const hash of variants) {
      let slot = this.slotOf(hash);
      while (places[slot] > 0) slot = (slot + 1) % places.length;
      hashes[slot] = hash;
      places[slot] = items.length;
    }
    return item;
  }

  private slotOf(hash: number): number {
    return (mix(hash) >>> 0) % this.places.length;
  }
}

function isTypoOf(a: string, b: string): boolean {
  const [lettersOfA, restOfA] = a.split('\t');
  const [lettersOfB, restOfB] = b.split('\t');
  // Keys that differ in a word of one or two letters, such as Group A and Group B, are not typos.
  const labelsOf = (letters: string): string => letters.match(/(?<!\S)\S{1,2}(?!\S)/g)?.join() ?? '';
  return (
    restOfA === restOfB && editDistance(lettersOfA, lettersOfB) === 1 && labelsOf(lettersOfA) === labelsOf(lettersOfB)
  );
}

/** The hashes of a key, and of each text that it becomes by losing one letter before its tab. */
function shortenedHashes(key: string): number[] {
  const prefixes = [0];
  for (let at = 0; at < key.length; at++) prefixes.push((Math.imul(prefixes[at], BASE) + key.charCodeAt(at)) | 0);
  const hashes = [prefixes[key.length]];
  const end = key.indexOf('\t');
  for (let at = key.length - 1, suffix = 0, power = 1; at >= 0; at--) {
    if (at < end && key[at] !== key[at + 1]) hashes.push((Math.imul(prefixes[at], power) + suffix) | 0);
    suffix = (suffix + Math.imul(key.charCodeAt(at), power)) | 0;
    power = Math.imul(power, BASE);
  }
  return hashes;
}
