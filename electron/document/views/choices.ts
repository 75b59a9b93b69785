import { labelColumns, labelText } from '../../../shared/model/showing/labels';
import { namesBeside } from '../../../shared/model/showing/parent-columns';
import type { DistinctValues, ParentChoice } from '../../../shared/protocol/requests';
import { searchTest } from '../../../shared/protocol/views/row-tests';
import { typedTexts } from '../../../shared/model/schema/column-spelling';
import { cellText, rowSummary } from '../../../shared/protocol/messages/row-text';
import type { ReadableColumn } from '../../../shared/model/showing/readable-column';
import type { DataRelation } from '../../../shared/model/data-relation';
import { HAS_CURRENT } from '../../../shared/storage/row-state';
import { sortRows } from '../../../shared/storage/ordering/sort-rows';
import { pulse } from '../../../shared/storage/pace';
import type { Typing } from '../../../shared/values/reading/typing';

const MOST_PARENTS = 100;
const MOST_VALUES = 500;

/** The first parent rows that have the words in their names, or else in any cell, for a foreign key to be chosen from. */
export function parentChoices(
  { parentTable, parentColumns }: DataRelation,
  search: string,
  typing: Typing,
  isByName = false,
): ParentChoice[] {
  const isMatch = searchTest(parentTable.columns.items, search, typing);
  const isNamed = searchTest([...parentColumns, ...labelColumns(parentTable)], search, typing);
  const named: number[] = [];
  const others: number[] = [];
  for (const row of parentTable.store.rowsIn(HAS_CURRENT)) {
    if (named.length === MOST_PARENTS || others.length > MOST_PARENTS * 10) break;
    if (isNamed(row)) named.push(row);
    else if (!isByName && isMatch(row)) others.push(row);
  }
  return [...named, ...others].slice(0, MOST_PARENTS).map((row) => ({
    keys: parentColumns.map((column) => {
      const value = column.store.vector.get(row);
      return value === null ? null : typedTexts(column, typing)(value);
    }),
    name: labelText(labelColumns(parentTable), row),
    summary: rowSummary(parentTable, row),
  }));
}

/** A column's different values among some rows, in its own order, with how often each occurs. */
export function distinctValues(column: ReadableColumn, rows: Int32Array, search: string): DistinctValues {
  const names = namesBeside(column)?.store.vector;
  const nameAt = (row: number): string | undefined => (names?.get(row) as string | null) ?? undefined;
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
      else if (wanted && !`${text ?? ''} ${nameAt(row) ?? ''}`.trimEnd().toLowerCase().includes(wanted)) continue;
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
  return { values: texts.map((text, at) => [text, found.get(text)?.count ?? 0, nameAt(sorted[at])]), isComplete };
}
