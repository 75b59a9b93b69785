import type { DataColumn } from '../../model/data-column';
import { writtenTexts } from '../../model/schema/column-spelling';
import { addFilledColumn } from '../../operations/parts/result-table';
import { currentRows, type Rows, tableOf } from '../../operations/parts/rows';
import { pulse } from '../../storage/pace';
import { ArgumentError, LimitError } from '../../values/errors';
import { STRING } from '../../values/types/text';
import { counted } from '../../values/wording';
import { field } from '../parts/fields';
import { defineTool } from '../parts/tool';
import { checkArguments } from '../../model/arguments/check-arguments';

export interface SplitOptions {
  /** Counts the parts from the end, so that the rest stays in the first. */
  fromEnd?: boolean;
}

/** The most columns that a split makes when they are not named. */
const MOST_PARTS = 100;

/**
 * Adds a text column for each part of a column's values, after that column. The last part keeps the rest.
 * Parts are trimmed, a missing one is null, and a run of spaces is one separator.
 * @param into The new columns' names. With none, there are as many as the longest value needs.
 * @example splitColumn(people, 'Name', ' ', ['First', 'Last'])
 */
export function splitColumn(
  rows: Rows,
  column: string,
  by: string,
  into: readonly string[] = [],
  options: SplitOptions = {},
): DataColumn[] {
  checkArguments({ rows, column, by, into, options }, 'rows', 'text', 'text', 'texts', 'object');
  const { fromEnd = false } = options;
  if (by === '') throw new ArgumentError('Give the text to split at.');
  const table = tableOf(rows);
  const ids = currentRows(rows);
  const source = table.columns.get(column);
  const textOf = writtenTexts(source);
  const parts = Array.from(ids, (row) => {
    pulse();
    const value = source.store.vector.get(row);
    return partsOf(value === null ? '' : textOf(value), by, into.length || MOST_PARTS + 1, fromEnd);
  });
  const count = into.length || parts.reduce((most, { length }) => Math.max(most, length), 1);
  if (into.length === 0 && count > MOST_PARTS)
    throw new LimitError(
      `A value of ${source.name} has more than ${MOST_PARTS} parts. Name the columns that you want.`,
    );
  return table.workspace.atomically(() =>
    Array.from({ length: count }, (_, place) => {
      const valueAt = (at: number): string | null => parts[at][fromEnd ? count - 1 - place : place] || null;
      const added = addFilledColumn(table, ids, {
        name: into[place] ?? `${source.name} ${place + 1}`,
        type: STRING,
        valueAt,
      });
      added.setOrdinal(source.ordinal + place + 1);
      return added;
    }),
  );
}

/** The parts of a text, in the order in which they are cut off. */
function partsOf(text: string, by: string, most: number, fromEnd: boolean): string[] {
  const trim = (part: string): string => (by === '\t' ? part.replace(/^ +|(?<! ) +$/g, '') : part.trim());
  const parts: string[] = [];
  let rest = by === ' ' ? trim(text) : text;
  while (parts.length < most - 1) {
    const at = fromEnd ? rest.lastIndexOf(by) : rest.indexOf(by);
    if (at < 0) break;
    const before = rest.slice(0, at);
    const after = rest.slice(at + by.length);
    parts.push(trim(fromEnd ? after : before));
    rest = fromEnd ? before : after;
    if (by === ' ') rest = trim(rest);
  }
  return [...parts, trim(rest)];
}

/** @internal */
export const splitTool = defineTool({
  name: 'split',
  menu: { label: 'Split a Column…', group: 'reshape', context: 'column' },
  title: 'Split a column of {table}',
  undo: 'Split Column',
  submit: () => 'Add the columns',
  worksOn: 'rows',
  fields: {
    column: field.column({ label: 'Column', needs: 'Choose the column to split.', help: 'the column to split' }),
    by: field.text({
      label: 'At',
      propose: () => ' ',
      needs: 'Type the text to split at, such as a space or a comma.',
      help: 'the text between the parts',
    }),
    into: field.names({
      label: 'New columns',
      placeholder: 'Such as First, Last; or as many as it takes',
      help: 'the new columns; the last keeps the rest',
    }),
    fromEnd: field.flag({
      label: 'Count from the end, so the first keeps the rest',
      help: 'keep the rest in the first part',
    }),
  },
  verb: {
    help: 'add a column for each part of a column',
    examples: ['people.csv --column Name --by " " --into First,Last'],
  },
  run({ table, rows }, { column, by, into, fromEnd }) {
    return {
      message: `${counted(splitColumn(rows, column, by, into, { fromEnd }).length, 'column')} added to ${table.name}.`,
    };
  },
});
