import type { DataTable } from '../../model/data-table';
import { type DuplicateOptions, DuplicateSets } from '../../operations/parts/duplicate-sets';
import { columnsNamed, tableOfRows } from '../../operations/parts/result-table';
import { type Rows, tableOf } from '../../operations/parts/rows';
import { checkArguments } from '../../model/arguments/check-arguments';

/**
 * A new table with one row from each set of rows that are equal in some columns, or in all if none are named.
 * When whole rows are representatives, a row with a blank in a named column is equal to no other.
 * @param keep Whether to keep the first or the last whole row of each set, or only the named columns.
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
  const representatives = sets.representatives(keep === 'last' ? 'last' : 'first');
  const rows = sets.rows.filter((row, at) => row === representatives[at]);
  return tableOfRows(table, rows, isValueList && by.length > 0 ? columnsNamed(table, by) : undefined);
}

/**
 * A new table of the rows that equal another row in some columns, with each set together. A blank in a named column
 * matches nothing.
 * @example duplicates(customers, ['Email'])
 */
export function duplicates(source: Rows, by: readonly string[] = [], options: DuplicateOptions = {}): DataTable {
  checkArguments({ source, by, options }, 'rows', 'texts', 'object');
  return tableOfRows(tableOf(source), new DuplicateSets(source, by, options).repeatedRows());
}
