import type { Swap } from '../storage/journal';
import { ArgumentError } from '../values/errors';
import type { DataSet } from './data-set';

interface Step {
  readonly label: string;
  readonly swaps: readonly Swap[];
}

/** About 150 bytes each. The latest step is kept whatever its size. */
const MOST_SWAPS = 4_000_000;

/**
 * Undo and redo for a data set. From its creation on, each change is one step.
 * @example
 * const history = new History(set);
 * history.run('Raise prices', () => { for (const row of products.rows) row.set('Price', 10); });
 * history.undo();
 */
export class History {
  private readonly done: Step[] = [];
  private undone: Step[] = [];
  private forgotten: object = {};
  private swapCount = 0;
  private label = '';

  constructor(private readonly set: DataSet) {
    const { journal } = set.workspace;
    if (journal.onCommit) throw new ArgumentError('This data set already has a History.');
    journal.onCommit = (swaps) => this.record(swaps);
  }

  /** The label of the step that `undo` would take back, or null if there is none. */
  get undoLabel(): string | null {
    return this.done.at(-1)?.label ?? null;
  }

  get redoLabel(): string | null {
    return this.undone.at(-1)?.label ?? null;
  }

  /** The same object whenever undo or redo returns to this state. Keep it at a save to know if there are changes since. */
  get state(): object {
    return this.done.at(-1) ?? this.forgotten;
  }

  /** Makes all that `work` does one named step. If it throws, nothing changes. */
  run<T>(label: string, work: () => T): T {
    const outer = this.label;
    this.label = label;
    try {
      return this.set.transaction(work);
    } finally {
      this.label = outer;
    }
  }

  /** Returns false if there was nothing to undo. Events are not raised. */
  undo(): boolean {
    return this.move(this.done, this.undone, (swaps) => swaps.toReversed());
  }

  redo(): boolean {
    return this.move(this.undone, this.done, (swaps) => swaps);
  }

  private move(from: Step[], to: Step[], ordered: (swaps: readonly Swap[]) => readonly Swap[]): boolean {
    if (this.set.workspace.journal.inTransaction) throw new ArgumentError('Undo and redo cannot run inside a change.');
    const step = from.pop();
    if (!step) return false;
    for (const swap of ordered(step.swaps)) swap();
    to.push(step);
    return true;
  }

  private record(swaps: Swap[]): void {
    for (const step of this.undone) this.swapCount -= step.swaps.length;
    this.undone = [];
    this.done.push({ label: this.label, swaps });
    this.swapCount += swaps.length;
    while (this.swapCount > MOST_SWAPS && this.done.length > 1) {
      const oldest = this.done.shift() as Step;
      this.swapCount -= oldest.swaps.length;
      this.forgotten = Object.assign(oldest, { swaps: [] });
    }
  }
}
