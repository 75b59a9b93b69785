import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fillByLookup, lookup } from '../..';
import { check, rowsOf, tableOf } from '../../testing/random-tables';

const COLUMNS = { X: 'Int32', Y: 'Int32' };
const points = fc.array(fc.tuple(fc.option(fc.integer({ min: 0, max: 20 })), fc.integer({ min: -50, max: 50 })), {
  maxLength: 8,
});

function naive(rows, x, mode) {
  const known = rows.filter(([key]) => key !== null).sort((a, b) => a[0] - b[0]);
  const below = known.findLast(([key]) => key <= x);
  const above = known.find(([key]) => key >= x);
  const nearest = below && above ? (x - below[0] <= above[0] - x ? below : above) : (below ?? above);
  const used =
    below?.[0] === x
      ? [below]
      : { exact: [undefined], interpolate: [below, above], nearest: [nearest], below: [below], above: [above] }[mode];
  if (used.some((row) => !row || known.filter(([key]) => key === row[0]).length > 1)) return null;
  return used.length === 1
    ? used[0][1]
    : expect.closeTo(below[1] + ((above[1] - below[1]) * (x - below[0])) / (above[0] - below[0]), 10);
}

test.each(['exact', 'interpolate', 'nearest', 'below', 'above'])('%s finds what a search of all rows would', (mode) => {
  check(points, fc.integer({ min: -2, max: 42 }), (rows, halves) => {
    const table = tableOf(rows, COLUMNS);
    const x = halves / 2;
    const { result } = lookup(table, 'X', x, mode);
    expect(result && rowsOf(result)[0][1]).toEqual(naive(rows, x, mode));
    const target = tableOf([[x], [null]], { At: 'Double' });
    fillByLookup(target, 'At', { table, column: 'X', take: ['Y'], mode });
    expect(rowsOf(target)).toEqual([
      [x, naive(rows, x, mode)],
      [null, null],
    ]);
  });
});

test('interpolates along dates', () => {
  const table = tableOf(
    [
      ['2024-01-05', 30],
      ['2024-01-01', 10],
    ],
    { Day: 'DateTime', Rate: 'Double' },
  );
  expect(lookup(table, 'Day', '2024-01-02').result.rows.get(0).get('Rate')).toBe(15);
});

test('says why there is no answer', () => {
  const table = tableOf(
    [
      [1, 0],
      [1, 5],
      [3, 0],
    ],
    COLUMNS,
  );
  expect(lookup(table, 'X', 4).message).toBe('X 4 is out of range: the table goes from 1 to 3.');
  expect(lookup(table, 'X', 2).message).toContain('2 rows have the duplicate key X 1');
});
