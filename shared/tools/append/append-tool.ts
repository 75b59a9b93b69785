import { append } from './append';
import { field } from '../parts/fields';
import { defineTool } from '../parts/tool';

export const appendTool = defineTool({
  name: 'append',
  menu: { label: 'Append Tables…', group: 'tables' },
  title: 'Append to {table}',
  undo: 'Append',
  worksOn: 'ordered rows',
  fields: {
    others: field.tables({
      label: 'Tables',
      needs:
        'Choose the tables whose rows are to follow. Columns are matched by name. To append a file, use File › Import Files.',
    }),
  },
  verb: {
    help: "print several files' rows as one table, matching columns by name",
    examples: ['january.csv february.xlsx --format csv'],
  },
  run: ({ rows }, { others }) => ({ result: append([rows, ...others]) }),
});
