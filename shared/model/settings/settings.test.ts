import { expect, test } from 'vitest';
import { History, keepSummary, summariesOf } from '../..';
import { NAMED_VIEWS } from '../../pages/grids/named-views';
import { storeTotalsRow, totalsRowOf } from '../../pages/grids/totals';
import { shop } from '../../testing/sets';
import { colouringOf, storeColouring, storeFormat, storeLabels } from './column-display';
import { labelColumns } from '../showing/labels';
import { applySettings, changedSettings, settingsOfSet } from './setting-list';

const BUYER = 'Parent(Placed).Name';

function viewOf(price, buyer, filter) {
  const columnFilters = [{ kind: 'values', column: price, values: ['Price'], excludes: false }];
  const settings = {
    filter,
    search: 'Price',
    columnFilters,
    sort: [{ column: buyer, descending: true }],
    shows: 'current',
  };
  return { name: 'Price', settings, columns: [{ column: price, width: 90 }, { column: buyer }] };
}

function shopWithSettings() {
  const { set, customers, orders } = shop();
  const price = orders.columns.get('Price');
  storeFormat(price, '0.0');
  storeColouring(price, { rules: [{ when: 'Price > 3', colour: 'red', isWholeRow: false }], shading: 'none' });
  storeTotalsRow(orders, { isShown: true, columns: [{ column: BUYER, total: 'Count' }] });
  NAMED_VIEWS.replace(orders, '', viewOf('Price', BUYER, "Price > 1 AND Parent.Name <> 'Price'"));
  keepSummary(set, { name: 'S', table: 'Orders', rows: [{ expression: BUYER }], filter: 'Price > 0' });
  return { set, customers, orders, price };
}

test('every kind of setting follows renames, in the step of the rename', () => {
  const { set, customers, orders, price } = shopWithSettings();
  const before = settingsOfSet(set);
  const history = new History(set);
  history.run('Rename', () => {
    price.name = 'Unit cost';
    customers.columns.get('Name').name = 'Full name';
    customers.columns.get('Full name').name = 'Who';
    set.relations.get('Placed').name = 'Made';
    orders.name = 'Sales';
  });
  const buyer = 'Parent(Made).Who';
  expect(colouringOf(price).rules[0].when).toBe('[Unit cost] > 3');
  expect(totalsRowOf(orders).columns).toEqual([{ column: buyer, total: 'Count' }]);
  expect(NAMED_VIEWS.itemsOf(orders)).toEqual([
    viewOf('Unit cost', buyer, "[Unit cost] > 1 AND Parent.[Who] <> 'Price'"),
  ]);
  expect(summariesOf(set)).toMatchObject([{ table: 'Sales', filter: '[Unit cost] > 0' }]);
  history.undo();
  expect(settingsOfSet(set)).toEqual(before);
});

test('a setting stays with its column when two columns exchange names', () => {
  const { orders, price } = shopWithSettings();
  price.name = 'Spare';
  orders.columns.get('Id').name = 'Price';
  price.name = 'Id';
  expect(NAMED_VIEWS.itemsOf(orders)[0].columns[0].column).toBe('Id');
  expect(colouringOf(price).rules[0].when).toBe('Id > 3');
});

test('the settings of a copied set follow renames too', () => {
  const orders = shopWithSettings().set.copy().tables.get('Orders');
  orders.columns.get('Price').name = 'Cost';
  expect(NAMED_VIEWS.itemsOf(orders)[0].columns[0].column).toBe('Cost');
});

test.each([
  '{"version":2,"columns":[{"column":"Price"}]}',
  '{',
  `{"version":1,"columns":${'['.repeat(1e5)}${']'.repeat(1e5)}}`,
])('a rename leaves totals that cannot be read as they are (%#)', (text) => {
  const { orders } = shop();
  orders.extendedProperties.set('Rowhouse_Totals', text);
  orders.columns.get('Price').name = 'Cost';
  expect(orders.extendedProperties.get('Rowhouse_Totals')).toBe(text);
  expect(totalsRowOf(orders)).toEqual({ isShown: false, columns: [] });
});

test('settings pass from one set to another as data, without other properties or missing columns', () => {
  const { set, orders } = shopWithSettings();
  orders.extendedProperties.set('Rowhouse_Source', 'orders');
  const settings = settingsOfSet(set);
  const other = shop().set;
  applySettings(other, [{ table: 'Orders', column: 'Gone', property: 'Rowhouse_Format', text: '0' }, ...settings]);
  expect(settingsOfSet(other)).toEqual(settings);
  expect(other.tables.get('Orders').extendedProperties.has('Rowhouse_Source')).toBe(false);
  applySettings(other, changedSettings(settings, []));
  expect(settingsOfSet(other)).toEqual([]);
});

test('a choice of no labels is not guessed again', () => {
  const { customers } = shop();
  storeLabels(customers, []);
  expect(labelColumns(customers)).toEqual([]);
  storeLabels(customers, [customers.columns.get('Spent')]);
  expect(labelColumns(customers)).toEqual([customers.columns.get('Spent')]);
});
