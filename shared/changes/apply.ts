import type { DataSet } from '../model/data-set';
import { applyDesignEffect } from './apply-design';
import { applyRowEffect } from './apply-rows';
import { Directory } from './directory';
import { type Effect, isRowEffect } from './effects';
import { StaleFormulas } from './stale-formulas';

/**
 * Does again what some effects tell of, wholly or not at all, and through the journal, so that it can be undone.
 * Nothing cascades and no rule is checked: the effects hold what came of those.
 * @param effects A list, or for a whole snapshot a stream, which is then never in memory at once.
 */
export function applyEffects(set: DataSet, effects: readonly Effect[] | Generator<Effect>): void {
  const { workspace } = set;
  workspace.atomically(() => {
    workspace.derivations.refreshValues();
    const directory = new Directory(set);
    const stale = new StaleFormulas(workspace, 'length' in effects && effects.every(isRowEffect));
    for (const effect of effects) {
      if (isRowEffect(effect)) applyRowEffect(effect, directory, stale);
      else applyDesignEffect(effect, directory, stale);
    }
    stale.recompute();
  });
}
