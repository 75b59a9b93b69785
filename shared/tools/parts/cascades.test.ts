import { expect, test } from 'vitest';
import { shop } from '../../testing/sets';
import { runTool } from './running';

const DELETE_ANN = { name: 'delete', table: 'Customers', input: { filter: "Name = 'Ann'" } };

test('the children that a deletion takes with it are a loss', () => {
  expect(runTool({ set: shop().set }, DELETE_ANN)).toMatchObject({
    notes: ['With them go 2 rows of Orders.'],
    losses: ['2 rows of Orders'],
  });
});

test('nested children are a part of the deleted row, and no loss', () => {
  const { set } = shop();
  set.relations.get('Placed').nested = true;
  expect(runTool({ set }, DELETE_ANN).losses).toEqual([]);
});

test('taking over a removal says which children go with it', () => {
  const theirs = shop();
  theirs.customers.rows.get(0).delete();
  const files = new Map([['other', { dataSet: theirs.set }]]);
  const input = { other: { table: 'Customers', isInFile: true }, taken: { positions: [], allBut: true } };
  const outcome = runTool({ set: shop().set, files }, { name: 'compare', table: 'Customers', input });
  expect(outcome.losses).toEqual(['2 rows of Orders']);
});
