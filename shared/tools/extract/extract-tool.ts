import type { DataSet } from '../../model/data-set';
import { extract } from './extract';
import { counted } from '../../values/wording';
import { field } from '../parts/fields';
import { defineTool } from '../parts/tool';

export const extractTool = defineTool({
  name: 'extract',
  menu: { label: 'Extract Rows with Related Rows…', group: 'reshape', context: 'cell' },
  title: 'Extract rows of {table}, with all that belongs to them',
  undo: 'Extract',
  worksOn: 'selection',
  fields: {
    filter: field.expression({
      label: 'Where',
      placeholder: 'Empty for all those rows',
      flag: 'where',
      help: 'which rows; "true" for all',
    }),
  },
  verb: {
    help: 'write some rows with their descendants, and with every parent that any of them needs',
    examples: [`shop.xml norway.xml --table Customers --where "Country = 'Norway'"`],
    needsOut: true,
    makesTables: true,
  },
  run({ rows }, { filter }) {
    const result = extract(rows, filter);
    return { result, message: extractedSizes(result) };
  },
});

export function extractedSizes({ tables }: DataSet): string {
  const sizes = tables.items.flatMap(({ name, rows }) =>
    rows.count > 0 ? `${counted(rows.count, 'row')} of ${name}` : [],
  );
  return `${sizes.join(', ') || 'No row passes that filter'}.`;
}
