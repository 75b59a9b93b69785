import { expect, test } from 'vitest';
import { DataTable, group } from '../..';

function tableOf(type, values) {
  const table = new DataTable();
  table.columns.add('V', type);
  table.load(values.map((value) => [value]));
  return table;
}

// The answers are those of .NET 8.
test.each([
  ['Single', [16777216, 1, 1], { Sum: '16777216', Avg: '5592406' }],
  ['Single', [3e38, 3e38], { Sum: 'Infinity' }],
  ['Decimal', ['1.0', '1.00'], { Min: '1.0', Max: '1.00' }],
  ['Decimal', ['1.00', '1.0'], { Min: '1.00', Max: '1.0' }],
  ['String', ['a', 'A'], { Min: 'a', Max: 'a' }],
  ['Double', [0, -0], { Min: '-0', Max: '0' }],
  ['Double', [-0, 0], { Min: '-0', Max: '0' }],
  [
    'DateTimeOffset',
    ['2020-01-01T12:00:00+00:00', '2020-01-01T13:00:00+01:00'],
    { Min: expect.stringContaining('12:00'), Max: expect.stringContaining('13:00') },
  ],
])('rounding and ties in %s %j', (type, values, answers) => {
  const table = tableOf(type, values);
  const text = (value) => (Object.is(value, -0) ? '-0' : String(value));
  for (const [name, answer] of Object.entries(answers)) expect(text(table.compute(`${name}(V)`))).toEqual(answer);
});

test('a group adds Singles without rounding at each step', () => {
  const totals = group(tableOf('Single', [16777216, 1, 1]), [], ['Sum(V)']);
  expect(totals.columns.get(0).dataType).toBe('Single');
  expect(totals.rows.get(0).get(0)).toBe(16777218);
});
