import type { Typing } from '../../values/reading/typing';
import type { ColumnFilter, View, ViewSettings } from '../messages/view';
import type { DataTable } from '../../model/data-table';
import { type Narrowing, TableQuery } from '../../model/queries/table-query';
import { namesBeside, readableColumn } from '../../model/showing/parent-columns';
import { Grouper } from '../../pages/summaries/grouper';
import { HAS_CURRENT } from '../../storage/row-state';
import { sortRows } from '../../storage/ordering/sort-rows';
import { compareValues } from '../../storage/vectors/vector';
import { type RowTest, rowTestOf } from './row-tests';

/** All of a view's settings as one query. "The top ten" are those among the rows that all else lets through. */
export function viewQuery(
  table: DataTable,
  settings: ViewSettings & Pick<View, 'parentColumns' | 'slices'>,
  typing: Typing,
  states: number,
  within?: Narrowing['within'],
): TableQuery {
  const sort = settings.sort.map(({ column: name, descending, isByName }) => {
    const column = readableColumn(table, name);
    return { column: (isByName && namesBeside(column)) || column, descending };
  });
  let test = rowTestOf(table, settings, typing);
  for (const slice of settings.slices ?? []) test = both(new Grouper(table, slice).testOf(slice), test);
  for (const filter of settings.columnFilters) {
    if (filter.kind !== 'top') continue;
    const rows = new TableQuery(table, settings.filter, [], states & HAS_CURRENT, 'Current', { within, test }).run();
    test = both(topTest(table, filter, rows), test);
  }
  return new TableQuery(table, settings.filter, sort, states, 'Current', { within, test });
}

function both(first: RowTest, second: RowTest | undefined): RowTest {
  return second ? (row): boolean => first(row) && second(row) : first;
}

/** Rows that tie with the last one are let through too, as in Excel. */
function topTest(
  table: DataTable,
  { column, count, isBottom }: ColumnFilter & { kind: 'top' },
  rows: Int32Array,
): RowTest {
  const { store } = readableColumn(table, column);
  const { collation } = table.store;
  const filled = rows.filter((row) => !store.vector.isNull(row));
  const last = sortRows(filled, [{ vector: store.vector, descending: !isBottom }], collation)
    .subarray(0, count)
    .at(-1);
  const limit = last === undefined ? null : store.vector.get(last);
  return (row) => {
    const value = store.vector.get(row);
    if (value === null || limit === null) return value !== null;
    return compareValues(store.vector.type, value, limit, collation) * (isBottom ? -1 : 1) >= 0;
  };
}
