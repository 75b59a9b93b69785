import type { DataColumn } from '../model/data-column';
import type { DataTable } from '../model/data-table';
import { Grouping } from './parts/groups';
import { columnsNamed, tableOfRows } from './parts/result-table';
import { currentRows, type Rows, tableOf } from './parts/rows';
import { checkArguments } from '../model/check-arguments';

/** @internal */
export function keysOf(table: DataTable, by: readonly string[]): readonly DataColumn[] {
  return by.length > 0 ? columnsNamed(table, by) : table.columns.items;
}

/**
 * One row of each set that is equal in some columns, or in all if none are named.
 * @param keep The first or the last whole row, or only those columns.
 * @example distinct(orders, ['CustomerID'], 'last')
 */
export function distinct(
  source: Rows,
  by: readonly string[] = [],
  keep: 'first' | 'last' | 'columns' = 'first',
): DataTable {
  checkArguments({ source, by }, 'rows', 'texts');
  const table = tableOf(source);
  const [rows, keys] = [currentRows(source), keysOf(table, by)];
  if (keep === 'last') return tableOfRows(table, new Grouping(rows.reverse(), keys).firsts.toReversed());
  return tableOfRows(table, new Grouping(rows, keys).firsts, keep === 'columns' ? keys : undefined);
}

/**
 * The rows that are equal to another in some columns, each set together.
 * @example duplicates(customers, ['Email'])
 */
export function duplicates(source: Rows, by: readonly string[] = []): DataTable {
  checkArguments({ source, by }, 'rows', 'texts');
  const [table, rows] = [tableOf(source), currentRows(source)];
  const grouping = new Grouping(rows, keysOf(table, by));

  return tableOfRows(
    table,
    grouping.firsts.flatMap((_, group) =>
      grouping.membersOf(group).length > 1 ? Array.from(grouping.membersOf(group)) : [],
    ),
  );
}
