import { quoteLikePattern, quoteName, quoteValue } from '../../expression/syntax/quoting';
import type { Typing } from '../../values/reading/typing';
import type { ColumnFilter, View, ViewSettings } from '../messages/view';
import type { DataColumn } from '../../model/data-column';
import type { DataTable } from '../../model/data-table';
import { destinationOf } from '../../model/schema/column-spelling';
import { currentRows } from '../../operations/parts/rows';
import { HAS_CURRENT } from '../../storage/row-state';
import { DataError } from '../../values/errors';
import { textReader } from '../../values/reading/typed-text';
import { STATES_SHOWN } from './row-tests';
import { viewQuery } from './view-query';

/** What picks a view's rows. */
export type Narrowing = Partial<Omit<ViewSettings, 'sort'> & Pick<View, 'parentColumns'>>;

const LIKE = {
  contains: 'contains',
  lacks: 'contains',
  equals: 'equals',
  starts: 'startsWith',
  ends: 'endsWith',
} as const;

/** The current rows that a view with these settings would show. */
export function narrowedRows(
  table: DataTable,
  { filter = '', search = '', columnFilters = [], shows = 'current', parentColumns }: Narrowing,
): Int32Array {
  return viewQuery(
    table,
    { filter, search, columnFilters, shows, sort: [], parentColumns },
    {},
    STATES_SHOWN[shows] & HAS_CURRENT,
  ).run();
}

/** A view as conditions, as far as any give just the same rows, and what is left of it. */
export function viewAsConditions(
  table: DataTable,
  view: View,
  typing: Typing,
): { conditions: string[]; rest: Narrowing } {
  const exact = view.columnFilters.map((filter) => exactCondition(table, filter, typing));
  const columnFilters = view.columnFilters.filter((_, at) => !exact[at]);
  const conditions = [...parentConditions(table, view), view.filter, ...exact];
  // The top rows are chosen after the conditions, which must therefore go with them.
  const hasTop = columnFilters.some(({ kind }) => kind === 'top');
  const together = conditions
    .filter((one) => one.trim())
    .map((one) => `(${one})`)
    .join(' AND ');
  return {
    conditions: hasTop ? [] : conditions,
    rest: {
      filter: (hasTop && together) || undefined,
      parentColumns: view.search && view.parentColumns?.length ? view.parentColumns : undefined,
      search: view.search || undefined,
      columnFilters: columnFilters.length > 0 ? columnFilters : undefined,
      shows: view.shows === 'current' || view.shows === 'all' ? undefined : view.shows,
    },
  };
}

function parentConditions({ dataSet }: DataTable, { parent }: View): string[] {
  if (!parent || !dataSet) return [];
  const { parentColumns, childColumns } = dataSet.relations.get(parent.relation);
  return childColumns.map(
    ({ name }, at) => `${quoteName(name)} = ${quoteValue(parentColumns[at].store.vector.get(parent.row))}`,
  );
}

/** An expression compares text otherwise than a filter does, so each is tried. */
function exactCondition(table: DataTable, filter: ColumnFilter, typing: Typing): string {
  try {
    const condition = conditionFor(table.columns.get(filter.column), filter, typing);
    const wanted = narrowedRows(table, { columnFilters: [filter] });
    const given = currentRows(table, condition);
    return wanted.length === given.length && wanted.every((row, at) => row === given[at]) ? condition : '';
  } catch (error) {
    if (error instanceof DataError) return '';
    throw error;
  }
}

function conditionFor(column: DataColumn, filter: ColumnFilter, typing: Typing): string {
  const name = quoteName(column.name);
  const negated = (condition: string, takesNull: boolean): string =>
    `NOT (${condition})${takesNull ? ` OR ${name} IS NULL` : ''}`;
  if (filter.kind === 'covers' || filter.kind === 'top') return '';
  if (filter.kind === 'text') {
    const like = `${name} LIKE ${quoteLikePattern(filter.text, LIKE[filter.match])}`;
    return filter.match === 'lacks' ? negated(like, true) : like;
  }
  if (filter.kind === 'range') {
    const read = textReader(
      destinationOf(column, () => [filter.from, filter.to]),
      typing,
    );
    const bound = (sign: string, text: string): string[] =>
      text.trim() ? [`${name} ${sign} ${quoteValue(read(text))}`] : [];
    return [...bound('>=', filter.from), ...bound('<=', filter.to)].join(' AND ');
  }
  const values = filter.values.flatMap((text) => (text === null ? [] : quoteValue(column.valueType.parse(text))));
  const hasNull = filter.values.includes(null);
  const listed = [
    ...(values.length > 0 ? [`${name} IN (${values.join(', ')})`] : []),
    ...(hasNull ? [`${name} IS NULL`] : []),
  ];
  return filter.excludes ? negated(listed.join(' OR '), !hasNull) : listed.join(' OR ');
}
