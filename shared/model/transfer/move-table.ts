import type { DataSet } from '../data-set';
import type { DataTable } from '../data-table';

/** Takes a table out of the set that it was read into, and puts it in another without copying its rows. */
export function moveTable(table: DataTable, target: DataSet): void {
  const { caseSensitive } = table.settings;
  table.dataSet?.tables.remove(table);
  table.settings.caseSensitive = caseSensitive;
  target.tables.add(table);
}
