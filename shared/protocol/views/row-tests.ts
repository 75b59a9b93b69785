import { cellTest } from '../../operations/parts/cell-test';
import { textReader } from '../../values/reading/typed-text';
import type { Typing } from '../../values/reading/typing';
import { cellText } from '../messages/row-text';
import type { ColumnFilter, RowChoice, ViewSettings } from '../messages/view';
import type { ReadableColumn } from '../../model/showing/readable-column';
import type { DataTable } from '../../model/data-table';
import { destinationOf } from '../../model/schema/column-spelling';
import { readableColumn, withNames } from '../../model/showing/parent-columns';
import { searchWords } from './search-words';
import { findViolations } from '../../model/violations';
import { ADDED, CHANGED, DELETED, HAS_CURRENT, IN_TABLE, MODIFIED, UNCHANGED } from '../../storage/row-state';
import { MS_PER_DAY } from '../../values/time/clock';
import type { DateTime } from '../../values/time/date-time';
import { DOUBLE } from '../../values/types/floats';
import { DECIMAL } from '../../values/types/decimal';
import type { Present } from '../../values/value-type';

export type RowTest = (row: number) => boolean;

export const STATES_SHOWN: Record<RowChoice, number> = {
  current: HAS_CURRENT,
  all: IN_TABLE,
  changed: CHANGED,
  Added: ADDED,
  Modified: MODIFIED,
  Deleted: DELETED,
  Unchanged: UNCHANGED,
  problems: IN_TABLE,
};

const NUMBER = String.raw`(-?\d+(?:\.\d+)?)`;
const SPAN = new RegExp(String.raw`^${NUMBER}\s*(?:-|–|—|\.\.+|to)\s*${NUMBER}`, 'i');
const OPEN_SPAN = new RegExp(String.raw`^(<=?|>=?|≤|≥)?\s*${NUMBER}\s*(\+)?$`);

/** A view's search, column filters and choice of rows as one test. None of them is ever read as an expression. */
export function rowTestOf(
  table: DataTable,
  {
    search,
    columnFilters,
    shows,
    parentColumns = [],
  }: Omit<ViewSettings, 'filter' | 'sort'> & { parentColumns?: readonly string[] },
  typing: Typing,
): RowTest | undefined {
  const tests = columnFilters.flatMap((filter) =>
    filter.kind === 'top' ? [] : columnTest(readableColumn(table, filter.column), filter, typing),
  );
  if (search.trim())
    tests.push(
      searchTest(
        [...withNames(table.columns.items), ...parentColumns.map((name) => readableColumn(table, name))],
        search,
        typing,
      ),
    );
  if (shows === 'problems') {
    const mayViolate = (row: number): boolean =>
      !table.workspace.enforceConstraints && (table.store.stateOf(row) & HAS_CURRENT) !== 0;
    tests.push((row) => table.errors.has(row) || (mayViolate(row) && findViolations(table, [row]).length > 0));
  }
  return tests.length > 0 ? (row) => tests.every((test) => test(row)) : undefined;
}

export function searchTest(columns: readonly ReadableColumn[], search: string, typing: Typing): RowTest {
  const words = searchWords(search).map((word) =>
    columns
      .filter(({ valueType }) => valueType.family !== 'integer' || /^[\d-]+$/.test(word))
      .map((column) => cellTest(column, (text) => text.toLowerCase().includes(word), typing)),
  );
  return (row) => words.every((cells) => cells.some((test) => test(row)));
}

function columnTest(column: ReadableColumn, filter: Exclude<ColumnFilter, { kind: 'top' }>, typing: Typing): RowTest {
  if (filter.kind === 'range') return rangeTest(column, filter.from, filter.to, typing);
  if (filter.kind === 'covers') {
    const number = Number(textReader({ type: DOUBLE, neighbours: () => [] }, typing)(filter.number) ?? NaN);
    return cellTest(column, (text) => covers(text.trim(), number), {});
  }
  if (filter.kind === 'values') {
    const values = new Set(filter.values);
    return (row) => values.has(cellText(column, column.store.vector.get(row))) !== filter.excludes;
  }
  const wanted = filter.text.toLowerCase();
  const method = (
    { contains: 'includes', lacks: 'includes', starts: 'startsWith', ends: 'endsWith', equals: undefined } as const
  )[filter.match];
  const isMatch = (text: string): boolean =>
    method ? text.toLowerCase()[method](wanted) : text.toLowerCase() === wanted;
  const cells = withNames([column]).map((one) => cellTest(one, isMatch, typing));
  const matches: RowTest = (row) => cells.some((test) => test(row));
  return filter.match === 'lacks' ? (row) => !matches(row) : matches;
}

/** Both ends count. An end that is a bare date includes the whole of that day. */
function rangeTest(column: ReadableColumn, from: string, to: string, typing: Typing): RowTest {
  const { valueType, store, table } = column;
  const isWhole = valueType.family === 'integer';
  const bound = (text: string): Present | null =>
    text.trim() === ''
      ? null
      : textReader({ ...destinationOf(column, () => [from, to]), type: isWhole ? DECIMAL : valueType }, typing)(text);
  const compare = (value: Present, limit: Present): number =>
    isWhole
      ? DECIMAL.convert(value, valueType).compare(limit as never)
      : valueType.compare(value, limit, table.store.collation);
  const low = bound(from);
  const high = bound(to);
  const dayEnd =
    high !== null && valueType.name.startsWith('DateTime') && !to.includes(':')
      ? (high as DateTime).ms + MS_PER_DAY
      : undefined;
  return (row) => {
    const value = store.vector.get(row);
    if (value === null || (low !== null && compare(value, low) < 0)) return false;
    return dayEnd === undefined ? high === null || compare(value, high) <= 0 : (value as DateTime).ms < dayEnd;
  };
}

/** Whether text like `0-18`, `65+` or `<5` takes in a number. */
export function covers(text: string, number: number): boolean {
  const span = SPAN.exec(text);
  if (span) return number >= Number(span[1]) && number <= Number(span[2]);
  const [, sign = '', digits, plus] = OPEN_SPAN.exec(text) ?? [];
  const limit = Number(digits);
  if (number === limit) return sign !== '<' && sign !== '>';
  return number > limit ? plus !== undefined || /[>≥]/.test(sign) : number < limit && /[<≤]/.test(sign);
}
