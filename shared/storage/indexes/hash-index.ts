import type { Collation } from '../../values/collation';
import type { Key } from '../../values/value-type';
import type { ColumnStore } from '../column-store';
import { hashKey, mix } from './hash';
import type { StoredVersion } from '../row-state';
import { grown } from '../vectors/vector';

export const NOT_FOUND = -1;

/** Enough for the distinct values of most foreign keys, however many rows share them. */
const FIRST_BUCKETS = 1 << 17;

/**
 * Finds rows by the values of some columns. Each distinct key has one row in a bucket's chain, and rows that
 * share it form a list behind that one, so that no operation slows down with duplicates.
 * Rows are stored as their id plus one, which leaves zero for "none".
 */
export class HashIndex {
  /** How many rows share their key with an earlier one. */
  duplicates = 0;
  /** Grows with every row that comes or goes. */
  revision = 0;
  private keyCount = 0;
  /** While all keys are whole numbers below the number of buckets, each has its own, and none need be compared. */
  private largestKey = 0;
  private bits: number;
  private buckets: Int32Array;
  /** These three arrays are by row, and take memory only once keys collide or repeat. */
  private nextKey = new Int32Array(0);
  private next = new Int32Array(0);
  private previous = new Int32Array(0);

  /** @param expectedIds Saves growing in steps. */
  constructor(
    readonly columns: readonly ColumnStore[],
    readonly version: StoredVersion,
    private readonly collation: Collation,
    private readonly expectedIds: number,
  ) {
    this.bits = Math.ceil(Math.log2(Math.min(Math.max(8, expectedIds), FIRST_BUCKETS)));
    this.buckets = new Int32Array(1 << this.bits);
  }

  /** Some row with these keys, or NOT_FOUND. */
  find(keys: readonly Key[]): number {
    if (this.largestKey < this.buckets.length) return isSmallWhole(keys[0]) ? linked(this.buckets, keys[0]) : NOT_FOUND;
    let hash = 0;
    for (let at = 0; at < keys.length; at++) hash = hashKey(hash, keys[at]);
    let row = this.buckets[this.bucketOf(hash)] - 1;
    while (row !== NOT_FOUND && !this.hasKeys(row, keys)) row = linked(this.nextKey, row);
    return row;
  }

  /** After `find`, the following row with the same keys, or NOT_FOUND. */
  following(row: number): number {
    return linked(this.next, row);
  }

  /** Every row with these keys, in no particular order. */
  findAll(keys: readonly Key[], most = Infinity): number[] {
    const rows: number[] = [];
    for (let row = this.find(keys); row !== NOT_FOUND && rows.length < most; row = this.following(row)) rows.push(row);
    return rows.reverse();
  }

  /** Whether one row for each distinct key passes a test. */
  everyKey(test: (row: number) => boolean): boolean {
    const { buckets, nextKey } = this;
    for (let bucket = 0; bucket < buckets.length; bucket++) {
      for (let row = buckets[bucket] - 1; row !== NOT_FOUND; row = linked(nextKey, row)) if (!test(row)) return false;
    }
    return true;
  }

  add(row: number): void {
    const key = this.largestKey === Infinity || this.columns.length > 1 ? null : this.keyAt(row, 0);
    this.largestKey = isSmallWhole(key) ? Math.max(this.largestKey, key) : Infinity;
    this.revision++;
    if (this.largestKey >= this.buckets.length && this.largestKey < this.expectedIds) this.rehash(this.largestKey + 1);
    const isDirect = this.largestKey < this.buckets.length;
    const bucket = isDirect ? (key as number) : this.bucketOf(this.hashOf(row));
    let before = NOT_FOUND;
    let head = this.buckets[bucket] - 1;
    for (; !isDirect && head !== NOT_FOUND && !this.sameKeys(head, row); head = linked(this.nextKey, head))
      before = head;
    this.replaceKeyRow(bucket, before, head, row);
    if (head === NOT_FOUND) {
      if (++this.keyCount > this.buckets.length) this.rehash(this.keyCount);
      return;
    }
    if (Math.max(row, head) >= this.next.length) {
      this.next = this.withRoom(this.next, Math.max(row, head));
      this.previous = grown(this.previous, this.next.length);
    }
    this.next[row] = head + 1;
    this.previous[head] = row + 1;
    this.duplicates++;
  }

