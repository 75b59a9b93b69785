import { updateRows } from './change-where';
import { counted } from '../../values/wording';
import { field, isWritable } from '../parts/fields';
import { gridOfChanges } from '../parts/preview';
import { defineTool } from '../parts/tool';

export const updateTool = defineTool({
  name: 'update',
  menu: { label: 'Update Where…', group: 'clean' },
  title: 'Update rows of {table}',
  undo: 'Update Rows',
  submit: () => 'Update',
  worksOn: 'rows',
  fields: {
    filter: field.expression({
      label: 'Where',
      placeholder: 'Empty for all those rows',
      flag: 'where',
      help: 'which rows; "true" for all',
    }),
    column: field.column({
      label: 'Set',
      accepts: isWritable,
      needs: 'This table has no column that can be set.',
      help: 'the column to set',
    }),
    expression: field.expression({
      label: 'To',
      placeholder: "An expression, with text in 'quotes'",
      needs: 'Give the new value.',
      flag: 'to',
      help: 'its new value',
    }),
  },
  verb: {
    help: 'set a column in the rows that pass a filter',
    examples: ['prices.csv new.csv --where "Price < 10" --column Price --to "Price * 2"'],
    counts: 'updated',
  },
  run({ table, rows, typing }, { filter, column, expression }) {
    const { count, changes, notes, roundedCount } = updateRows(rows, filter, column, expression, typing);
    const size = changes.count;
    const same = count > size ? [`${counted(count - size, 'row')} had that value already.`] : [];
    return {
      message: `${column} set in ${counted(size, 'row')}.`,
      notes: [...same, ...notes],
      losses: roundedCount > 0 ? [`the fractions of ${counted(roundedCount, 'value')} of ${column}`] : [],
      count: size,
      grids: () => [gridOfChanges(table, changes)],
    };
  },
});
