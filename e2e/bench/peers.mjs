// The jobs that Arquero and DuckDB can do: `node peers.mjs arquero|duckdb FOLDER`, from where they are installed.
import console from 'node:console';
import { performance } from 'node:perf_hooks';
import process from 'node:process';

const [peer, folder] = process.argv.slice(2);
const [file, changesFile] = ['orders', 'changes'].map((name) => `${folder}/${name}.csv`);

async function time(job, work) {
  const start = performance.now();
  const check = await work();
  console.log(JSON.stringify({ job, ms: Math.round(performance.now() - start), check: String(check) }));
}

if (peer === 'arquero') {
  const { agg, desc, loadCSV, op } = await import('arquero');
  let orders;
  await time('load csv', async () => (orders = await loadCSV(file)).numRows());
  await time('filter', () =>
    orders.filter((row) => row.Quantity * row.Price > 5000 && op.match(row.Product, /7/, 0) !== null).numRows(),
  );
  await time('sort', () => orders.orderby('Product', desc('Price'), 'OrderID').get('OrderID', 0));
  await time('group', () => agg(orders.groupby('Product').rollup({ Total: op.sum('Price') }), op.max('Total')));
  // The last job is on the orders after their changes.
  const changes = await loadCSV(changesFile);
  orders = orders.antijoin(changes, 'OrderID').concat(changes).reify();
  await time('computed column', () =>
    agg(orders.derive({ Total: (row) => row.Quantity * row.Price }), op.sum('Total')),
  );
} else {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const connection = await (await DuckDBInstance.create()).connect();
  const answer = async (sql) => (await connection.runAndReadAll(sql)).getRows()[0][0];
  const from = (csv) => `FROM read_csv('${csv.replaceAll("'", "''")}', types = {'Price': 'DECIMAL(18,2)'})`;
  await time('load csv', () => answer(`CREATE TABLE orders AS ${from(file)}`));
  await time('filter', () =>
    answer("SELECT count(*) FROM orders WHERE Quantity * Price > 5000 AND Product LIKE '%7%'"),
  );
  await time('sort', () =>
    answer(
      'CREATE TABLE sorted AS SELECT OrderID FROM orders ORDER BY Product, Price DESC, OrderID; FROM sorted LIMIT 1',
    ),
  );
  await time('group', () => answer('SELECT max(total) FROM (SELECT sum(Price) AS total FROM orders GROUP BY Product)'));
  await answer(
    `DELETE FROM orders WHERE OrderID IN (SELECT OrderID ${from(changesFile)}); INSERT INTO orders ${from(changesFile)}`,
  );
  await time('computed column', () =>
    answer('CREATE TABLE totals AS SELECT Quantity * Price AS total FROM orders; SELECT sum(total) FROM totals'),
  );
}
