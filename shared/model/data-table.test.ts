import { describe, expect, test } from 'vitest';
import { ConstraintError, DataTable, DataView, ExpressionError, RuleError, ViolationsError } from '..';
import { cellsOf, shop } from '../testing/sets';

// What System.Data can answer is tested by the conformance cases. These cover what their notation cannot say.

describe('names', () => {
  test('ignore case unless two differ only by it', () => {
    const table = new DataTable();
    const lower = table.columns.add('name');
    expect(table.columns.get('NAME')).toBe(lower);
    const upper = table.columns.add('Name');
    expect(table.columns.get('name')).toEqual(lower);
    expect(table.columns.get('Name')).toEqual(upper);
    expect(() => table.columns.get('NAME')).toThrow(/exactly/);
  });

  test('are made up where none is given', () => {
    const { set } = shop();
    const table = set.tables.add();
    expect(table.name).toBe('Table1');
    expect(table.columns.add().name).toBe('Column1');
    expect(table.columns.add().name).toBe('Column2');
  });
});

describe('columns', () => {
  test('keep expressions working when renamed, and cannot be removed while in use', () => {
    const { customers, orders } = shop();
    const price = orders.columns.get('Price');
    price.name = 'Unit price';
    expect(customers.columns.get('Spent').expression).toBe('Sum(Child.[Unit price])');
    expect(orders.columns.canRemove(price)).toBe(false);
    expect(() => orders.columns.remove(price)).toThrow(/Spent/);
  });

  test('change type only if no value is lost', () => {
    const { orders } = shop();
    const price = orders.columns.get('Price');
    expect(() => (price.dataType = 'Int32')).toThrow(ViolationsError);
    expect(cellsOf(orders, 'Price')).toEqual(['2.50', '4.00', '1.25']);
    price.dataType = 'Double';
    expect(orders.rows.get(0).get(price)).toBe(2.5);
  });

  test('of objects are keyed by identity, or by a comparer', () => {
    const table = new DataTable();
    const thing = { id: 1 };
    table.primaryKey = table.columns.add('Thing', 'Object');
    const row = table.rows.add([thing]);
    expect(table.rows.find([thing])).toEqual(row);
    expect(table.rows.find([{ id: 1 }])).toBe(null);

    const compared = new DataTable();
    compared.primaryKey = compared.columns.add('Thing', 'Object', { comparer: { key: ({ id }) => id } });
    compared.rows.add([thing]);
    expect(() => compared.rows.add([{ id: 1 }])).toThrow(ConstraintError);
  });

  test('refuse a cycle of expressions', () => {
    const { orders } = shop();
    orders.columns.add('Twice', 'Decimal', 'Price * 2');
    const half = orders.columns.add('Half', 'Decimal', 'Twice / 4');
    expect(() => (orders.columns.get('Twice').expression = 'Half')).toThrow(/Half/);
    expect(String(orders.rows.get(1).get(half))).toBe('2.00');
  });
});

describe('rules', () => {
  const rated = (rules) => {
    const table = new DataTable('Books');
    table.columns.add('Rating', 'Int32', { rules });
    return table;
  };

  test('refuse or clamp a value out of range', () => {
    expect(() => rated({ minimum: 0, maximum: 10 }).rows.add([11])).toThrow(RuleError);
    expect(rated({ minimum: 0, maximum: 10, outOfRange: 'Clamp' }).rows.add([11]).get(0)).toBe(10);
    expect(() => rated({ allowedValues: [1, 3] }).rows.add([2])).toThrow(/1.*3/);
  });

  test('refuse or mark a row that fails its check', () => {
    const check = { expression: 'Rating % 2 = 0', message: 'Even numbers only.' };
    expect(() => rated({ check }).rows.add([1])).toThrow('Even numbers only.');
    const row = rated({ check: { ...check, onFailure: 'Mark' } }).rows.add([1]);
    expect(row.getColumnError('Rating')).toBe('Even numbers only.');
    row.set('Rating', 2);
    expect(row.hasErrors).toBe(false);
  });
});

