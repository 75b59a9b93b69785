import { expect, test } from 'vitest';
import { DataTable, group } from '..';

/** So many rows that they are added up in blocks. */
const COPIES = 1500;

function totals(type, valuesByGroup) {
  const table = new DataTable('T');
  table.columns.add('Group', 'String');
  table.columns.add('Value', type);
  for (let copy = 0; copy < COPIES; copy++)
    for (const [name, values] of Object.entries(valuesByGroup)) for (const value of values) table.rows.add(name, value);
  return group(table, ['Group'], ['Sum(Value) AS Total'])
    .toObjects()
    .map(({ Total }) => Total);
}

test('a sum has the most places of its own terms, and one of nothing is null', () => {
  const sums = totals('Decimal', {
    zeros: ['0.00', '0'],
    cancelling: ['1.50', '-1.50', '1'],
    rising: [null, '1', '0.001'],
    whole: ['2'],
    nulls: [null],
  });
  expect(sums.map((sum) => sum?.toString())).toEqual(['0.00', '1500.00', '1501.500', '3000', undefined]);
});

test('floats start from a positive zero', () => {
  expect(totals('Double', { negative: [-0], both: [-0, 0], nulls: [null], later: [-0, 2] })).toEqual([
    0,
    0,
    null,
    3000,
  ]);
});