  /** A row with the same keys as this one, which is added if there is none. */
  findOrAdd(row: number): number {
    let head = this.buckets[this.bucketOf(this.hashOf(row))] - 1;
    while (head !== NOT_FOUND && !this.sameKeys(head, row)) head = linked(this.nextKey, head);
    if (head === NOT_FOUND) this.add(row);
    return head === NOT_FOUND ? row : head;
  }

  /** Must be called while the row still has the values that it was added with. */
  remove(row: number): void {
    this.revision++;
    const next = linked(this.next, row);
    const previous = linked(this.previous, row);
    if (previous === NOT_FOUND) {
      const bucket = this.bucketOf(this.hashOf(row));
      let before = NOT_FOUND;
      for (let head = this.buckets[bucket] - 1; head !== row; head = linked(this.nextKey, head)) before = head;
      if (next === NOT_FOUND) {
        this.linkKey(bucket, before, linked(this.nextKey, row));
        this.keyCount--;
        return;
      }
      this.replaceKeyRow(bucket, before, row, next);
    } else this.next[previous] = next + 1;
    if (next !== NOT_FOUND) this.previous[next] = previous + 1;
    this.next[row] = this.previous[row] = 0;
    this.duplicates--;
  }

  /** Puts `row` in the place of `old` in a bucket's chain, or at its end. */
  private replaceKeyRow(bucket: number, before: number, old: number, row: number): void {
    this.linkKey(bucket, row, old === NOT_FOUND ? NOT_FOUND : linked(this.nextKey, old));
    this.linkKey(bucket, before, row);
  }

  /** Makes `row` follow `before` in a bucket's chain, or start it. */
  private linkKey(bucket: number, before: number, row: number): void {
    if (before === NOT_FOUND) this.buckets[bucket] = row + 1;
    else if (before < this.nextKey.length) this.nextKey[before] = row + 1;
    else if (row !== NOT_FOUND) (this.nextKey = this.withRoom(this.nextKey, before))[before] = row + 1;
  }

  private withRoom(links: Int32Array<ArrayBuffer>, row: number): Int32Array<ArrayBuffer> {
    return grown(links, row < this.expectedIds ? this.expectedIds : Math.ceil(row * 1.5) + 1);
  }

  private rehash(needed: number): void {
    const old = this.buckets;
    // Keys that have filled half the buckets are likely to be all different.
    this.bits = Math.ceil(Math.log2(this.keyCount * 2 > old.length ? Math.max(needed, this.expectedIds) : needed));
    this.buckets = new Int32Array(1 << this.bits);
    for (let at = 0; at < old.length; at++) {
      for (let row = old[at] - 1, following; row !== NOT_FOUND; row = following) {
        following = linked(this.nextKey, row);
        const bucket = this.bucketOf(this.hashOf(row));
        this.linkKey(bucket, row, this.buckets[bucket] - 1);
        this.buckets[bucket] = row + 1;
      }
    }
  }

  /** Keys that count upwards, as most do, get buckets side by side and never collide. */
  private bucketOf(hash: number): number {
    return (hash + mix(hash >>> this.bits)) & (this.buckets.length - 1);
  }

  private hashOf(row: number): number {
    let hash = 0;
    for (let at = 0; at < this.columns.length; at++) hash = hashKey(hash, this.keyAt(row, at));
    return hash;
  }

  private sameKeys(a: number, b: number): boolean {
    for (let at = 0; at < this.columns.length; at++) if (this.keyAt(a, at) !== this.keyAt(b, at)) return false;
    return true;
  }

  private hasKeys(row: number, keys: readonly Key[]): boolean {
    for (let at = 0; at < keys.length; at++) if (this.keyAt(row, at) !== keys[at]) return false;
    return true;
  }

  private keyAt(row: number, column: number): Key {
    return this.columns[column].keyAt(row, this.version, this.collation);
  }
}

function linked(links: Int32Array, row: number): number {
  return row < links.length ? links[row] - 1 : NOT_FOUND;
}

function isSmallWhole(key: Key): key is number {
  return typeof key === 'number' && (key | 0) === key && key >= 0;
}
