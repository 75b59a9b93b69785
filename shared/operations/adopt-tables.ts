import type { DataSet } from '../model/data-set';
import type { DataTable } from '../model/data-table';
import { moveTable } from '../model/transfer/move-table';
import { distinctNames } from '../values/names';

/** Moves all of one set's tables, with their relations, into another. A name that is taken gets a number. */
export function adoptTables(target: DataSet, source: DataSet): DataTable[] {
  const existing = target.tables.items.map(({ name }) => name);
  const names = distinctNames([...existing, ...source.tables.items.map(({ name }) => name)]).slice(existing.length);
  const tables = source.tables.items;
  tables.forEach((table, at) => {
    table.name = names[at];
  });
  return target.transaction(() => {
    if (!source.enforceConstraints) target.enforceConstraints = false;
    if (source.relations.count > 0 || tables.some((table) => !source.tables.canRemove(table))) {
      const taken = target.relations.items.map(({ name }) => name);
      const free = distinctNames([...taken, ...source.relations.items.map(({ name }) => name)]).slice(taken.length);
      source.relations.items.forEach((relation, at) => {
        relation.name = free[at];
      });
      // Related tables cannot leave their set one at a time, so they are copied.
      if (source.caseSensitive !== target.caseSensitive) {
        for (const table of tables) table.settings.caseSensitive ??= source.caseSensitive;
      }
      target.merge(source, { preserveChanges: true });
    } else {
      for (const table of tables) moveTable(table, target);
    }
    return names.map((name) => target.tables.get(name));
  });
}
