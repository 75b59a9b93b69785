import type { DataColumn } from '../model/data-column';
import type { DataTable } from '../model/data-table';
import { appendTo } from '../storage/lists';
import { pulse } from '../storage/pace';
import { Collation } from '../values/collation';
import { isNumeric } from '../values/value-type';
import { currentRows } from './parts/rows';

// Recognises exported pivot tables. A pivot table has a row for each value of a column, and so looks like that column's
// parent, but must not be suggested as one.

/** Half a cent, since an exported pivot table has rounded figures. */
const ROUNDING = 0.005;
const RELATIVE_ERROR = 1e-9;

/** Whether a table could be a summary: all that it has besides `key` is numbers. */
export function hasOnlyFigures(key: DataColumn): boolean {
  const figures = figuresBeside(key);
  return figures.length > 0 && figures.every(({ valueType }) => isNumeric(valueType));
}

/** Whether the figures beside `key` are just counts, sums or averages of the rows that have that key in `detail`. */
export function summarises(key: DataColumn, detail: DataColumn): boolean {
  const groups = rowsByValue(detail);
  const matches = Array.from(currentRows(key.table), (row) => ({ row, details: groups.get(textKey(key, row)) ?? [] }));
  // A row such as the grand total has no details.
  const lines = matches.filter(({ details }) => details.length > 0);
  if (lines.every(({ details }) => details.length === 1)) return false;

  const aggregates = aggregatesOf(
    detail.table,
    lines.map(({ details }) => details),
  );
  const isAggregate = (figures: readonly number[]): boolean =>
    aggregates.some((aggregate) => aggregate.every((value, at) => isClose(value, figures[at])));
  const columns = figuresBeside(key).map((column) => lines.map(({ row }) => numberAt(column, row) ?? 0));
  if (columns.every(isAggregate)) return true;
  // A cross table spreads one aggregate over its columns, and may end in their total.
  const across = (parts: readonly number[][]): number[] => lines.map((_, at) => sum(parts.map((column) => column[at])));
  const last = columns[columns.length - 1];
  return isAggregate(across(columns)) || (isAggregate(last) && isAggregate(across(columns.slice(0, -1))));
}

/** Each count, sum and average that the table offers, with a value for each group of rows. */
function aggregatesOf(table: DataTable, groups: readonly number[][]): number[][] {
  const aggregates = [groups.map(({ length }) => length)];
  for (const column of table.columns.items.filter(({ valueType }) => isNumeric(valueType))) {
    const values = groups.map((rows) => rows.flatMap((row) => numberAt(column, row) ?? []));
    aggregates.push(values.map(sum));
    // A price that each line copies from a price list is its own average, and that list is a true parent.
    const varies = values.some((group) => group.some((value) => value !== group[0]));
    if (varies) aggregates.push(values.map((group) => sum(group) / group.length));
  }
  return aggregates;
}

function figuresBeside(key: DataColumn): DataColumn[] {
  return key.table.columns.items.filter((column) => column !== key && !column.isComputed);
}

function rowsByValue(column: DataColumn): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const row of currentRows(column.table)) {
    if (column.store.vector.isNull(row)) continue;
    appendTo(groups, textKey(column, row), row);
  }
  return groups;
}

/** As text, because one file's codes may all look like numbers while another's do not. */
export function textKey({ store }: DataColumn, row: number): string {
  pulse();
  return String(store.vector.keyAt(row, Collation.IGNORE_CASE));
}

function numberAt({ store }: DataColumn, row: number): number | null {
  pulse();
  const value = store.vector.get(row);
  return value === null ? null : Number(value);
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function isClose(exact: number, shown: number): boolean {
  return Math.abs(exact - shown) <= ROUNDING + Math.abs(exact) * RELATIVE_ERROR;
}
