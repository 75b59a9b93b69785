import { plainRows } from '../../formats/json/write-plain';
import { markdownLines } from '../../formats/snippets/markdown';
import { inList, insertLines, SQL_DIALECTS, type SqlDialect } from '../../formats/snippets/sql';
import { oneOf } from '../../model/arguments/options';
import { columnsNamed, tableOfRows } from '../../operations/parts/result-table';
import { ChosenRows, currentRows, type Rows, tableOf } from '../../operations/parts/rows';
import { LimitError } from '../../values/errors';
import { counted } from '../../values/wording';
import { field, selectedColumns } from '../parts/fields';
import { defineTool } from '../parts/tool';
import { checkArguments } from '../../model/arguments/check-arguments';

/** The kinds of text that `rowsAsText` writes: a Markdown table, JSON, an SQL IN list, or INSERT statements. */
export type TextFormat = 'markdown' | 'json' | 'in-list' | 'insert';

export interface RowsAsTextOptions {
  /** The columns to write. The default is all of them. */
  columns?: readonly string[];
  /** The database that SQL is written for. The default is `sqlite`. */
  dialect?: SqlDialect;
}

const FORMATS: Record<TextFormat, string> = {
  markdown: 'A Markdown table',
  json: 'JSON',
  'in-list': 'An IN list',
  insert: 'INSERT statements',
};
const MOST_CELLS = 10_000_000;

/**
 * Writes rows as text to paste elsewhere. Values are escaped, so that none can be read as markup or as SQL.
 * @example rowsAsText(new DataView(orders, 'Qty > 5'), 'in-list', { columns: ['OrderID'] }) // '(3, 8)'
 */
export function rowsAsText(rows: Rows, format: TextFormat, options: RowsAsTextOptions = {}): string {
  checkArguments({ rows, options }, 'rows', 'object');
  const { columns: names = [], dialect = 'sqlite' } = options;
  const table = tableOf(rows);
  const ids = currentRows(rows);
  const columns = names.length > 0 ? columnsNamed(table, names) : table.columns.items;
  if (ids.length * columns.length > MOST_CELLS)
    throw new LimitError(`At most ${counted(MOST_CELLS, 'cell')} can be copied. Export the rows instead.`);
  oneOf(Object.keys(SQL_DIALECTS), dialect, 'The dialect');
  if (oneOf(Object.keys(FORMATS), format, 'The format') === 'in-list') return inList(columns, ids, dialect);
  if (format !== 'json')
    return (format === 'insert' ? insertLines(columns, ids, dialect) : markdownLines(columns, ids))
      .map((line) => `${line}\n`)
      .join('');
  const lines = [...plainRows(tableOfRows(table, ids, columns), { progress: { rows: 0 } })];
  return `[${lines.map((line) => `\n  ${line}`).join()}\n]\n`;
}

/** @internal */
export const copyTool = defineTool({
  name: 'copy',
  menu: { label: 'Copy as Markdown, JSON or SQL…', group: 'edit', context: 'cell' },
  title: 'Copy rows of {table} as text',
  undo: 'Copy',
  givesText: true,
  worksOn: 'selection',
  fields: {
    format: field.choice(FORMATS, { label: 'As', flag: 'as', help: 'what to write' }),
    dialect: field.choice(SQL_DIALECTS, {
      label: 'For',
      when: ({ format }) => format === 'in-list' || format === 'insert',
      help: 'the database that SQL is for',
    }),
    columns: field.columns({
      label: 'Columns',
      placeholder: 'All columns',
      propose: (situation) => (situation.isRange ? selectedColumns(situation) : []),
      help: 'only these columns',
    }),
  },
  verb: {
    help: 'print rows as a Markdown table, JSON, an IN list or INSERT statements',
    examples: ['shop.xml --table Orders --where "Total > 500" --as in-list --columns OrderID'],
  },
  run({ table, rows }, { format, ...options }) {
    const ids = currentRows(rows);
    return {
      message: `${counted(ids.length, 'row')}.`,
      text: (mostRows) => rowsAsText(new ChosenRows(table, ids.slice(0, mostRows)), format, options),
    };
  },
});
