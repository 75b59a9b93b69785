import type { DataSet } from '../model/data-set';
import { applyEffects } from './apply';
import type { Effect } from './effects';
import { recordEffects } from './record';

/**
 * What several steps did as one: a cell that was edited twice is updated once, and a row or a column that came and went
 * is not mentioned.
 * @param set As it was before the first step. It is left as it is.
 */
export function compose(set: DataSet, steps: readonly (readonly Effect[])[]): Effect[] {
  return set.workspace.tentatively(() => recordEffects(set, () => applyEffects(set, steps.flat())).effects);
}
