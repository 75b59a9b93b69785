import type { ColumnStore } from '../column-store';
import type { HashIndex } from './hash-index';
import { sameItems } from '../lists';
import { HAS_CURRENT, IN_TABLE, type StoredVersion } from '../row-state';

const NONE: readonly HashIndex[] = [];

/** A table's indexes. Each is built on first use, follows single changes, and is dropped by any too large to follow. */
export class IndexSet {
  private indexes: HashIndex[] = [];

  find(columns: readonly ColumnStore[], version: StoredVersion): HashIndex | undefined {
    for (const index of this.indexes) if (index.version === version && sameItems(index.columns, columns)) return index;
    return undefined;
  }

  add(index: HashIndex): void {
    this.indexes.push(index);
  }

  use(column: ColumnStore): boolean {
    return this.indexes.some(({ columns }) => columns.includes(column));
  }

  dropUsing(isGone: (column: ColumnStore) => boolean): void {
    this.indexes = this.indexes.filter(({ columns }) => !columns.some(isGone));
  }

  followState(row: number, from: number, to: number): void {
    for (const index of this.indexes) {
      const indexed = statesIndexed(index.version);
      if (from & indexed && !(to & indexed)) index.remove(row);
      else if (to & indexed && !(from & indexed)) index.add(row);
    }
  }

  /** Takes a row out of the indexes that use a column, and returns them for it to be added again. */
  leave(column: ColumnStore, row: number, state: number): readonly HashIndex[] {
    let left = NONE;
    for (const index of this.indexes) {
      if (!(state & statesIndexed(index.version)) || !index.columns.includes(column)) continue;
      index.remove(row);
      left = left === NONE ? [index] : [...left, index];
    }
    return left;
  }
}

export function statesIndexed(version: StoredVersion): number {
  return version === 'Current' ? HAS_CURRENT : IN_TABLE;
}
