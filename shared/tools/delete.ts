import { deleteWhere } from '../operations/change-where';
import { currentRows } from '../operations/parts/rows';
import { HAS_CURRENT } from '../storage/row-state';
import { counted } from '../values/wording';
import { field } from './parts/fields';
import { gridOf } from './parts/preview';
import { defineTool } from './parts/tool';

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
    const grid = gridOf(table, currentRows(rows, filter));
    const before = set.tables.items.map(({ store }) => store.count(HAS_CURRENT));
    const count = deleteWhere(rows, filter);
    const notes = set.tables.items.flatMap((one, at) => {
      const further = before[at] - one.store.count(HAS_CURRENT) - (one === table ? count : 0);
      return further > 0 ? `With them go ${counted(further, 'row')} of ${one.name}.` : [];
    });
    return { message: `${counted(count, 'row')} of ${table.name} deleted.`, notes, count, grids: () => [grid] };
  },
});
