import type { DataColumn } from '../../model/data-column';
import type { DataRow } from '../../model/data-row';
import type { DataTable } from '../../model/data-table';
import { sortRows } from '../../storage/ordering/sort-rows';
import { ArgumentError, LimitError } from '../../values/errors';
import { displayText, type Value } from '../../values/value-type';
import { counted, quoted } from '../../values/wording';
import { byGroup, parseAggregate } from '../../operations/parts/aggregate-text';
import { Grouping } from '../../operations/parts/groups';
import {
  addFilledColumn,
  columnsNamed,
  columnFromRows,
  type ResultColumn,
  resultTable,
} from '../../operations/parts/result-table';
import { currentRows, type Rows, tableOf } from '../../operations/parts/rows';
import type { RowList } from '../../storage/row-list';
import { HAS_CURRENT } from '../../storage/row-state';
import { pulse } from '../../storage/pace';
import { checkArguments } from '../../model/arguments/check-arguments';

const MOST_PIVOT_VALUES = 1000;

/**
 * A new table with a row for each group, in order of first appearance. With no `by` columns, all rows are one group.
 * @param aggregates Such as `Sum(Age)`, `Count(*)` or `Avg(Price) AS Mean`.
 * @example group(people, ['LastName', 'FirstName'], ['Sum(Age)'])
 */
export function group(
  source: Rows,
  by: readonly string[],
  aggregates: readonly string[],
  options: { pivot?: string } = {},
): DataTable {
  checkArguments({ source, by, aggregates, options }, 'rows', 'texts', 'texts', 'object');
  if (by.length + aggregates.length === 0) throw new ArgumentError('Choose columns to group by, or an aggregate.');
  const table = tableOf(source);
  table.workspace.derivations.refreshValues();
  const rows = source === table ? table.store.scan(HAS_CURRENT) : currentRows(source);
  const keys = columnsNamed(table, by);
  const grouping = new Grouping(rows, keys);

  const parsed = aggregates.map((text) => parseAggregate(table, text));
  const columns =
    options.pivot === undefined
      ? parsed.map((aggregate): ResultColumn => ({ ...aggregate, valueAt: byGroup(aggregate, grouping) }))
      : pivoted(rows, keys, grouping.groupOf, table.columns.get(options.pivot), parsed);
  return resultTable(table, keys.length > 0 ? grouping.firsts.length : 1, [
    ...keys.map((key) => columnFromRows(key, grouping.firsts)),
    ...columns,
  ]);
}

/** A column for each aggregate of each of the pivot's values, in their sort order. */
function pivoted(
  rows: RowList,
  keys: DataColumn[],
  groupOf: Int32Array,
  pivot: DataColumn,
  parsed: ReturnType<typeof parseAggregate>[],
): ResultColumn[] {
  const across = new Grouping(rows, [pivot]);
  if (across.firsts.length > MOST_PIVOT_VALUES) {
    throw new LimitError(
      `${quoted(pivot.name)} has ${counted(across.firsts.length, 'value')}, and a pivot takes at most ${MOST_PIVOT_VALUES}.`,
    );
  }
  const cells = new Grouping(rows, [...keys, pivot]);
  const byCell = parsed.map((aggregate) => byGroup(aggregate, cells));
  const cellsUnder = new Map(across.firsts.map((first) => [first, new Map<number, number>()]));
  cells.groupOf.forEach((cell, at) => {
    pulse();
    cellsUnder.get(across.firsts[across.groupOf[at]])?.set(groupOf[at], cell);
  });
  const { vector } = pivot.store;
  const order = sortRows(Int32Array.from(across.firsts), [{ vector, descending: false }], pivot.table.store.collation);
  return Array.from(order).flatMap((first) => {
    const value = vector.get(first);
    const title = value === null ? 'null' : displayText(pivot.valueType, value) || '(empty)';
    return parsed.map(({ name, type }, place) => ({
      name: parsed.length > 1 ? `${title} ${name}` : title,
      type,
      valueAt(at: number): Value {
        const cell = cellsUnder.get(first)?.get(at);
        return cell === undefined ? null : byCell[place](cell);
      },
    }));
  });
}

/**
 * Adds a column for each aggregate, in which each row has the value for its group. Returns the new columns.
 * @example addGroupTotals(orders, ['CustomerID'], ['Sum(Total) AS CustomerTotal'])
 */
export function addGroupTotals(source: Rows, by: readonly string[], aggregates: readonly string[]): DataColumn[] {
  checkArguments({ source, by, aggregates }, 'rows', 'texts', 'texts');
  const table = tableOf(source);
  const rows = currentRows(source);
  const grouping = new Grouping(rows, columnsNamed(table, by));

  return table.workspace.atomically(() =>
    aggregates.map((text) => {
      const aggregate = parseAggregate(table, text);
      const totalOf = byGroup(aggregate, grouping);
      const totals = grouping.firsts.map((_, at) => totalOf(at));
      return addFilledColumn(table, rows, { ...aggregate, valueAt: (at) => totals[grouping.groupOf[at]] });
    }),
  );
}

/**
 * Reduces each group's rows to one value: `start` makes the initial value, and `step` adds a row to it.
 * @example fold(orders, ['CustomerID'], () => [], (ids, row) => [...ids, row.get('OrderID')])
 */
export function fold<T>(
  table: DataTable,
  by: readonly string[],
  start: () => T,
  step: (value: T, row: DataRow) => T,
): { key: Value[]; value: T }[] {
  checkArguments({ table, by, start, step }, 'table', 'texts', 'function', 'function');
  const rows = currentRows(table);
  const keys = columnsNamed(table, by);
  const { firsts, groupOf } = new Grouping(rows, keys);
  const folded = firsts.map((first) => ({ key: keys.map(({ store }) => store.vector.get(first)), value: start() }));
  groupOf.forEach((at, position) => {
    folded[at].value = step(folded[at].value, table.rowWithId(rows[position]));
  });
  return folded;
}
