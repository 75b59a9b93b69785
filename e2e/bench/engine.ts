import fs from 'node:fs';
import path from 'node:path';
import { DataSet, type DataTable, group, readCsv, readXml, type TypeName, writeXml } from '../../shared';

// Each job is timed on its first run, through the public API. Run with `node --expose-gc`.

const ORDER_TYPES: TypeName[] = ['Int32', 'Int32', 'String', 'DateTime', 'Int32', 'Decimal', 'Double', 'String'];

const [folder] = process.argv.slice(2);

async function time<T>(
  job: string,
  work: () => T | Promise<T>,
  check: (result: T) => unknown = (result) => result,
): Promise<T> {
  globalThis.gc?.();
  const start = performance.now();
  const result = await work();
  const ms = Math.round(performance.now() - start);
  console.log(JSON.stringify({ job, ms, check: String(check(result)) }));
  return result;
}

async function memory(): Promise<number> {
  // The memory of dead buffers is given back only some time after a collection.
  for (let round = 0; round < 3; round++)
    await new Promise((resolve) => setTimeout(() => resolve(globalThis.gc?.()), 50));
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

function streamOf(name: string): () => AsyncIterable<Uint8Array> {
  return () => fs.createReadStream(path.join(folder, name), { highWaterMark: 1 << 20 });
}

async function load(file: string, name: string, types: readonly TypeName[]): Promise<DataTable> {
  const descriptor = fs.openSync(path.join(folder, file), 'r');
  const head = Buffer.alloc(1000);
  fs.readSync(descriptor, head);
  fs.closeSync(descriptor);
  const columns = Object.fromEntries(
    head
      .toString()
      .split(/\r?\n/)[0]
      .split(',')
      .map((column, at) => [column, { type: types[at] }]),
  );
  const { dataSet } = await readCsv(streamOf(file), { name, columns });
  const table = dataSet.tables.get(0);
  dataSet.tables.remove(table);
  table.primaryKey = table.columns.get(0);
  return table;
}

const empty = await memory();
const orders = await time(
  'load csv',
  () => load('orders.csv', 'Orders', ORDER_TYPES),
  ({ rows }) => rows.count,
);
console.log(JSON.stringify({ job: 'memory', mb: Math.floor(((await memory()) - empty) / 2 ** 20) }));
const { count } = orders.rows;
const customers = await load('customers.csv', 'Customers', ['Int32', 'String', 'String']);
const changes = await load('changes.csv', 'Orders', ORDER_TYPES);
const set = new DataSet('Shop');
for (const table of [customers, orders]) set.tables.add(table);
const xml = path.join(folder, 'rowhouse.xml');

await time('find', () => {
  let sum = 0;
  for (let at = 0; at < 100_000; at++) sum += orders.rows.find(((at * 7919) % count) + 1)?.get('Quantity') as number;
  return sum;
});
await time('filter', () => orders.select("Quantity * Price > 5000 AND Product LIKE '%7%'").length);
await time('sort', () => orders.select('', 'Product ASC, Price DESC, OrderID ASC')[0].get('OrderID'));
await time('group', () => group(orders, ['Product'], ['Sum(Price) AS Total']).compute('Max(Total)'));
await time(
  'relate',
  () => set.relations.add('CustomerOrders', customers.columns.get(0), orders.columns.get(1)).childTable.rows.count,
);
await time('write xml', () => {
  const descriptor = fs.openSync(xml, 'w');
  for (const chunk of writeXml(set)) fs.writeFileSync(descriptor, chunk);
  fs.closeSync(descriptor);
  return count;
});
await time('read xml', async () => (await readXml(streamOf('rowhouse.xml'))).dataSet.tables.get('Orders').rows.count);
await time('merge', () => (orders.merge(changes), orders.rows.count));
await time(
  'computed column',
  () => (orders.columns.add('Total', 'Decimal', 'Quantity * Price'), orders.compute('Sum(Total)')),
);
await time(
  'child aggregate',
  () => (customers.columns.add('Spent', 'Decimal', 'Sum(Child.Total)'), customers.compute('Max(Spent)')),
);
await time('edit', () => {
  for (let id = 1; id <= 100; id++) orders.rows.find(id)?.set('Quantity', 1);
  return customers.compute('Sum(Spent)');
});
for (const [job, formula] of Object.entries({
  Round: 'Round(Price, 1)',
  Year: 'Year(Ordered)',
  Upper: 'Upper(Product)',
}))
  await time(job, () => orders.compute(`Count(${orders.columns.addComputed(`${job}ed`, formula).name})`));
fs.rmSync(xml);
