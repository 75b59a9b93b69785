import { distinct, duplicates } from './distinct';
import { counted } from '../../values/wording';
import { field, selectedRepeating } from '../parts/fields';
import { MATCH_BLANKS } from '../parts/match-blanks';
import { defineTool } from '../parts/tool';

export const distinctTool = defineTool({
  name: 'distinct',
  menu: { label: 'Duplicates and Distinct Rows…', group: 'look' },
  title: 'Duplicates in {table}',
  undo: 'Distinct',
  worksOn: 'ordered rows',
  fields: {
    by: field.columns({
      label: 'Equal in (all columns, if none)',
      propose: selectedRepeating,
      help: 'the columns that make rows equal, if not all',
    }),
    keep: field.choice(
      {
        duplicates: 'The duplicates',
        first: 'The first row of each',
        last: 'The last row of each',
        columns: 'Only those columns',
      },
      {
        label: 'Show',
        help: 'the rows that have a duplicate, one row of each set, or only those columns',
        initial: 'first',
        propose: () => 'duplicates' as const,
      },
    ),
    matchBlanks: MATCH_BLANKS,
  },
  verb: {
    help: 'print one of each set of equal rows, or the duplicates',
    examples: ['people.csv --by Email --keep duplicates'],
  },
  run({ rows }, { by, keep, matchBlanks }) {
    if (keep !== 'duplicates') return { result: distinct(rows, by, keep, { matchBlanks }) };
    const result = duplicates(rows, by, { matchBlanks });
    const { count } = result.rows;
    return { result, message: count === 0 ? 'There are no duplicates.' : `${counted(count, 'row')} have a duplicate.` };
  },
});
