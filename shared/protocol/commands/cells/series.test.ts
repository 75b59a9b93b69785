import { expect, test } from 'vitest';
import { DataSet } from '../../..';
import { cellsOf } from '../../../testing/sets';
import { runCommand } from '../command-list';

function filled(type, given, more, options = { direction: 1 }) {
  const set = new DataSet();
  const table = set.tables.add('T');
  table.columns.add('A', type);
  table.load([...given, ...more].map((value) => [value]));
  const from = [0, given.length];
  const to = [given.length, more.length];
  runCommand(set, { name: 'fillCells', input: { table: 'T', from, to, columns: ['A'], asSeries: true, ...options } });
  return cellsOf(table, 'A')
    .slice(given.length)
    .map((text) => text?.replace('T00:00:00', '') ?? null);
}

test.each([
  ['DateTime', '2024-01-01 2024-02-01', '2024-03-01 2024-04-01'],
  ['DateTime', '2024-01-31 2024-02-29', '2024-03-31 2024-04-30'],
  ['DateTime', '2023-12-30 2024-01-30', '2024-02-29 2024-03-30'],
  ['DateTime', '2023-06-15 2024-06-15', '2025-06-15 2026-06-15'],
  ['DateTime', '2024-02-19 2024-02-26', '2024-03-04 2024-03-11'],
  ['DateTime', '2024-02-28', '2024-02-29 2024-03-01'],
  ['String', 'Item_1 Item_2', 'Item_3 Item_4'],
  ['String', 'A-008', 'A-009 A-010'],
  ['String', '2024/5a 2024/10a', '2024/15a 2024/20a'],
  ['String', 'Nov', 'Dec Jan'],
  ['String', 'FRIDAY SUNDAY', 'TUESDAY THURSDAY'],
  ['String', 'Q3', 'Q4 Q1'],
  ['String', 'a1 b2', 'a1 b2'],
  ['Int32', '7', '7 7'],
  ['Int32', '1 2 4', '1 2'],
  ['Decimal', '0.1 0.2', '0.3 0.4'],
])('%s: after %s come %s', (type, given, wanted) => {
  expect(filled(type, given.split(' '), [null, null])).toEqual(wanted.split(' '));
});

test('a fill upwards counts back from a single value', () => {
  expect(filled('String', ['Week 5'], [null, null], { direction: -1 })).toEqual(['Week 4', 'Week 3']);
});

test('a double click fills only as far as the next value', () => {
  const options = { direction: 1, stopsAtValue: true };
  expect(filled('Int32', [1, 2], [null, 9, null], options)).toEqual(['3', '9', null]);
});

test('a series that leaves the calendar is refused', () => {
  expect(() => filled('DateTime', ['9999-12-31'], [null])).toThrow('years 1 to 9999');
});
