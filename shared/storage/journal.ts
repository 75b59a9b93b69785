import { pulse } from './pace';

/** Exchanges a piece of state with the one that it had before. Called once it undoes; called again it redoes. */
export type Swap = () => void;

/** A closure with its context. */
const SWAP_BYTES = 150;

export interface Savepoint {
  readonly swaps: number;
  readonly cleanups: number;
  readonly bytes: number;
}

/** Records every change while a transaction runs, so that a failure or an undo can take all of them back. */
export class Journal {
  /** Is given the swaps of each outermost transaction that changed something, and about what memory they hold. */
  onCommit: ((swaps: Swap[], bytes: number) => void) | null = null;
  /** Are called after each outermost transaction that changed something, and after an undo or a redo. */
  readonly watchers = new Set<() => void>();
  /** How many outermost transactions have begun. */
  transactionCount = 0;
  private bytes = 0;
  private swaps: Swap[] = [];
  private cleanups: { after: number; run: () => void }[] = [];
  private depth = 0;

  get inTransaction(): boolean {
    return this.depth > 0;
  }

  /** Whether the transaction at hand has changed anything. */
  get hasChanges(): boolean {
    return this.swaps.length > 0;
  }

  /** Runs `work`, and takes back all that it did if it throws. Transactions nest. */
  transaction<T>(work: () => T): T {
    pulse();
    const savepoint = this.begin();
    let result: T;
    try {
      result = work();
    } catch (error) {
      this.rollBack(savepoint);
      throw error;
    }
    this.commit();
    return result;
  }

  /** Opens a transaction that spans several calls. It must end with `commit` or `rollBack`. */
  begin(): Savepoint {
    if (this.depth++ === 0) this.transactionCount++;
    return { swaps: this.swaps.length, cleanups: this.cleanups.length, bytes: this.bytes };
  }

  commit(): void {
    if (--this.depth > 0) return;
    this.cleanups.length = 0;
    if (this.swaps.length === 0) return;
    const { swaps, bytes } = this;
    this.swaps = [];
    this.bytes = 0;
    this.onCommit?.(swaps, bytes + swaps.length * SWAP_BYTES);
    this.tellWatchers();
  }

  tellWatchers(): void {
    if (this.watchers.size > 0) for (const watcher of [...this.watchers]) watcher();
  }

  rollBack(savepoint: Savepoint): void {
    while (this.swaps.length > savepoint.swaps || this.cleanups.length > savepoint.cleanups) {
      const cleanup = this.cleanups.length > savepoint.cleanups ? this.cleanups.at(-1) : undefined;
      if (cleanup && cleanup.after >= this.swaps.length) this.cleanups.pop()?.run();
      else this.swaps.pop()?.();
    }
    this.bytes = savepoint.bytes;
    this.depth--;
  }

  /** Makes a change by calling `swap`, and records it. */
  apply(swap: Swap): void {
    swap();
    if (this.depth > 0) this.swaps.push(swap);
  }

  /** Notes memory that only an undo of this transaction keeps alive. */
  holds(bytes: number): void {
    if (this.depth > 0) this.bytes += bytes;
  }

  /** Registers work for a failure only. An undo does not run it. */
  onFailure(run: () => void): void {
    if (this.depth > 0) this.cleanups.push({ after: this.swaps.length, run });
  }

  assign<T extends object, K extends keyof T>(target: T, key: K, value: T[K], changed?: () => void): void {
    if (Object.is(target[key], value)) return;
    let other = value;
    this.apply(() => {
      [target[key], other] = [other, target[key]];
      changed?.();
    });
  }

  /** Takes something out of a set that may hold too much, but never too little. */
  exclude<T>(set: Set<T>, item: T): void {
    let isOut = false;
    if (!set.has(item)) return;
    this.apply(() => {
      isOut = !isOut;
      if (isOut) set.delete(item);
      else set.add(item);
    });
  }

  /** Sets a map's entry, or deletes it for `undefined`. */
  assignEntry<K, V>(map: Map<K, V>, key: K, value: V | undefined, changed?: () => void): void {
    if (Object.is(map.get(key), value)) return;
    let other = value;
    this.apply(() => {
      other = exchangeEntry(map, key, other);
      changed?.();
    });
  }
}

interface Entries<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
  delete(key: K): unknown;
}

export function exchangeEntry<K, V>(map: Entries<K, V>, key: K, value: V | undefined): V | undefined {
  const previous = map.get(key);
  if (value === undefined) map.delete(key);
  else map.set(key, value);
  return previous;
}
