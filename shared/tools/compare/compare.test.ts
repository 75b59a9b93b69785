import { expect, test } from 'vitest';
import { applyDifferences, compare } from '../..';
import { check, keyedRowLists, keyOf, rowLists, rowsOf, tableOf } from '../../testing/random-tables';

const key = ['Team', 'Name'];
const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();

test('finds the differences that a search of all rows would', () => {
  check(keyedRowLists, keyedRowLists, (firsts, seconds) => {
    const twin = (row, rows) => rows.find((other) => keyOf(other) === keyOf(row));
    const expected = [
      ...firsts.flatMap((row) =>
        !twin(row, seconds)
          ? [['Removed', keyOf(row)]]
          : twin(row, seconds)[2] !== row[2]
            ? [['Changed', keyOf(row), 'Score']]
            : [],
      ),
      ...seconds.filter((row) => !twin(row, firsts)).map((row) => ['Added', keyOf(row)]),
    ];
    const found = (ignore) =>
      compare(tableOf(firsts), tableOf(seconds), { key, ignore }).differences.map(
        ({ kind, first, second, columns }) => [kind, keyOf((first ?? second).itemArray), ...columns],
      );
    expect(found([])).toEqual(expected);
    expect(found(['Score'])).toEqual(expected.filter(([kind]) => kind !== 'Changed'));
  });
});

test.each([[key], [[]]])(
  'applying all differences by the key %j makes the tables alike, as pending changes',
  (chosen) => {
    check(rowLists, rowLists, (firsts, seconds) => {
      const table = tableOf(firsts);
      applyDifferences(table, compare(table, tableOf(seconds), { key: chosen }).differences);
      expect(sorted(rowsOf(table))).toEqual(sorted(seconds));
      table.rejectChanges();
      expect(rowsOf(table)).toEqual(firsts);
    });
  },
);

test('compares numbers by value and text letter for letter, and lists how the columns differ', () => {
  const first = tableOf([[1, 'ann', 2, 0]], { Id: 'Int32', Name: 'String', Price: 'Int32', Old: 'Int32' });
  const { differences, schemaDifferences } = compare(
    first,
    tableOf([[1, 'Ann', '2.00']], { Id: 'Int32', Name: 'String', Price: 'Decimal' }),
    { key: ['Id'] },
  );
  expect(differences.map(({ columns }) => columns)).toEqual([['Name']]);
  expect(schemaDifferences).toEqual([
    expect.stringMatching(/Price is Int32.*Decimal/),
    expect.stringMatching(/Old is only in the first/),
  ]);
});
