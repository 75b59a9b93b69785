import fc from 'fast-check';
import { expect, test } from 'vitest';
import { removeDuplicates } from '..';
import { check, keyOf, rowLists, rowsOf, tableOf } from '../testing/random-tables';
import { cellsOf, shop } from '../testing/sets';

test('removes the rows that a search of all rows would', () => {
  check(rowLists, fc.constantFrom('first', 'last'), (rows, keep) => {
    const [table, keys] = [tableOf(rows), rows.map(keyOf)];
    const kept = rows.filter((_, at) => keys[keep === 'first' ? 'indexOf' : 'lastIndexOf'](keys[at]) === at);
    expect(removeDuplicates(table, ['Team', 'Name'], keep)).toBe(rows.length - kept.length);
    expect(rowsOf(table)).toEqual(kept);
  });
});

test('hands the children of a duplicate to the row that stays', () => {
  const { customers, orders } = shop();
  customers.columns.add('Town', 'String', { defaultValue: 'York' });
  expect(removeDuplicates(customers, ['Town'])).toBe(1);
  expect([cellsOf(orders, 'Buyer'), cellsOf(customers, 'Spent')]).toEqual([['Ann', 'Ann', 'Ann'], ['7.75']]);
});
