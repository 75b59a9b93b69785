import { deleteWhere } from './change-where';
import { currentRows } from '../../operations/parts/rows';
import { counted } from '../../values/wording';
import { deleteReportingCascades } from '../parts/cascades';
import { field } from '../parts/fields';
import { gridOf } from '../parts/preview';
import { defineTool } from '../parts/tool';

export const deleteTool = defineTool({
  name: 'delete',
  menu: { label: 'Delete Where…', group: 'clean' },
  title: 'Delete rows of {table}',
  undo: 'Delete Rows',
  submit: () => 'Delete',
  isDestructive: true,
  worksOn: 'rows',
  fields: {
    filter: field.expression({
      label: 'Where',
      placeholder: 'A condition',
      flag: 'where',
      help: 'which rows; "true" for all',
    }),
  },
  missing: ({ filter }, isWholeTable) => (isWholeTable && !filter?.trim() ? 'Say which rows.' : undefined),
  verb: {
    help: 'delete the rows that pass a filter',
    examples: ['shop.xml open.xml --table Orders --where "Paid"'],
    counts: 'deleted',
  },
  run({ table, rows, set }, { filter }) {
    const chosen = currentRows(rows, filter);
    const grid = gridOf(table, chosen);
    const count = chosen.length;
    const cascades = deleteReportingCascades(set.tables.items, new Map([[table, count]]), () =>
      deleteWhere(rows, filter),
    );
    return { message: `${counted(count, 'row')} of ${table.name} deleted.`, ...cascades, count, grids: () => [grid] };
  },
});
