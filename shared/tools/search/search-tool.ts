import { cellText, rowSummary } from '../../protocol/messages/row-text';
import type { DataColumn } from '../../model/data-column';
import type { DataRow } from '../../model/data-row';
import type { DataSet } from '../../model/data-set';
import { DataTable } from '../../model/data-table';
import { cellTest, searchPattern } from '../../operations/parts/cell-test';
import { resultTable } from '../../operations/parts/result-table';
import { currentRows } from '../../operations/parts/rows';
import { ArgumentError } from '../../values/errors';
import type { Typing } from '../../values/reading/typing';
import { INT32 } from '../../values/types/integers';
import { STRING } from '../../values/types/text';
import { counted } from '../../values/wording';
import { field } from '../parts/fields';
import { gridOf } from '../parts/preview';
import { defineTool } from '../parts/tool';
import { checkArguments } from '../../model/arguments/check-arguments';

/** How `search` matches. By default it ignores case, and finds the text anywhere in a cell. */
export interface SearchOptions {
  matchCase?: boolean;
  wholeCell?: boolean;
}

/** The search stops at this many cells, and says so. */
const MOST_FINDS = 100_000;

/**
 * Yields the cells that contain a text, table by table and row by row. The text is never read as a pattern.
 * @example for (const { row, column } of search(shop, 'Lyon')) console.log(row.table.name, column.name)
 */
export function* search(
  within: DataSet | DataTable,
  text: string,
  options: SearchOptions = {},
): Generator<{ row: DataRow; column: DataColumn }> {
  checkArguments({ within, text, options }, 'data', 'text', 'object');
  yield* cellsWith(within, text, options, {});
}

function* cellsWith(
  within: DataSet | DataTable,
  text: string,
  options: SearchOptions,
  typing: Typing,
): Generator<{ row: DataRow; column: DataColumn }> {
  const { matchCase = false, wholeCell = false } = options;
  if (text === '') throw new ArgumentError('Give a text to search for.');
  const pattern = searchPattern({ text, matchCase, wholeCell });
  for (const table of within instanceof DataTable ? [within] : within.tables) {
    const columns = table.columns.items.filter(({ columnMapping }) => columnMapping !== 'Hidden');
    const tests = columns.map((column) => cellTest(column, (cell) => pattern.test(cell), typing));
    for (const row of currentRows(table))
      for (let at = 0; at < tests.length; at++)
        if (tests[at](row)) yield { row: table.rowWithId(row), column: columns[at] };
  }
}

/** @internal */
export const searchTool = defineTool({
  name: 'search',
  menu: { label: 'Search All Tables…', group: 'edit', keys: ['CmdOrCtrl+Shift+F'] },
  title: 'Search all tables',
  undo: 'Search',
  worksOn: 'tables',
  fields: {
    text: field.text({ label: 'Search for', needs: 'Type what to search for.', help: 'what to search for' }),
    matchCase: field.flag({ label: 'Match case', help: 'tell upper from lower case' }),
    wholeCell: field.flag({ label: 'Whole cell', help: 'only cells that hold nothing else' }),
  },
  verb: {
    help: 'list the cells of all tables that have a text in them; exits with 1 if there are none',
    examples: ['shop.xml --text Lyon'],
  },
  run(context, { text, ...options }) {
    const finds: { row: DataRow; column: DataColumn }[] = [];
    for (const find of cellsWith(context.allTables ? context.set : context.table, text, options, context.typing)) {
      finds.push(find);
      if (finds.length === MOST_FINDS) break;
    }
    const result = resultTable(new DataTable('Found'), finds.length, [
      { name: 'Table', type: STRING, valueAt: (at) => finds[at].row.table.name },
      { name: 'Row', type: INT32, valueAt: (at) => finds[at].row.table.store.positionOf(finds[at].row.id) + 1 },
      { name: 'Which', type: STRING, valueAt: (at) => rowSummary(finds[at].row.table, finds[at].row.id) },
      { name: 'Column', type: STRING, valueAt: (at) => finds[at].column.name },
      { name: 'Value', type: STRING, valueAt: (at) => cellText(finds[at].column, finds[at].row.get(finds[at].column)) },
    ]);
    const tableCount = new Set(finds.map(({ row }) => row.table)).size;
    const placeAt = (at: number): { table: string; row: number; column: string } => ({
      table: finds[at].row.table.name,
      row: finds[at].row.id,
      column: finds[at].column.name,
    });
    return {
      message:
        finds.length === 0
          ? 'Nothing was found.'
          : `${counted(finds.length, 'cell')} in ${counted(tableCount, 'table')}.`,
      notes: finds.length === MOST_FINDS ? ['The search stopped there. There may be more.'] : [],
      result,
      isNegative: finds.length === 0,
      grids: () => [gridOf(result, undefined, (at) => ({ place: placeAt(at) }))],
    };
  },
});
