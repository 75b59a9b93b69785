import { isDeepStrictEqual } from 'node:util';
import { applyEffects } from '../../shared/changes/apply';
import { designOf } from '../../shared/changes/design';
import { designEffects } from '../../shared/changes/design-effects';
import type { DataSet } from '../../shared/model/data-set';
import { restoreId } from '../../shared/model/schema/ids';
import { DataError } from '../../shared/values/errors';
import type { Outline } from '../ipc/log-format';

// Until a large snapshot is whole, the files that the set was read from stand in for it.
// The outline tells whether reading them again gave the same set, and has the ids that the log's effects use.

export function outlineOf(set: DataSet): Outline {
  return { design: designOf(set), rowCounts: set.tables.items.map(({ store }) => store.idCount) };
}

/** Gives a set that has been read again the ids and the settings that it had. */
export function conformTo(outline: Outline, set: DataSet): void {
  if (!isDeepStrictEqual(shapeOf(outlineOf(set)), shapeOf(outline)))
    throw new DataError('The file that it was based on no longer gives the same tables.');
  for (const [position, { table: design, columns }] of outline.design.tables.entries()) {
    const table = set.tables.get(position);
    restoreId(table, design.id);
    for (const [ordinal, { id }] of columns.entries()) restoreId(table.columns.get(ordinal), id);
  }
  set.workspace.schemaChanged();
  applyEffects(set, designEffects(designOf(set), outline.design));
}

function shapeOf({ design, rowCounts }: Outline): object {
  const tables = design.tables.map(({ table, columns }) => ({
    name: table.name,
    columns: columns.map(({ name, type, expression }) => ({ name, type, expression })),
  }));
  return { tables, rowCounts };
}
