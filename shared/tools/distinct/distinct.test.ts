import { expect, test } from 'vitest';
import { distinct, duplicates } from '../..';
import { check, keyOf, rowLists, rowsOf, tableOf } from '../../testing/random-tables';

const MATCHING = { matchBlanks: true };

test('finds distinct rows and duplicates as a search of all rows would', () => {
  check(rowLists, (rows) => {
    const table = tableOf(rows);
    const keys = rows.map(keyOf);
    const by = ['Team', 'Name'];
    const firsts = rows.filter((row, at) => keys.indexOf(keyOf(row)) === at);
    expect(rowsOf(distinct(table, by, 'first', MATCHING))).toEqual(firsts);
    expect(rowsOf(distinct(table, by, 'last', MATCHING))).toEqual(
      rows.filter((row, at) => keys.lastIndexOf(keyOf(row)) === at),
    );
    expect(rowsOf(distinct(table, by, 'columns'))).toEqual(firsts.map((row) => row.slice(0, 2)));
    const sets = firsts.map((first) => rows.filter((row) => keyOf(row) === keyOf(first)));
    expect(rowsOf(duplicates(table, by, MATCHING))).toEqual(sets.filter(({ length }) => length > 1).flat());
  });
});

test('a row with a blank in a named column has no duplicate', () => {
  const rows = [
    [1, null, 1],
    [1, null, 2],
    [1, ' ', 3],
    [1, '', 4],
    [1, 'a', 5],
    [1, 'a', 6],
  ];
  const table = tableOf(rows);
  const by = ['Team', 'Name'];
  expect(rowsOf(distinct(table, by))).toEqual(rows.slice(0, 5));
  expect(rowsOf(distinct(table, by, 'last'))).toEqual(rows.toSpliced(4, 1));
  expect(rowsOf(duplicates(table, by))).toEqual(rows.slice(4));
});
