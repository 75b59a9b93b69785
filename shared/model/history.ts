import type { Swap } from '../storage/journal';
import { ArgumentError } from '../values/errors';
import { requireFunction, requireInstance } from '../values/arguments';
import { DataSet } from './data-set';
import { reach } from '../storage/pace';
import { LIMITS } from '../values/limits';

interface Step {
  readonly label: string;
  readonly swaps: readonly Swap[];
  readonly bytes: number;
}

/**
 * Undo and redo for a data set. From its creation on, each change is one step.
 * @example
 * const history = new History(set);
 * history.run('Raise prices', () => { for (const row of products.rows) row.set('Price', 10); });
 * history.undo();
 */
export class History {
  /** @internal */
  mostBytes: number = LIMITS.undoBytes;
  private done: Step[] = [];
  private undone: Step[] = [];
  private forgotten: object = {};
  private bytes = 0;
  private label = '';

  constructor(private readonly set: DataSet) {
    const { journal } = requireInstance(set, DataSet, 'DataSet').workspace;
    if (journal.onCommit) throw new ArgumentError('This data set already has a History.');
    journal.onCommit = (swaps, bytes) => this.record(swaps, bytes);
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
    requireFunction(work, 'The work');
    const outer = this.label;
    this.label = label;
    try {
      return this.set.transaction(() => {
        // First, so that what the work reads does not depend on when the last change was.
        this.set.workspace.derivations.followClock();
        return work();
      });
    } finally {
      this.label = outer;
    }
  }

  /** Returns false if there was nothing to undo. Of the events, only a view's `listChanged` is raised. */
  undo(): boolean {
    return this.move(this.done, this.undone, (swaps) => swaps.toReversed());
  }

  redo(): boolean {
    return this.move(this.undone, this.done, (swaps) => swaps);
  }

  /** @internal Forgets every step. */
  clear(): void {
    this.done = [];
    this.undone = [];
    this.forgotten = {};
    this.bytes = 0;
  }

  private move(from: Step[], to: Step[], ordered: (swaps: readonly Swap[]) => readonly Swap[]): boolean {
    if (this.set.workspace.journal.inTransaction) throw new ArgumentError('Undo and redo cannot run inside a change.');
    const step = from.at(-1);
    if (!step) return false;
    runAll(ordered(step.swaps));
    to.push(step);
    from.pop();
    this.set.workspace.journal.tellWatchers();
    return true;
  }

  /** The oldest steps are forgotten past the limit. The latest is kept whatever its size. */
  private record(swaps: Swap[], bytes: number): void {
    for (const step of this.undone) this.bytes -= step.bytes;
    this.undone = [];
    this.done.push({ label: this.label, swaps, bytes });
    this.bytes += bytes;
    while (this.bytes > this.mostBytes && this.done.length > 1) {
      const oldest = this.done.shift() as Step;
      this.bytes -= oldest.bytes;
      this.forgotten = Object.assign(oldest, { swaps: [] });
    }
  }
}

/** If it is stopped on the way, it goes back to where it began. */
function runAll(swaps: readonly Swap[]): void {
  let done = 0;
  try {
    for (; done < swaps.length; done++) {
      reach(done, swaps.length);
      swaps[done]();
    }
  } catch (error) {
    while (done > 0) swaps[--done]();
    throw error;
  }
}
