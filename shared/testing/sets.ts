import { DataSet, formatValue, joinBytes, writeJson } from '..';

/** Two customers, three orders, with a sum over the children and a look at the parent. */
export function shop() {
  const set = new DataSet('Shop');
  const customers = set.tables.add('Customers');
  const orders = set.tables.add('Orders');
  customers.primaryKey = customers.columns.add('Id', 'Int32');
  customers.columns.add('Name', 'String', { unique: true });
  orders.primaryKey = orders.columns.add('Id', 'Int32', { autoIncrement: true, autoIncrementSeed: 1 });
  set.relations.add('Placed', customers.primaryKey, orders.columns.add('CustomerId', 'Int32'));
  orders.columns.add('Price', 'Decimal');
  orders.columns.add('Buyer', 'String', 'Parent.Name');
  customers.columns.add('Spent', 'Decimal', 'Sum(Child.Price)');
  customers.load([
    [1, 'Ann'],
    [2, 'Bob'],
  ]);
  orders.load([
    [1, 1, '2.50'],
    [2, 1, '4.00'],
    [3, 2, '1.25'],
  ]);
  set.acceptChanges();
  return { set, customers, orders };
}

/** The shop, with order lines under a key of two columns, and staff who report to one another. */
export function relatedTables() {
  const { set, orders } = shop();
  const lines = set.tables.add('Lines');
  lines.primaryKey = [lines.columns.add('OrderId', 'Int32'), lines.columns.add('Number', 'Int32')];
  lines.columns.add('Count', 'Int32', { defaultValue: 1, allowNull: false, rules: { minimum: 0, maximum: 3 } });
  set.relations.add('Has', orders.primaryKey, lines.primaryKey[0]);
  lines.columns.add('Amount', 'Decimal', 'Count * Parent.Price');
  lines.load([
    [1, 1, 2],
    [1, 2, 3],
    [3, 1, 1],
  ]);
  const staff = set.tables.add('Staff');
  staff.primaryKey = staff.columns.add('Id', 'Int32');
  set.relations.add('Leads', staff.primaryKey, staff.columns.add('Boss', 'Int32'));
  staff.columns.add('Team', 'Int32', 'Count(Child.Id)');
  staff.load([
    [1, null],
    [2, 1],
    [3, 2],
  ]);
  set.acceptChanges();
  return set;
}

export function textOf(chunks) {
  return new TextDecoder().decode(joinBytes(chunks));
}

/** A column's current values as text. */
export function cellsOf(table, name) {
  const { dataType } = table.columns.get(name);
  return [...table.rows]
    .filter((row) => row.rowState !== 'Deleted')
    .map((row) => (row.isNull(name) ? null : formatValue(row.get(name), dataType)));
}

export function typesOf(table) {
  return Object.fromEntries(Array.from(table.columns, ({ name, dataType }) => [name, dataType]));
}

/** A source that gives its bytes a few at a time, so that every token is cut somewhere. */
export function inPieces(text, size) {
  const bytes = new TextEncoder().encode(text);
  return () =>
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => bytes.subarray(at * size, (at + 1) * size));
}

/** All that a set holds, read without the code that records effects: its file, and what no file has. */
export function wholeState(set) {
  const tables = set.tables.items.map((table) => ({
    id: table.id,
    rows: Array.from(table.rows, ({ id }) => id),
    constraints: table.constraints.items.map(({ name }) => name),
    columns: table.columns.items.map((column) => ({
      id: column.id,
      next: column.counter.next,
      computed: column.isComputed && cellsOf(table, column.name),
      lostOriginals: Array.from(table.rows, ({ id }) => column.store.lostOriginals?.get(id)),
    })),
  }));
  return { file: textOf(writeJson(set)), tables };
}
