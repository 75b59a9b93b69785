import type { DataColumn } from '../model/data-column';
import type { DataRow } from '../model/data-row';
import type { DataTable } from '../model/data-table';
import { sortRows } from '../storage/sort-rows';
import { ArgumentError, LimitError } from '../values/errors';
import { displayText, type Value } from '../values/value-type';
import { counted, quoted } from '../values/wording';
import { parseAggregate } from './parts/aggregate-text';
import { membersOf, numberGroups } from './parts/groups';
import {
  addFilledColumn,
  columnsNamed,
  currentRows,
  picked,
  type ResultColumn,
  resultTable,
} from './parts/result-table';

const MOST_PIVOT_VALUES = 1000;

/**
 * A row for each group, in the order of first appearance. With nothing to group by, one row for the whole table.
 * @param aggregates Such as `Sum(Age)`, `Count(*)` or `Avg(Price) AS Mean`.
 * @example group(people, ['LastName', 'FirstName'], ['Sum(Age)'])
 */
export function group(
  table: DataTable,
  by: readonly string[],
  aggregates: readonly string[],
  options: { pivot?: string } = {},
): DataTable {
  if (by.length + aggregates.length === 0) throw new ArgumentError('Choose columns to group by, or an aggregate.');
  const [rows, keys] = [currentRows(table), columnsNamed(table, by)];
  const grouping = numberGroups(rows, keys);
  const members = membersOf(rows, grouping);
  const summaries = aggregates.map((text) => parseAggregate(table, text));
  const columns =
    options.pivot === undefined
      ? summaries.map(({ name, type, of }): ResultColumn => ({ name, type, valueAt: (at) => of(members(at)) }))
      : pivoted(rows, keys, grouping.groupOf, table.columns.get(options.pivot), summaries);
  return resultTable(table, keys.length > 0 ? grouping.firsts.length : 1, [
    ...keys.map((key) => picked(key, grouping.firsts)),
    ...columns,
  ]);
}

/** A column for each aggregate of each of the pivot's values, in their sort order. */
function pivoted(
  rows: Int32Array,
  keys: DataColumn[],
  groupOf: Int32Array,
  pivot: DataColumn,
  summaries: ReturnType<typeof parseAggregate>[],
): ResultColumn[] {
  const across = numberGroups(rows, [pivot]);
  if (across.firsts.length > MOST_PIVOT_VALUES) {
    throw new LimitError(
      `${quoted(pivot.name)} has ${counted(across.firsts.length, 'value')}, and a pivot takes at most ${MOST_PIVOT_VALUES}.`,
    );
  }
  const cells = numberGroups(rows, [...keys, pivot]);
  const members = membersOf(rows, cells);
  const cellsUnder = new Map(across.firsts.map((first) => [first, new Map<number, number>()]));
  cells.groupOf.forEach((cell, at) => cellsUnder.get(across.firsts[across.groupOf[at]])?.set(groupOf[at], cell));
  const { vector } = pivot.store;
  const order = sortRows(Int32Array.from(across.firsts), [{ vector, descending: false }], pivot.table.store.collation);
  return Array.from(order).flatMap((first) => {
    const value = vector.get(first);
    const title = value === null ? 'null' : displayText(pivot.valueType, value);
    return summaries.map(({ name, type, of }) => ({
      name: summaries.length > 1 ? `${title} ${name}` : title,
      type,
      valueAt(at: number): Value {
        const cell = cellsUnder.get(first)?.get(at);
        return cell === undefined ? null : of(members(cell));
      },
    }));
  });
}

/**
 * Adds a column for each aggregate, with each row's group's value in it.
 * @example addGroupTotals(orders, ['CustomerID'], ['Sum(Total) AS CustomerTotal'])
 */
export function addGroupTotals(table: DataTable, by: readonly string[], aggregates: readonly string[]): DataColumn[] {
  const rows = currentRows(table);
  const grouping = numberGroups(rows, columnsNamed(table, by));
  const members = membersOf(rows, grouping);
  return table.workspace.atomically(() =>
    aggregates.map((text) => {
      const { name, type, of } = parseAggregate(table, text);
      const totals = grouping.firsts.map((_, at) => of(members(at)));
      return addFilledColumn(table, rows, { name, type, valueAt: (at) => totals[grouping.groupOf[at]] });
    }),
  );
}

/**
 * Reduces each group's rows to a value of your own.
 * @example fold(orders, ['CustomerID'], () => [], (ids, row) => [...ids, row.get('OrderID')])
 */
export function fold<T>(
  table: DataTable,
  by: readonly string[],
  start: () => T,
  step: (value: T, row: DataRow) => T,
): { key: Value[]; value: T }[] {
  const [rows, keys] = [currentRows(table), columnsNamed(table, by)];
  const { firsts, groupOf } = numberGroups(rows, keys);
  const folded = firsts.map((first) => ({ key: keys.map(({ store }) => store.vector.get(first)), value: start() }));
  groupOf.forEach((at, position) => (folded[at].value = step(folded[at].value, table.rowWithId(rows[position]))));
  return folded;
}
