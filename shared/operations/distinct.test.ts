import { expect, test } from 'vitest';
import { distinct, duplicates } from '..';
import { check, keyOf, rowLists, rowsOf, tableOf } from '../testing/random-tables';

test('finds distinct rows and duplicates as a search of all rows would', () => {
  check(rowLists, (rows) => {
    const [table, keys, by] = [tableOf(rows), rows.map(keyOf), ['Team', 'Name']];
    const firsts = rows.filter((row, at) => keys.indexOf(keyOf(row)) === at);
    expect(rowsOf(distinct(table, by))).toEqual(firsts);
    expect(rowsOf(distinct(table, by, 'last'))).toEqual(rows.filter((row, at) => keys.lastIndexOf(keyOf(row)) === at));
    expect(rowsOf(distinct(table, by, 'columns'))).toEqual(firsts.map((row) => row.slice(0, 2)));
    const sets = firsts.map((first) => rows.filter((row) => keyOf(row) === keyOf(first)));
    expect(rowsOf(duplicates(table, by))).toEqual(sets.filter(({ length }) => length > 1).flat());
  });
});
