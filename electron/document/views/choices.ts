import { cellTest } from '../../../shared/operations/parts/cell-test';
import { typedTexts } from '../../../shared/model/schema/column-spelling';
import { cellText, rowSummary } from '../../../shared/messages/row-text';
import type { DataColumn } from '../../../shared/model/data-column';
import type { DataRelation } from '../../../shared/model/data-relation';
import { HAS_CURRENT } from '../../../shared/storage/row-state';
import { sortRows } from '../../../shared/storage/sort-rows';
import { pulse } from '../../../shared/storage/pace';

const MOST_PARENTS = 100;
const MOST_VALUES = 500;

/** The first parent rows that have the text in any of their cells, for a foreign key to be chosen from. */
export function parentChoices(
  { parentTable, parentColumns }: DataRelation,
  search: string,
): { keys: (string | null)[]; summary: string }[] {
  const wanted = search.trim().toLowerCase();
  const tests = parentTable.columns.items.map((column) =>
    cellTest(column, (text) => text.toLowerCase().includes(wanted)),
  );
  const [named, others]: number[][] = [[], []];
  for (const row of parentTable.store.rowsIn(HAS_CURRENT)) {
    pulse(tests.length);
    if (named.length === MOST_PARENTS || others.length > MOST_PARENTS * 10) break;
    if (!wanted || tests.some((test) => test(row)))
      (rowSummary(parentTable, row).toLowerCase().includes(wanted) ? named : others).push(row);
  }
  return [...named, ...others].slice(0, MOST_PARENTS).map((row) => ({
    keys: parentColumns.map((column) => {
      const value = column.store.vector.get(row);
      return value === null ? null : typedTexts(column)(value);
    }),
    summary: rowSummary(parentTable, row),
  }));
}

/** A column's different values among some rows, in its own order, with how often each occurs. */
export function distinctValues(
  column: DataColumn,
  rows: Int32Array,
  search: string,
): { values: [string | null, number][]; isComplete: boolean } {
  const { vector } = column.store;
  const wanted = search.trim().toLowerCase();
  const found = new Map<string | null, { row: number; count: number }>();
  let isComplete = true;
  if (column.dataType !== 'Byte[]') {
    for (const row of rows) {
      pulse();
      const text = cellText(column, vector.get(row));
      const known = found.get(text);
      if (known) known.count++;
      else if (!(text ?? '').toLowerCase().includes(wanted)) continue;
      else if (found.size < MOST_VALUES) found.set(text, { row, count: 1 });
      else isComplete = false;
    }
  }
  const sorted = sortRows(
    Int32Array.from(found.values(), ({ row }) => row),
    [{ vector, descending: false }],
    column.table.store.collation,
  );
  const texts = Array.from(sorted, (row) => cellText(column, vector.get(row)));
  return { values: texts.map((text) => [text, found.get(text)?.count ?? 0]), isComplete };
}
