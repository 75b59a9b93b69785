import { expect, test } from 'vitest';
import { DataTable } from '../../shared';
import { failureOf } from './answer';

function failureOfFilter(filter) {
  const table = new DataTable('Items');
  table.columns.add('Price', 'Int32');
  try {
    table.select(filter);
  } catch (error) {
    return failureOf(error, expect.unreachable);
  }
}

test.each([
  ['(Price > 1', 'unclosed'],
  ["Price = 'a", 'unclosed'],
  ['Prise > 1', 'misspelt'],
  ['Nonsense(Price)', 'misspelt'],
  ["Convert(Price, 'Nonsense')", 'misspelt'],
  ['Price > 1 ANF true', 'misspelt'],
  ['P > 1', undefined],
])('the failure of %s has the code %s', (filter, code) => {
  expect(failureOfFilter(filter)).toMatchObject({ kind: 'ExpressionError', code });
});
