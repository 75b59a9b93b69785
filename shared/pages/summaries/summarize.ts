import type { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';
import { STRING } from '../../values/types/text';
import { type ResultColumn, resultTable } from '../../operations/parts/result-table';
import { FORMAT_PROPERTY } from '../../values/reading/typing';
import { ELAPSED_FORMAT, type SummaryOptions } from './definition';
import { Headings } from './headings';
import { completed, summaryNamed } from './stored-summaries';
import { finished } from './steps';
import { tally } from './tally';
import { checkArguments } from '../../model/arguments/check-arguments';

/**
 * A summary as a new table: a text column for each row field, and then the values, with exact sums.
 * @param summary The name of a kept one, or its definition.
 * @example summarize(shop, { table: 'Orders', rows: [{ expression: 'Ordered', period: 'month' }], values: [{ expression: 'Total', total: 'Sum' }] })
 */
export function summarize(set: DataSet, summary: string | SummaryOptions): DataTable {
  checkArguments({ set }, 'set');
  const definition = typeof summary === 'string' ? summaryNamed(set, summary) : completed(summary);
  const headings = new Headings(finished(tally(set, definition)));
  const { table, groupers, figures } = headings.tally;
  const rows = headings.rows();
  const columns = headings.columns();
  const labels = rows.map((row) => headings.labelsOf(row));
  const values = rows.map(headings.across(columns));
  const labelled = definition.rows.map((_, field): ResultColumn => ({
    name: groupers[field].label,
    type: STRING,
    valueAt: (at) => labels[at][field] ?? null,
  }));
  const totalled = columns.flatMap((column, place) =>
    figures.map(({ label, type }, which): ResultColumn => {
      const above = definition.columns.length > 0 ? headings.labelsOf(column).map((text) => text || 'null') : [];
      const name = [...above, ...(above.length === 0 || figures.length > 1 ? [label] : [])].join(' ');
      return { name, type, valueAt: (at) => values[at][place * figures.length + which] };
    }),
  );
  const result = resultTable(table, rows.length, [...labelled, ...totalled]);
  result.name = definition.name;
  for (const { dataType, extendedProperties } of result.columns)
    if (dataType === 'TimeSpan') extendedProperties.set(FORMAT_PROPERTY, ELAPSED_FORMAT);
  return result;
}
