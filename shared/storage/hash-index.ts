import type { Collation } from '../values/collation';
import type { Key } from '../values/value-type';
import type { ColumnStore } from './column-store';
import { hashKey } from './hash';
import type { StoredVersion } from './row-state';
import { grown } from './vectors/vector';

export const NOT_FOUND = -1;

/**
 * Finds rows by the values of some columns. Each distinct key has one slot of an open-addressed table,
 * and rows that share it form a linked list, so that no operation slows down with duplicates.
 * Rows are stored as their id plus one, which leaves zero for "none".
 */
export class HashIndex {
  /** How many rows share their key with an earlier one. */
  duplicates = 0;
  private slots: Int32Array;
  private keyCount = 0;
  private next = new Int32Array(0);
  private previous = new Int32Array(0);

  constructor(
    readonly columns: readonly ColumnStore[],
    readonly version: StoredVersion,
    private readonly collation: Collation,
    expectedKeys: number,
  ) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(expectedKeys * 2 + 8)));
  }

  /** Some row with these keys, or NOT_FOUND. */
  find(keys: readonly Key[]): number {
    let hash = 0;
    for (let at = 0; at < keys.length; at++) hash = hashKey(hash, keys[at]);
    const mask = this.slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const row = this.slots[slot] - 1;
      if (row === NOT_FOUND || this.hasKeys(row, keys)) return row;
    }
  }

  /** After `find`, the following row with the same keys, or NOT_FOUND. */
  following(row: number): number {
    return row < this.next.length ? this.next[row] - 1 : NOT_FOUND;
  }

  /** Every row with these keys, in no particular order. */
  findAll(keys: readonly Key[]): number[] {
    const rows: number[] = [];
    for (let row = this.find(keys); row !== NOT_FOUND; row = this.following(row)) rows.push(row);
    return rows.reverse();
  }

  add(row: number): void {
    const slot = this.slotOf(row);
    const head = this.slots[slot];
    this.slots[slot] = row + 1;
    if (head === 0) {
      if (++this.keyCount * 2 > this.slots.length) this.rehash();
      return;
    }
    const needed = Math.max(row + 1, head);
    if (needed > this.next.length) {
      this.next = grown(this.next, Math.ceil(needed * 1.5));
      this.previous = grown(this.previous, this.next.length);
    }
    this.next[row] = head;
    this.previous[head - 1] = row + 1;
    this.duplicates++;
  }

  /** A row with the same keys as this one, which is added if there is none. */
  findOrAdd(row: number): number {
    const found = this.slots[this.slotOf(row)] - 1;
    if (found === NOT_FOUND) this.add(row);
    return found === NOT_FOUND ? row : found;
  }

  /** Must be called while the row still has the values that it was added with. */
  remove(row: number): void {
    const next = this.next[row] ?? 0;
    const previous = this.previous[row] ?? 0;
    if (next === 0 && previous === 0) return this.vacate(this.slotOf(row));
    if (previous) this.next[previous - 1] = next;
    else this.slots[this.slotOf(row)] = next;
    if (next) this.previous[next - 1] = previous;
    this.next[row] = this.previous[row] = 0;
    this.duplicates--;
  }

  /** Closes the gap by moving back the entries that probed past it. */
  private vacate(slot: number): void {
    const mask = this.slots.length - 1;
    let gap = slot;
    for (let at = (gap + 1) & mask; this.slots[at] !== 0; at = (at + 1) & mask) {
      const home = this.hashOf(this.slots[at] - 1) & mask;
      if (((at - home) & mask) < ((at - gap) & mask)) continue;
      this.slots[gap] = this.slots[at];
      gap = at;
    }
    this.slots[gap] = 0;
    this.keyCount--;
  }

  private rehash(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 2);
    for (const entry of old) if (entry !== 0) this.slots[this.slotOf(entry - 1)] = entry;
  }

  /** The slot that holds the row's key, or the empty one where it belongs. */
  private slotOf(row: number): number {
    const mask = this.slots.length - 1;
    let slot = this.hashOf(row) & mask;
    while (this.slots[slot] !== 0 && !this.sameKeys(this.slots[slot] - 1, row)) slot = (slot + 1) & mask;
    return slot;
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
