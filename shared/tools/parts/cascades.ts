import type { DataTable } from '../../model/data-table';
import { HAS_CURRENT } from '../../storage/row-state';
import { counted } from '../../values/wording';

/**
 * Runs a deletion, and describes the further rows that cascading delete rules removed with it.
 * @param chosen By table, how many rows the deletion itself is for.
 */
export function deleteReportingCascades(
  tables: readonly DataTable[],
  chosen: ReadonlyMap<DataTable, number>,
  deleteRows: () => void,
): { notes: string[]; losses: string[] } {
  const before = tables.map(({ store }) => store.count(HAS_CURRENT));
  deleteRows();
  const notes: string[] = [];
  const losses: string[] = [];
  tables.forEach((table, at) => {
    const further = before[at] - table.store.count(HAS_CURRENT) - (chosen.get(table) ?? 0);
    if (further <= 0) return;
    const rows = `${counted(further, 'row')} of ${table.name}`;
    notes.push(`With them go ${rows}.`);
    // A nested row is a part of its parent, as the items of a list in JSON are.
    if (!table.parentRelations.some(({ nested }) => nested)) losses.push(rows);
  });
  return { notes, losses };
}
