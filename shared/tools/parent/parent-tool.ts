import { moveToParent } from './move-to-parent';
import { columnsNamed } from '../../operations/parts/result-table';
import { DELETED } from '../../storage/row-state';
import { counted } from '../../values/wording';
import { field, selectedRepeating } from '../parts/fields';
import { gridOf } from '../parts/preview';
import { defineTool } from '../parts/tool';

const CHANGES_GO =
  'The pending changes in those columns go with them, and can no longer be rejected. Undo still takes them back.';
const NOTHING_REPEATS =
  'No two rows have the same values in those columns. Is one of them a number or name of the row itself?';

export const parentTool = defineTool({
  name: 'parent',
  menu: { label: 'Move Columns to a Parent Table…', group: 'reshape', context: 'column' },
  title: 'Move repeated columns out of {table}',
  undo: 'Move to Parent Table',
  submit: () => 'Move the columns',
  worksOn: 'table',
  fields: {
    columns: field.columns({
      label: 'Columns to move',
      accepts: ({ expression }) => !expression,
      propose: selectedRepeating,
      needs: "Choose the columns whose values repeat, such as a customer's name and address.",
      help: 'the columns whose values repeat',
    }),
    name: field.text({
      label: 'New table',
      placeholder: 'Such as Customers',
      needs: 'Give the new table a name.',
      help: 'the name of the parent table',
    }),
    key: field.column({
      label: 'Its key',
      placeholder: 'A new number',
      accepts: ({ expression }) => !expression,
      help: 'a column that identifies the parent, if it is not to be numbered',
    }),
    onDelete: field.choice(
      { refuse: 'Refuse while it has rows here', cascade: 'Delete its rows here too' },
      {
        label: 'When a parent is deleted',
        help: 'what the new relation does when a parent with children is deleted',
      },
    ),
  },
  verb: {
    help: 'move repeated columns into a new parent table, with its key and relation',
    examples: ['orders.csv shop.xml --columns Customer,City --name Customers'],
    needsOut: true,
    makesTables: true,
  },
  run({ table }, { columns, name, key, onDelete }) {
    const hadChanges =
      table.store.count(DELETED) > 0 ||
      columnsNamed(table, columns).some((column) => column.name !== key && column.store.originals.size > 0);
    const { parentTable, childColumns, childKeyConstraint } = moveToParent(table, columns, name.trim(), { key });
    if (childKeyConstraint && onDelete === 'refuse') childKeyConstraint.deleteRule = 'None';
    const repeatsNothing = parentTable.rows.count > 1 && parentTable.rows.count === table.rows.count;
    return {
      message: `${parentTable.name} has ${counted(parentTable.rows.count, 'row')}, and ${table.name} refers to them by ${childColumns[0].name}.`,
      notes: [...(hadChanges ? [CHANGES_GO] : []), ...(repeatsNothing ? [NOTHING_REPEATS] : [])],
      losses: hadChanges ? ['the pending changes in the moved columns'] : [],
      grids: () => [gridOf(parentTable), gridOf(table)],
    };
  },
});
