import { expect, test } from 'vitest';
import { DataSet } from '..';
import { suggestFromSamples, suggestKeys } from './suggest-keys';

test('parents that a sample lacks do not speak against a relation that the names show', () => {
  const set = new DataSet();
  const [customers, orders] = [set.tables.add('Customers'), set.tables.add('Orders')];
  customers.columns.add('CustomerID', 'Int32');
  for (const name of ['OrderID', 'CustomerID']) orders.columns.add(name, 'Int32');
  customers.load([[1], [2]]);
  orders.load([1, 70, 80, 90].map((customer, id) => [id, customer]));
  expect(suggestKeys([customers, orders]).relations).toEqual([]);
  expect(suggestFromSamples([customers, orders], new Set([customers])).relations).toMatchObject([
    { parentTable: 'Customers', childTable: 'Orders', childColumn: 'CustomerID' },
  ]);
});
