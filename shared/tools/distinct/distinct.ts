import type { DataTable } from '../../model/data-table';
import { type DuplicateOptions, DuplicateSets } from '../../operations/parts/duplicate-sets';
import { columnsNamed, tableOfRows } from '../../operations/parts/result-table';
import { type Rows, tableOf } from '../../operations/parts/rows';
import { checkArguments } from '../../model/arguments/check-arguments';

/**
 * One row of each set that is equal in some columns, or in all if none are named.
 * A whole row with a blank in a named column is equal to no other.
 * @param keep The first or the last whole row, or only those columns.
 * @example distinct(orders, ['CustomerID'], 'last')
 */
export function distinct(
  source: Rows,
  by: readonly string[] = [],
  keep: 'first' | 'last' | 'columns' = 'first',
  options: DuplicateOptions = {},
): DataTable {
  checkArguments({ source, by, options }, 'rows', 'texts', 'object');
  const table = tableOf(source);
  const isValueList = keep === 'columns';
  // A list of values has the blank once, like any other value.
  const sets = new DuplicateSets(source, by, { matchBlanks: isValueList || options.matchBlanks });
  const kept = sets.keptRows(keep === 'last' ? 'last' : 'first');
  const rows = sets.rows.filter((row, at) => row === kept[at]);
  return tableOfRows(table, rows, isValueList && by.length > 0 ? columnsNamed(table, by) : undefined);
}

/**
 * The rows that are equal to another in some columns, each set together. A blank in a named column matches nothing.
 * @example duplicates(customers, ['Email'])
 */
export function duplicates(source: Rows, by: readonly string[] = [], options: DuplicateOptions = {}): DataTable {
  checkArguments({ source, by, options }, 'rows', 'texts', 'object');
  return tableOfRows(tableOf(source), new DuplicateSets(source, by, options).repeatedRows());
}
