import { expect, test } from 'vitest';
import { DataSet, readCsv } from '..';
import { adoptTables } from './adopt-tables';
import { proposeRelation, suggestFromSamples, suggestKeys } from './suggest-keys';

test('parents that a sample lacks do not speak against a relation that the names show', () => {
  const set = new DataSet();
  const customers = set.tables.add('Customers');
  const orders = set.tables.add('Orders');
  customers.columns.add('CustomerID', 'Int32');
  for (const name of ['OrderID', 'CustomerID']) orders.columns.add(name, 'Int32');
  customers.load([[1], [2]]);
  orders.load([1, 70, 80, 90].map((customer, id) => [id, customer]));
  expect(suggestKeys([customers, orders]).relations).toEqual([]);
  expect(suggestFromSamples([customers, orders], new Set([customers])).relations).toMatchObject([
    { parentTable: 'Customers', childTable: 'Orders', childColumn: 'CustomerID' },
  ]);
});

const SALES =
  'Number,Region,Year,Amount,Rate\n1,North,2023,10.50,3\n2,North,2024,20.25,3\n3,South,2023,7.00,4\n4,East,2023,1.00,5\n5,East,2024,2.00,5\n6,East,2024,7.00,5\n';

async function tablesOf(files) {
  const set = new DataSet();
  for (const [name, text] of Object.entries(files)) adoptTables(set, (await readCsv(text, { name })).dataSet);
  return set.tables.items;
}

test.each([
  ['sums', 'Row Labels,Sum of Amount\nEast,10.00\nNorth,30.75\nSouth,7.00\n'],
  ['counts and rounded averages', 'Region,Anzahl,Mittelwert\nEast,3,3.33\nNorth,2,15.38\nSouth,1,7.00\n'],
  ['sums by year', 'Region,Y2023,Y2024\nEast,1.00,9.00\nNorth,10.50,20.25\nSouth,7.00,\n'],
  ['counts by year with totals', 'Region,Y2023,Y2024,All\nEast,1,2,3\nNorth,1,1,2\nSouth,1,,1\nEverywhere,3,3,6\n'],
])('a pivot table of %s is no parent, of its own data or of any other', async (_, pivot) => {
  const tables = await tablesOf({ Pivot: pivot, Sales: SALES, Visits: 'Id,Region\n1,North\n2,South\n3,East\n' });
  expect(suggestKeys(tables).relations).toEqual([]);
  expect(proposeRelation(tables[0], tables[1]).isSummary).toBe(true);
});

test.each([
  ['with figures of its own', 'Targets', 'Region,Target\nEast,12\nNorth,30\nSouth,9\n'],
  ['whose figure each child copies', 'Rates', 'Region,Rate\nEast,5\nNorth,3\nSouth,4\n'],
  ['that has a total among other things', 'Areas', 'Region,Staff,Total\nEast,8,10.00\nNorth,9,30.75\nSouth,2,7.00\n'],
  ['that the child column is named after', 'Regions', 'Region,Total\nEast,10.00\nNorth,30.75\nSouth,7.00\n'],
])('a table %s is still a parent', async (_, name, text) => {
  const tables = await tablesOf({ [name]: text, Sales: SALES });
  expect(suggestKeys(tables).relations).toMatchObject([{ parentTable: name, childColumn: 'Region' }]);
});
