import type { DataColumn } from '../../model/data-column';
import { writtenTexts } from '../../model/schema/column-spelling';
import { addFilledColumn, columnsNamed } from '../../operations/parts/result-table';
import { currentRows, type Rows, tableOf } from '../../operations/parts/rows';
import { ArgumentError } from '../../values/errors';
import { STRING } from '../../values/types/text';
import { field, selectedColumns } from '../parts/fields';
import { defineTool } from '../parts/tool';
import { checkArguments } from '../../model/arguments/check-arguments';

/**
 * Adds a text column that joins the values of some columns, and puts it after the last of them. Nulls and empty texts
 * are skipped.
 * @example combineColumns(people, ['First', 'Last'], ' ', 'Name')
 */
export function combineColumns(rows: Rows, columns: readonly string[], separator: string, into: string): DataColumn {
  checkArguments({ rows, columns, separator, into }, 'rows', 'texts', 'text', 'text');
  if (columns.length === 0) throw new ArgumentError('Choose the columns to combine.');
  const table = tableOf(rows);
  const ids = currentRows(rows);
  const sources = columnsNamed(table, columns);
  const texts = sources.map(writtenTexts);
  const valueAt = (at: number): string | null =>
    sources
      .map(({ store }) => store.vector.get(ids[at]))
      .flatMap((value, place) => (value !== null && texts[place](value)) || [])
      .join(separator) || null;
  return table.workspace.atomically(() => {
    const added = addFilledColumn(table, ids, { name: into, type: STRING, valueAt });
    added.setOrdinal(Math.max(...sources.map(({ ordinal }) => ordinal)) + 1);
    return added;
  });
}

/** @internal */
export const combineTool = defineTool({
  name: 'combine',
  menu: { label: 'Combine Columns…', group: 'reshape' },
  title: 'Combine columns of {table}',
  undo: 'Combine Columns',
  submit: () => 'Add the column',
  worksOn: 'rows',
  fields: {
    columns: field.columns({
      label: 'Columns',
      propose: selectedColumns,
      needs: 'Choose the columns, in their order.',
      help: 'the columns to join',
    }),
    with: field.text({
      label: 'With',
      initial: ' ',
      placeholder: 'Nothing between them',
      help: 'the text between them, if not a space',
    }),
    into: field.text({ label: 'New column', initial: 'Combined', help: 'the name of the new column' }),
  },
  verb: {
    help: "add a column that joins others' values",
    examples: ['people.csv --columns Last,First --with ", " --into Name'],
  },
  run: ({ table, rows }, input) => ({
    message: `The column ${combineColumns(rows, input.columns, input.with, input.into).name} added to ${table.name}.`,
  }),
});
