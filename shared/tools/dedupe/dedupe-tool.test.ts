import fc from 'fast-check';
import { expect, test } from 'vitest';
import { removeDuplicates } from '../..';
import { check, keyOf, rowLists, rowsOf, tableOf } from '../../testing/random-tables';
import { cellsOf, shop } from '../../testing/sets';
import { previewTool } from '../parts/running';

test('removes the rows that a search of all rows would', () => {
  check(rowLists, fc.constantFrom('first', 'last'), (rows, keep) => {
    const table = tableOf(rows);
    const keys = rows.map(keyOf);
    const kept = rows.filter((_, at) => keys[keep === 'first' ? 'indexOf' : 'lastIndexOf'](keys[at]) === at);
    expect(removeDuplicates(table, ['Team', 'Name'], keep, { matchBlanks: true })).toBe(rows.length - kept.length);
    expect(rowsOf(table)).toEqual(kept);
  });
});

test('hands the children of a duplicate to the row that stays', () => {
  const { customers, orders } = shop();
  customers.columns.add('Town', 'String', { defaultValue: 'York' });
  expect(removeDuplicates(customers, ['Town'])).toBe(1);
  expect(cellsOf(orders, 'Buyer')).toEqual(['Ann', 'Ann', 'Ann']);
  expect(cellsOf(customers, 'Spent')).toEqual(['7.75']);
});

test.each([null, '', '  '])('rows whose mail is %j stay, and keep their children', (blank) => {
  const { customers, orders } = shop();
  customers.columns.add('Mail', 'String', { defaultValue: blank });
  expect(removeDuplicates(customers, ['Mail'])).toBe(0);
  expect(cellsOf(orders, 'Buyer')).toEqual(['Ann', 'Ann', 'Bob']);
});

test.each([[[]], [['Team', 'Name', 'Score']]])(
  'rows that agree in all columns are duplicates despite a blank (by %j)',
  (by) => {
    const row = [1, null, 2];
    expect(removeDuplicates(tableOf([row, row]), by)).toBe(1);
  },
);

test('the preview shows the row that stays, and how many children move to it', () => {
  const { set, customers } = shop();
  customers.columns.add('Town', 'String', { defaultValue: 'York' });
  const call = { name: 'dedupe', table: 'Customers', input: { by: ['Town'], keep: 'last' } };
  const { grids, notes } = previewTool({ set }, call);
  expect(grids[0].lines.map(({ label, detail, cells }) => ({ label, detail, name: cells[1] }))).toEqual([
    { label: 'Stays', name: 'Bob' },
    { label: 'Removed', detail: 'hands over 2 rows of Orders', name: 'Ann' },
  ]);
  expect(notes).toEqual(['2 rows of Orders now belong to the rows that stay.']);
});
