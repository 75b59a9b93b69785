import { describe, expect, test } from 'vitest';
import * as rowhouse from '..';
import { cellsOf, shop, typesOf } from '../testing/sets';

const { DataColumn, DataSet, DataTable, DataView, DateTime, Decimal, ForeignKeyConstraint, History, TimeSpan } =
  rowhouse;

function keyed(name = 'Pets') {
  const table = new DataTable(name);
  table.primaryKey = table.columns.add('No', 'Int32');
  table.columns.add('Name');
  table.load([[1, 'Rex']]);
  return table;
}

describe('what is built first and added later', () => {
  test('a column keeps its settings, and its expression waits for a table', () => {
    const table = keyed();
    const twice = new DataColumn('Twice', 'Int32', 'No * 2');
    const code = new DataColumn('Code');
    Object.assign(code, { unique: true, maxLength: 2 });
    const events = [];
    table.columns.on('collectionChanged', ({ action, element }) => events.push(`${action} ${element?.name}`));
    table.columns.addRange([twice, code]);
    expect(table.rows.get(0).get(twice)).toBe(2);
    expect(code.table === table).toBe(true);
    expect(code.unique).toBe(true);
    expect(code.maxLength).toBe(2);
    expect(events).toEqual(['Add Twice', 'Add Code']);
    expect(() => keyed().columns.add(code)).toThrow(rowhouse.ArgumentError);
  });

  test('a range goes in whole or not at all', () => {
    const table = keyed();
    const first = new DataColumn('New');
    expect(() => table.columns.addRange([first, new DataColumn('Name')])).toThrow(rowhouse.DataError);
    expect(table.columns.count).toBe(2);
    expect(table.columns.add(first).ordinal).toBe(2);
  });

  test('a key between tables in no set cascades, and goes with them into one', () => {
    const parent = keyed();
    const child = keyed('Visits');
    const set = new DataSet();
    child.constraints.add(new ForeignKeyConstraint('Of', parent.columns.get('No'), child.columns.get('No')));
    expect(() => child.rows.add(2)).toThrow(rowhouse.InvalidConstraintError);
    parent.rows.get(0).set('No', 5);
    set.tables.addRange([parent, child]);
    parent.rows.get(0).set('No', 6);
    expect(cellsOf(child, 'No')).toEqual(['6']);
  });
});

describe('a view', () => {
  test('tells each kind of change, and an undo', () => {
    const { set, orders } = shop();
    const view = new DataView(orders, 'Price > 2', 'Price');
    const history = new History(set);
    const events = [];
    view.on('listChanged', (event) => events.push(Object.values(event).join(' ')));
    view.get(0).set('Price', 3);
    view.get(0).set('Price', 9);
    orders.rows.get(2).set('Price', 5);
    history.run('Delete', () => view.delete(0));
    history.undo();
    view.sort = 'Id';
    expect(events).toEqual([
      ...['ItemChanged 0 -1', 'ItemMoved 1 0', 'ItemAdded 1 -1'],
      ...['ItemDeleted 0 -1', 'ItemAdded 0 -1', 'Reset -1 -1'],
    ]);
  });

  test('keeps a refused new row for mending, and obeys its flags', () => {
    const view = keyed().defaultView;
    const added = view.addNew();
    added.set('No', 1);
    expect(() => added.endEdit()).toThrow(rowhouse.ConstraintError);
    added.set('No', 2);
    added.endEdit();
    expect(view.count).toBe(2);
    expect(view.get(1) === added).toBe(true);
    expect(added.isNew).toBe(false);
    Object.assign(view, { allowNew: false, allowEdit: false, allowDelete: false });
    for (const call of [() => view.addNew(), () => added.set('No', 3), () => view.delete(0)])
      expect(call).toThrow('does not allow');
  });
});

