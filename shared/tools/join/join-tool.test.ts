import { expect, test } from 'vitest';
import { shop } from '../../testing/sets';
import { runTool } from '../parts/running';

function notesOf(table, other, on, kind) {
  const input = { other: { table: other, isInFile: false }, on: [on], kind };
  return runTool({ set: shop().set }, { name: 'join', table, input }).notes;
}

test.each(['inner', 'left', 'full'])('a join (%s) says when it has multiplied rows', (kind) => {
  expect(notesOf('Customers', 'Orders', ['Id', 'CustomerId'], kind)).toEqual([
    expect.stringContaining('1 row of Customers has several matches in Orders, and becomes 2 rows'),
  ]);
});

test('a join that gives each row once says nothing', () => {
  expect(notesOf('Orders', 'Customers', ['CustomerId', 'Id'], 'left')).toEqual([]);
  expect(notesOf('Customers', 'Orders', ['Id', 'CustomerId'], 'anti')).toEqual([]);
});
