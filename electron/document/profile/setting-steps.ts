import { isDeepStrictEqual } from 'node:util';
import type { DataSet } from '../../../shared/model/data-set';
import { perSchema } from '../../../shared/model/per-schema';
import { changedSettings, isSetting, type Setting, settingsOfSet } from '../../../shared/model/settings/setting-list';
import { describeSet } from '../../../shared/model/transfer/description';

const schemaOf = perSchema((set: DataSet) => {
  const design = describeSet(set);
  for (const owner of [design, ...design.tables, ...design.tables.flatMap(({ columns }) => columns)]) {
    const others = owner.properties?.filter(([property, text]) => !isSetting(property, text));
    Object.assign(owner, { properties: others ?? [] });
  }
  return { design, settings: settingsOfSet(set) };
});

/** Call this before a step, and its result after. That gives the changes of a step that changed only settings, and otherwise undefined. */
export function watchSettings(set: DataSet): () => Setting[] | undefined {
  const rowRevisions = (): number[] => set.tables.items.map(({ store }) => store.changes.revision);
  const before = schemaOf(set);
  const rowsBefore = rowRevisions();
  return () => {
    if (!isDeepStrictEqual(rowRevisions(), rowsBefore)) return undefined;
    const after = schemaOf(set);
    const changes = changedSettings(before.settings, after.settings);
    return changes.length > 0 && isDeepStrictEqual(before.design, after.design) ? changes : undefined;
  };
}