describe('events', () => {
  test('come in the order of System.Data', () => {
    const { orders } = shop();
    const seen = [];
    for (const name of ['columnChanging', 'columnChanged', 'rowChanging', 'rowChanged', 'rowDeleting', 'rowDeleted'])
      orders.on(name, ({ action }) => seen.push(`${name} ${action ?? ''}`.trim()));
    const row = orders.rows.get(0);
    row.set('Price', 3);
    row.acceptChanges();
    row.delete();
    expect(seen).toEqual([
      'columnChanging',
      'columnChanged',
      'rowChanging Change',
      'rowChanged Change',
      'rowChanging Commit',
      'rowChanged Commit',
      'rowDeleting Delete',
      'rowDeleted Delete',
    ]);
  });

  test('can replace a value or veto it', () => {
    const { customers } = shop();
    const stop = customers.on('columnChanging', (event) =>
      event.proposedValue === 'Nobody'
        ? event.veto('No such person.')
        : (event.proposedValue = event.proposedValue.trim()),
    );
    const row = customers.rows.get(0);
    row.set('Name', ' Cy ');
    expect(() => row.set('Name', 'Nobody')).toThrow('No such person.');
    expect(row.get('Name')).toBe('Cy');
    stop();
    row.set('Name', 'Nobody');
    expect(row.get('Name')).toBe('Nobody');
  });
});

test('turning constraints on lists every violation', () => {
  const { set, customers, orders } = shop();
  set.enforceConstraints = false;
  customers.rows.add([1, 'Cy']);
  orders.rows.add([9, 77]);
  expect(() => (set.enforceConstraints = true)).toThrow(ViolationsError);
  expect(set.getViolations().map(({ row }) => `${row.table.name} ${row.get('Id')}`)).toEqual([
    'Customers 1',
    'Customers 1',
    'Orders 9',
  ]);
});

test('a view follows its table', () => {
  const { orders } = shop();
  const view = new DataView(orders, 'Price > 2', 'Price DESC');
  orders.rows.add({ CustomerId: 2, Price: 3 });
  orders.rows.get(0).delete();
  expect(Array.from(view, (row) => row.get('Id'))).toEqual([2, 4]);
  expect(view.find(3)).toBe(1);
  expect(cellsOf(view.toTable(true, ['Buyer']), 'Buyer')).toEqual(['Ann', 'Bob']);
});

describe('filters', () => {
  test('may have thousands of terms, and nest up to a limit', () => {
    const { orders } = shop();
    expect(orders.select(Array.from({ length: 5000 }, (_, at) => `Id = ${at + 2}`).join(' OR '))).toHaveLength(2);
    expect(() => orders.select(`${'('.repeat(5000)}Id = 1${')'.repeat(5000)}`)).toThrow(/200/);
  });

  test.each([
    ['Id > 0 AND Prise > 1', 11, 'Price'],
    ['Id == 1', 3, '='],
    ['Lem(Buyer) = 3', 0, 'Len'],
  ])('point at the fault in %s', (filter, position, suggestion) => {
    expect(() => shop().orders.select(filter)).toThrow(
      expect.objectContaining({ name: ExpressionError.name, position, message: expect.stringContaining(suggestion) }),
    );
  });
});

test('a merge matches columns across case, and changes nothing at a clash of types', () => {
  const { customers } = shop();
  const other = new DataTable('Customers');
  other.columns.add('ID', 'Int32');
  other.columns.add('Title').name = 'NAME';
  other.rows.add([2, 'Rob']);
  customers.merge(other);
  expect(cellsOf(customers, 'Name')).toEqual(['Ann', 'Rob']);
  other.columns.add('Extra');
  other.columns.get('ID').dataType = 'String';
  expect(() => customers.merge(other)).toThrow(/I[dD]/);
  expect(customers.columns.count).toBe(3);
});

test('a row reaches and changes its parent, and can be marked as modified', () => {
  const { set, customers, orders } = shop();
  const order = orders.rows.get(0);
  const bob = customers.rows.find(2);
  order.setParentRow(bob, 'Placed');
  expect(
    [order.getParentRow('Placed'), order.getParentRow('Placed', 'Original')].map((row) => row.get('Name')),
  ).toEqual(['Bob', 'Ann']);
  expect(order.toObject()).toMatchObject({ Id: 1, CustomerId: 2, Buyer: 'Bob' });
  expect(set.relations.get(0).parentKeyConstraint.isPrimaryKey).toBe(true);
  bob.setModified();
  customers.defaultView.rowStateFilter = 'ModifiedCurrent';
  expect(Array.from(customers.defaultView, ({ row }) => row.get('Name'))).toEqual(['Bob']);
});
