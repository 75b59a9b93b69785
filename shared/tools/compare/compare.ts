import type { DataRow } from '../../model/data-row';
import type { DataTable } from '../../model/data-table';
import { namesOf } from '../../model/transfer/description';
import { ArgumentError } from '../../values/errors';
import { counted, quoted } from '../../values/wording';
import { Grouping } from '../../operations/parts/groups';
import { tryConvertExactly, rowFinder, sameValue } from '../../operations/parts/matching';
import { currentRows } from '../../operations/parts/rows';
import { checkArguments } from '../../model/arguments/check-arguments';
import { columnsNamed } from '../../operations/parts/result-table';
import { ignoredColumns, schemaDifferences, FIRST_AND_SECOND } from './schema-differences';

/** How `compare` pairs rows, and which columns it leaves out. */
export interface CompareOptions {
  /**
   * The columns to match rows by. The default is the primary key of either table. With no key, rows match only if all
   * their cells do.
   */
  key?: readonly string[];
  /** Columns whose differences do not count. */
  ignore?: readonly string[];
}

/** One row that differs between two tables. */
export interface Difference {
  /** An Added row is only in the second table, and a Removed one only in the first. */
  readonly kind: 'Added' | 'Removed' | 'Changed';
  /** The row in the first table, or null if it was Added. */
  readonly first: DataRow | null;
  /** The row in the second table, or null if it was Removed. */
  readonly second: DataRow | null;
  /** For a Changed row, the columns that differ, as the first table names them. */
  readonly columns: readonly string[];
}

/** The result of `compare`. */
export interface Comparison {
  /** The columns that rows were matched by. Empty if there was no key. */
  readonly key: readonly string[];
  /** The differing rows in the first table's order, with Added rows last. */
  readonly differences: readonly Difference[];
  /** How the columns and primary keys differ, as sentences. */
  readonly schemaDifferences: readonly string[];
  readonly warnings: readonly string[];
}

/**
 * Compares the current rows of two tables. Numbers are compared by value, and text letter for letter.
 * @example compare(yesterday, today, { key: ['Id'], ignore: ['UpdatedAt'] }).differences
 */
export function compare(first: DataTable, second: DataTable, options: CompareOptions = {}): Comparison {
  checkArguments({ first, second, options }, 'table', 'table', 'object');
  const { key, ignore = [] } = options;
  const ignored = ignoredColumns(first, second, ignore);
  const pairs = first.columns.items.flatMap((column) => {
    const other = second.columns.tryGet(column.name);
    return other && !ignored.has(column) ? [[column, other] as const] : [];
  });
  const named = key?.length ? key : namesOf(first.primaryKey.length > 0 ? first.primaryKey : second.primaryKey);
  const keyNames = named.length > 0 ? named : pairs.map(([{ name }]) => name);
  if (keyNames.length === 0)
    throw new ArgumentError(`${quoted(first.name)} and ${quoted(second.name)} have no column in common.`);
  const firstKeys = columnsNamed(first, keyNames);
  const secondKeys = columnsNamed(second, keyNames);
  const firstRows = currentRows(first);
  const secondRows = currentRows(second);

  // Rows that share a key are paired in their order, so each key is searched for only once.
  const grouping = new Grouping(firstRows, firstKeys);
  const find = rowFinder(secondKeys, secondRows, firstKeys);
  const waiting = grouping.firsts.map((row) => find(row).reverse());
  const repeats = Math.max(
    firstRows.length - grouping.firsts.length,
    secondRows.length - new Grouping(secondRows, secondKeys).firsts.length,
  );
  const isPaired = new Uint8Array(second.store.idCount);
  const differences: Difference[] = [];
  firstRows.forEach((row, at) => {
    const candidates = waiting[grouping.groupOf[at]];
    let other = candidates.pop();
    while (other !== undefined && isPaired[other]) other = candidates.pop();
    if (other === undefined) {
      differences.push({ kind: 'Removed', first: first.rowWithId(row), second: null, columns: [] });
      return;
    }
    isPaired[other] = 1;
    const columns = pairs
      .filter(([a, b]) => !sameValue(a, a.store.vector.get(row), tryConvertExactly(a, b, b.store.vector.get(other))))
      .map(([{ name }]) => name);
    if (columns.length > 0)
      differences.push({ kind: 'Changed', first: first.rowWithId(row), second: second.rowWithId(other), columns });
  });
  for (const row of secondRows)
    if (!isPaired[row]) differences.push({ kind: 'Added', first: null, second: second.rowWithId(row), columns: [] });

  const repeated =
    repeats > 0
      ? [`The key is not unique: it repeats in ${counted(repeats, 'row')}. Such rows are paired in their order.`]
      : [];
  return {
    key: named.map((name) => first.columns.get(name).name),
    differences,
    schemaDifferences: schemaDifferences(first, second, ignore, FIRST_AND_SECOND),
    warnings:
      named.length > 0 ? repeated : [`${first.name} has no key, so a changed row counts as one removed and one added.`],
  };
}
