import { DataSet } from '../model/data-set';
import { Checkpoint } from './checkpoint';
import { designEffects } from './design-effects';
import type { Effect } from './effects';
import { effectsAfterDesign, effectsBeforeDesign } from './row-effects';

/** Does `work`, and gives what it did to the set. The caller supplies the transaction. */
export function recordEffects<T>(set: DataSet, work: () => T): { result: T; effects: Effect[] } {
  const before = new Checkpoint(set);
  let after: Checkpoint | undefined;
  try {
    const result = work();
    // A check may still mark rows, or refuse the step.
    set.workspace.derivations.settle();
    after = new Checkpoint(set);
    return { result, effects: [...effectsBetween(before, after)] };
  } finally {
    before.release();
    after?.release();
  }
}

/** The effects that make a checkpoint's set out of a new one. The set may go on changing while they are read. */
export function effectsFromNothing(checkpoint: Checkpoint): Generator<Effect> {
  return effectsBetween(new Checkpoint(new DataSet()), checkpoint);
}

function* effectsBetween(before: Checkpoint, after: Checkpoint): Generator<Effect> {
  for (const [id, table] of before.tables) yield* effectsBeforeDesign(table, after.tables.get(id));
  yield* designEffects(before.design, after.design);
  for (const [id, table] of after.tables) yield* effectsAfterDesign(before.tables.get(id), table);
}
