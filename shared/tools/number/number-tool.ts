import { isNumber } from '../../protocol/messages/document-state';
import { addRunningTotal, numberRows } from './number-rows';
import { field } from '../parts/fields';
import { defineTool } from '../parts/tool';

export const numberTool = defineTool({
  name: 'number',
  menu: { label: 'Number Rows or Running Total…', group: 'look' },
  title: 'Number the rows of {table}',
  undo: 'Number Rows',
  submit: () => 'Add the column',
  worksOn: 'ordered rows',
  fields: {
    name: field.text({ label: 'New column', initial: 'Number', help: 'the name of the new column' }),
    style: field.choice(
      { numbers: '1, 2, 3', letters: 'A, B, C', total: 'A running total' },
      { label: 'Count as', help: 'how to count; total adds up the column of --of' },
    ),
    summed: field.column({
      label: 'Of',
      accepts: isNumber,
      when: ({ style }) => style === 'total',
      flag: 'of',
      help: 'the column to add up',
    }),
    by: field.columns({ label: 'Start again for each', help: 'start again for each value of these columns' }),
    prefix: field.flag({
      label: 'Put that value in front, as in 7A',
      when: ({ style }) => style !== 'total',
      help: "put the group's values before the number, as in 7A",
    }),
    sort: field.order({
      label: 'In the order of',
      flag: 'order',
      help: 'count in this order, and leave the rows in theirs',
    }),
  },
  missing: ({ style, summed }) =>
    style === 'total' && !summed ? 'A running total needs a number column to add up.' : undefined,
  verb: {
    help: 'add a column that counts the rows, or keeps a running total',
    examples: ['jobs.csv --by JobId --style letters --prefix'],
  },
  run({ table, rows }, { name, by, sort, style, prefix, summed }) {
    const added =
      style === 'total'
        ? addRunningTotal(rows, name, summed, { by, sort })
        : numberRows(rows, name, { by, sort, style, prefix });
    return { message: `The column ${added.name} added to ${table.name}.` };
  },
});
