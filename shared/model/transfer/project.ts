import { HashIndex } from '../../storage/indexes/hash-index';
import { ADDED } from '../../storage/row-state';
import type { DataColumn } from '../data-column';
import { DataTable } from '../data-table';
import { entryValue } from '../queries/select';
import { appendRows } from '../rows/bulk-load';
import { addColumns } from './build';
import { describeColumn } from './description';

/** A new table of some columns of some rows. With `distinct`, only the first of each set of equal rows is taken. */
export function projectTable(
  source: DataTable,
  entries: Int32Array,
  columns: readonly DataColumn[],
  distinct: boolean,
): DataTable {
  const table = new DataTable(source.name);
  if (source.caseSensitive) table.caseSensitive = true;
  const stores = addColumns(table, columns.map(describeColumn)).map(({ store }) => store);
  const { store } = table;
  const seen = distinct ? new HashIndex(stores, 'Current', store.collation, 0) : null;
  appendRows(table, ADDED, () => {
    for (const entry of entries) {
      const values = columns.map((column) => entryValue(column, entry));
      if (seen && seen.find(values.map((value, at) => stores[at].keyOf(value, store.collation))) >= 0) continue;
      const row = store.allocate();
      values.forEach((value, at) => stores[at].vector.set(row, value));
      seen?.add(row);
    }
  });
  return table;
}
