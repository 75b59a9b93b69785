import type { Workspace } from './workspace';

/** Remembers what `compute` gives for an object until the schema of its workspace changes. */
export function perSchema<K extends { workspace: Workspace }, T>(compute: (owner: K) => T): (owner: K) => T {
  const cache = new WeakMap<K, { revision: number; value: T }>();
  return (owner) => {
    const revision = owner.workspace.schemaRevision;
    let entry = cache.get(owner);
    if (entry?.revision !== revision) {
      entry = { revision, value: compute(owner) };
      cache.set(owner, entry);
    }
    return entry.value;
  };
}
