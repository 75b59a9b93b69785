import type { DataColumn } from '../model/data-column';
import type { DataSet } from '../model/data-set';
import type { DataTable } from '../model/data-table';
import { HAS_CURRENT } from '../storage/row-state';
import { nestingOf } from './json/write-plain';
import { hiddenStateOf } from './sheets/hidden';

/** For a format of one table: the first that no workbook hid, unless that is only the envelope of a list, as in `{"data": […], "meta": {…}}`. */
export function mainTable(set: DataSet): DataTable | undefined {
  let table = set.tables.items.find((one) => !hiddenStateOf(one)) ?? set.tables.tryGet(0);
  while (table && rowCount(table) === 1) {
    const [longest] = table.childRelations
      .filter((relation) => nestingOf(relation.childTable) === relation)
      .map(({ childTable }) => childTable)
      .filter((child) => child !== table && rowCount(child) > 0)
      .sort((a, b) => rowCount(b) - rowCount(a));
    if (!longest) break;
    table = longest;
  }
  return table ?? undefined;
}

/** The hidden columns that only say that a table's rows are inside the one row of its envelope. */
export function envelopeKey(table: DataTable): readonly DataColumn[] {
  const nesting = nestingOf(table);
  return nesting && rowCount(nesting.parentTable) === 1 ? nesting.childColumns : [];
}

function rowCount({ store }: DataTable): number {
  return store.count(HAS_CURRENT);
}
