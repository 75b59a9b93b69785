import { expect, test } from 'vitest';
import { ACTION_LIST } from '../../shared/protocol/actions';
import { rankFor } from './palette-words';

test.each(
  Object.entries({
    freeze: 'pinColumn',
    chart: 'addSummary',
    formula: 'addComputedColumn',
    query: 'filterExpression',
    'remove duplicates': 'dedupeTool',
    unhide: 'showColumns',
    autofit: 'fitColumns',
    'insert column': 'addColumn',
    totals: 'toggleTotals',
    print: 'print',
    save: 'save',
  }),
)('"%s" finds %s first', (word, wanted) => {
  const ranked = ACTION_LIST.map(([id, { label }]) => [id, rankFor(word, label, id) ?? Infinity]);
  expect(ranked.toSorted((a, b) => a[1] - b[1])[0][0]).toBe(wanted);
});
