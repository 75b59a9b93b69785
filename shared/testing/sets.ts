import { DataSet, formatValue, joinBytes } from '..';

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
