import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DataError, History } from '../..';
import { check, sum } from '../../testing/random-tables';
import { cellsOf, shop } from '../../testing/sets';

/** Customers, their orders, and lines that each name a product. */
function fourTables() {
  const { set, customers, orders } = shop();
  const products = set.tables.add('Products');
  const lines = set.tables.add('Lines');
  products.primaryKey = products.columns.add('Id', 'Int32');
  products.columns.add('Cost', 'Int32');
  set.relations.add('Has', orders.primaryKey, lines.columns.add('Order', 'Int32'));
  set.relations.add('Sold', products.primaryKey, lines.columns.add('Product', 'Int32'));
  lines.columns.add('Qty', 'Int32');
  products.load([1, 2].map((id) => [id, id * 10]));
  lines.load([1, 2, 3, 4, 5].map((at) => [(at % 3) + 1, (at % 2) + 1, at]));
  set.acceptChanges();
  lines.columns.addComputed('Buyer', 'Upper(Parent(Has).Parent(Placed).Name)');
  const line = 'Child(Placed).Child(Has).';
  customers.columns.addComputed('Worth', `Sum(${line}Qty * ${line}Parent(Sold).Cost, ${line}Qty > 1)`);
  products.columns.addComputed('Buyers', "Join(Child.Parent(Has).Parent(Placed).Name, '/')");
  return { set, customers, orders, products, lines };
}

const EDITS = {
  rename: ({ customers }, a, b) => customers.rows.find(a)?.set('Name', `n${a}${b}`),
  renumber: ({ orders }, a, b) => orders.rows.find(a)?.set('Id', b + 3),
  moveOrder: ({ orders }, a, b) => orders.rows.find(a)?.set('CustomerId', b || null),
  moveLine: ({ lines }, a, b) => lines.select()[a]?.set('Order', b || null),
  changeProduct: ({ lines }, a, b) => lines.select()[a]?.set('Product', b || null),
  quantity: ({ lines }, a, b) => lines.select()[a]?.set('Qty', b || null),
  cost: ({ products }, a, b) => products.rows.find(a)?.set('Cost', b),
  addLine: ({ lines }, a, b) => lines.rows.add([a, b, 2]),
  deleteLine: ({ lines }, a) => lines.select()[a]?.delete(),
  deleteOrder: ({ orders }, a) => orders.rows.find(a)?.delete(),
  reject: ({ set }) => set.rejectChanges(),
  accept: ({ set }) => set.acceptChanges(),
  undo: ({ history }) => history.undo(),
};

test('formulas over several relations stay what working them out anew would give', () => {
  check(fc.array(fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(3), fc.nat(3))), (edits) => {
    const tables = fourTables();
    const { customers, orders, products, lines } = tables;
    const history = new History(tables.set);
    const parentOf = (table, id) => table.select().find((row) => row.get('Id') === id);
    const buyerOf = (line) => parentOf(customers, parentOf(orders, line.get('Order'))?.get('CustomerId'));
    const current = () => [...lines.rows].filter(({ rowState }) => rowState !== 'Deleted');
    for (const [name, a, b] of edits) {
      try {
        EDITS[name]({ ...tables, history }, a, b);
      } catch (error) {
        if (!(error instanceof DataError)) throw error;
      }
      expect(cellsOf(lines, 'Buyer')).toEqual(
        current().map((line) => buyerOf(line)?.get('Name').toUpperCase() ?? null),
      );
      for (const customer of customers.select()) {
        const own = current().filter((one) => buyerOf(one) === customer && one.get('Qty') > 1 && one.get('Product'));
        const amounts = own.map((one) => one.get('Qty') * parentOf(products, one.get('Product')).get('Cost'));
        expect(String(customer.get('Worth'))).toBe(String(own.length > 0 ? sum(amounts) : null));
      }
      for (const product of products.select()) {
        const sold = current().filter((one) => one.get('Product') === product.get('Id'));
        expect(product.get('Buyers')).toBe(sold.flatMap((one) => buyerOf(one)?.get('Name') ?? []).join('/') || null);
      }
    }
  });
});

test('a rename follows through every hop, and what a hop needs cannot be removed', () => {
  const { set, customers, lines } = fourTables();
  customers.columns.get('Name').name = 'Full name';
  set.relations.get('Placed').name = 'Made';
  expect(lines.columns.get('Buyer').expression).toBe('Upper(Parent(Has).Parent(Made).[Full name])');
  expect(() => set.relations.remove('Has')).toThrow('Lines.Buyer');
});
