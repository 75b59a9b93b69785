import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DataError, getXml, getXmlSchema, History } from '../..';
import { runs } from '../../testing/edge-values';
import { cellsOf, shop } from '../../testing/sets';

const NAMES = ['A', 'a', 'B', 'C', 'Column1', 'Column2'];
const FORMULAS = ['', 'Id + 1', 'a * 2', 'B + C', 'Sum(A)', 'Parent.B', 'Sum(Child.C)', 'Max(Child(placed).A)'];

const STEPS = [
  ({ table, name, formula }) => table.columns.add(name, 'Int32', formula),
  ({ table }) => table.columns.add(null, 'Int32'),
  ({ table, name }) => table.columns.remove(name),
  ({ table, name, formula }) => (table.columns.get(name).expression = formula),
  ({ table, name, other }) => (table.columns.get(name).name = other),
  ({ table, name }) => table.columns.get(name).setOrdinal(0),
  ({ table, name }) => (table.columns.get(name).dataType = 'Decimal'),
  ({ table, name }) => table.columns.get(name).convertToValues(),
  ({ table, name, other }) => (table.columns.get(name).rules = { check: { expression: `${other} < 5` } }),
  ({ table, name, number }) => table.rows.get(1).set(name, number),
  ({ set, name }) => (set.relations.get(0).name = name),
  ({ customers, orders, name }) => orders.dataSet.relations.add(name, customers.primaryKey, orders.primaryKey, false),
  ({ set }) => set.relations.removeAt(set.relations.count - 1),
  ({ set, table }) => set.tables.add(table.copy()).name,
  ({ set, table, name }) => set.tables.add(Object.assign(table.clone(), { name })),
  ({ set, name }) => set.tables.remove(name),
  ({ history }) => history.undo(),
  ({ history }) => history.undo(),
  ({ history }) => history.redo(),
];

function outcomeOf(work) {
  try {
    work();
    return;
  } catch (error) {
    if (error instanceof DataError) return error.message;
    throw error;
  }
}

test('after any changes of schema, a set behaves as a copy does, whose formulas are bound afresh', () => {
  const names = fc.constantFrom(...NAMES);
  const formulas = fc.constantFrom(...FORMULAS);
  const steps = fc.record({
    step: fc.nat(STEPS.length - 1),
    place: fc.nat(1),
    name: names,
    other: names,
    formula: formulas,
    number: fc.nat(9),
  });
  fc.assert(
    fc.property(fc.array(steps, { minLength: 25, maxLength: 40 }), (all) => {
      const made = shop();
      const { set } = made;
      for (const table of set.tables) for (const name of ['A', 'B', 'C']) table.columns.add(name, 'Int32');
      const history = new History(set);
      for (const { step, place, ...rest } of all) {
        outcomeOf(() => STEPS[step]({ ...made, ...rest, history, table: set.tables.get(place) }));
        for (const { columns } of set.tables)
          expect(columns.items.map(({ name }) => columns.indexOf(name))).toEqual([...columns.items.keys()]);
      }
      const [own, fresh] = [set, set.copy()].map((one) => [
        one.tables.items.flatMap(({ columns, rows }) =>
          columns.items.map((column) => [
            columns.canRemove(column),
            rows.count > 0 &&
              NAMES.includes(column.name) &&
              [3, 7].map((n) => outcomeOf(() => rows.get(0).set(column, n))),
          ]),
        ),
        one.tables.get(0).columns.add().name,
        getXmlSchema(one),
        getXml(one),
      ]);
      expect(own).toEqual(fresh);
    }),
    runs(60),
  );
});

test('a new column does not take the place of one that a formula names in another case', () => {
  const { orders } = shop();
  const twice = orders.columns.add('Twice', 'Decimal', 'price * 2');
  orders.columns.add('price', 'Decimal');
  orders.rows.get(0).set('Price', 3);
  expect(twice.expression).toBe('Price * 2');
  expect(cellsOf(orders, 'Twice')).toEqual(['6', '8.00', '2.50']);
});

test('a check that needs a relation holds in a copy, which gets the check first', () => {
  const { set, orders } = shop();
  orders.columns.get('Price').rules = { check: { expression: 'Price < Parent.Id * 5' } };
  expect(() => set.copy().tables.get('Orders').rows.get(0).set('Price', 5)).toThrow('must satisfy');
});