test('a conflict in a merge throws, unless mergeFailed is listened to', () => {
  const set = new DataSet();
  const other = new DataTable('Pets');
  const conflicts = [];
  set.tables.add(keyed());
  other.columns.add('Name', 'Int32');
  expect(() => set.merge(other)).toThrow(rowhouse.DataError);
  set.on('mergeFailed', ({ table }) => conflicts.push(table.name));
  set.merge(other);
  expect(conflicts).toEqual(['Pets']);
});

test("a set's own changes merge back as no change, after a key was deleted and added again", () => {
  const set = new DataSet();
  const table = set.tables.add(keyed());
  table.rows.get(0).delete();
  table.rows.add(1, 'Tom');
  set.merge(set.getChanges());
  expect([...table.rows].map((row) => row.rowState)).toEqual(['Deleted', 'Added']);
});

test('objects go in and come out exactly', () => {
  const objects = [
    { n: 1, big: 2n ** 63n - 1n, price: Decimal.parse('1.10'), bytes: Uint8Array.of(255), ratio: 1 },
    { n: 2, big: 5n, when: new Date(0), ratio: NaN },
  ];
  const table = DataTable.from(objects);
  expect(Object.values(typesOf(table))).toEqual(['Int32', 'Int64', 'Decimal', 'Byte[]', 'Double', 'DateTime']);
  expect(table.toObjects()[0]).toEqual({ ...objects[0], when: null });
  expect(JSON.parse(JSON.stringify(table))).toEqual([
    { n: 1, big: '9223372036854775807', price: '1.10', bytes: '/w==', ratio: 1, when: null },
    { n: 2, big: 5, price: null, bytes: null, ratio: 'NaN', when: '1970-01-01T00:00:00Z' },
  ]);
});

test('an extended property keeps its type, also in a copy, and is text in a file', async () => {
  const { set, orders } = shop();
  orders.extendedProperties.set('Limit', 5);
  const read = (await rowhouse.readXml(rowhouse.getXml(set, 'schema'))).dataSet;
  expect([set.copy(), read].map(({ tables }) => tables.get('Orders').extendedProperties.get('Limit'))).toEqual([
    5,
    '5',
  ]);
});

test('extended properties keep their order through undo, and a copy keeps its own', () => {
  const { set, orders } = shop();
  const properties = orders.extendedProperties;
  const history = new History(set);
  const shown = (owner = orders) =>
    Array.from(owner.extendedProperties, ([name]) => [name, owner.extendedProperties.get(name)]);
  properties.set('A', 1);
  properties.set('B', 'b');
  const copy = orders.copy();
  const before = shown();
  properties.set('A', 2);
  properties.delete('A');
  properties.set('C', true);
  expect(shown().flat()).toEqual(['B', 'b', 'C', true]);
  expect(shown(copy)).toEqual(before);
  for (let step = 0; step < 3; step++) history.undo();
  expect(shown()).toEqual(before);
});

test('values compare by size, and stay text in a string', () => {
  const [nine, ten] = ['9.0', '10.0'].map(Decimal.parse);
  expect(nine < ten).toBe(true);
  expect(`${ten}`).toBe('10.0');
  expect(String(ten)).toBe('10.0');
  expect(ten + '').toBe('10.0');
  expect(TimeSpan.fromDays(2) > TimeSpan.fromHours(23)).toBe(true);
  const last = DateTime.parse('2024-02-29T23:59:59.9999999');
  expect(last.dayOfWeek).toBe(4);
  expect(last.dayOfYear).toBe(60);
  expect(`${last.addTicks(1)}`).toBe('2024-03-01T00:00:00');
  expect(last.addYears(1).day).toBe(28);
});

test.each([
  ['٤٢', '42', true],
  ['७', '7', true],
  ['محمـد', 'محمد', true],
  ['ヶ', 'ケ', true],
  ['ſ', 's', false],
])('%s and %s are equal as in .NET: %s', (one, other, isEqual) => {
  expect(DataTable.from([{ one, other }]).select('one = other').length > 0).toBe(isEqual);
});
