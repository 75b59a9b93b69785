import { addGroupTotals, group } from './group';
import { AGGREGATE_NAMES } from '../../operations/parts/aggregate-text';
import { ArgumentError } from '../../values/errors';
import { counted } from '../../values/wording';
import { field, selectedRepeating } from '../parts/fields';
import { defineTool } from '../parts/tool';

export const groupTool = defineTool({
  name: 'group',
  menu: { label: 'Group and Pivot…', group: 'look' },
  title: 'Group {table}',
  undo: 'Group',
  submit: ({ writesBack }) => (writesBack ? 'Add the columns' : undefined),
  worksOn: 'ordered rows',
  fields: {
    by: field.columns({
      label: 'Group by',
      propose: selectedRepeating,
      help: 'the columns whose values make the groups',
    }),
    aggregates: field.texts({
      label: 'For each group',
      propose: () => ['Count(*)'],
      flag: 'aggregate',
      help: `"Sum(Age)", "Count(*) AS People"; ${AGGREGATE_NAMES.join(', ')}`,
    }),
    writesBack: field.flag({
      label: 'Write the totals onto each row',
      flag: 'each-row',
      help: "write each group's aggregates onto its rows",
    }),
    pivot: field.column({
      label: 'Pivot on',
      placeholder: 'Nothing',
      help: 'a column of aggregates for each value of this one',
    }),
  },
  verb: {
    help: 'add up, count or pivot the groups of a table',
    examples: ['people.csv --by Last --aggregate "Sum(Age)" --pivot Town'],
  },
  run({ table, rows }, { by, aggregates, pivot, writesBack }) {
    if (pivot && aggregates.length === 0) throw new ArgumentError('A pivot needs an aggregate.');
    if (pivot && writesBack)
      throw new ArgumentError(
        'A pivot gives a row for each group, so it cannot be written onto each row. Choose one of the two.',
      );
    if (!writesBack) return { result: group(rows, by, aggregates, { pivot: pivot || undefined }) };
    return { message: `${counted(addGroupTotals(rows, by, aggregates).length, 'column')} added to ${table.name}.` };
  },
});
