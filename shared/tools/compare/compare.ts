import type { DataColumn } from '../../model/data-column';
import type { DataRow } from '../../model/data-row';
import type { DataTable } from '../../model/data-table';
import { namesOf } from '../../model/transfer/description';
import { ArgumentError } from '../../values/errors';
import { counted, quoted } from '../../values/wording';
import { Grouping } from '../../operations/parts/groups';
import { heldBy, rowFinder, sameValue } from '../../operations/parts/matching';
import { currentRows } from '../../operations/parts/rows';
import { checkArguments } from '../../model/arguments/check-arguments';

export interface CompareOptions {
  /** The primary key of either table unless given. With none at all, rows match only as wholes. */
  key?: readonly string[];
  ignore?: readonly string[];
}

export interface Difference {
  /** An Added row is only in the second table, and a Removed one only in the first. */
  readonly kind: 'Added' | 'Removed' | 'Changed';
  readonly first: DataRow | null;
  readonly second: DataRow | null;
  /** For a Changed row, the columns that differ, as the first table names them. */
  readonly columns: readonly string[];
}

export interface Comparison {
  readonly key: readonly string[];
  /** In the first table's order, with Added rows last. */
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
  const ignored = new Set(
    ignore.flatMap((name) => [first.columns.tryGet(name) ?? second.columns.get(name), second.columns.tryGet(name)]),
  );
  const pairs = first.columns.items.flatMap((column) => {
    const other = second.columns.tryGet(column.name);
    return other && !ignored.has(column) ? [[column, other] as const] : [];
  });
  const named = key?.length ? key : namesOf(first.primaryKey.length > 0 ? first.primaryKey : second.primaryKey);
  const keyNames = named.length > 0 ? named : pairs.map(([{ name }]) => name);
  if (keyNames.length === 0)
    throw new ArgumentError(`${quoted(first.name)} and ${quoted(second.name)} have no column in common.`);
  const [firstKeys, secondKeys] = [first, second].map((table) => keyNames.map((name) => table.columns.get(name)));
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
      .filter(([a, b]) => !sameValue(a, a.store.vector.get(row), heldBy(a, b, b.store.vector.get(other))))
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
    schemaDifferences: schemaDifferences(first, second, (column) => !ignored.has(column)),
    warnings:
      named.length > 0 ? repeated : [`${first.name} has no key, so a changed row counts as one removed and one added.`],
  };
}

function schemaDifferences(first: DataTable, second: DataTable, counts: (column: DataColumn) => boolean): string[] {
  const [keyOfFirst, keyOfSecond] = [first, second].map(({ primaryKey }) => namesOf(primaryKey).join(', '));
  const keysDiffer = keyOfFirst && keyOfSecond && keyOfFirst.toLowerCase() !== keyOfSecond.toLowerCase();
  return [
    ...first.columns.items.filter(counts).flatMap(({ name, dataType }) => {
      const other = second.columns.tryGet(name);
      if (!other) return `The column ${name} is only in the first table.`;
      return other.dataType === dataType
        ? []
        : `The column ${name} is ${dataType} in the first table and ${other.dataType} in the second.`;
    }),
    ...second.columns.items
      .filter((column) => counts(column) && !first.columns.tryGet(column.name))
      .map(({ name }) => `The column ${name} is only in the second table.`),
    ...(keysDiffer ? [`The primary key is ${keyOfFirst} in the first table and ${keyOfSecond} in the second.`] : []),
  ];
}
