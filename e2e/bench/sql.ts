import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Job } from '../../electron/files/job';
import { openTogether } from '../../electron/files/reading/open-files';
import { SqlSession } from '../../electron/sql/sql-session';
import { writeShop } from './data';

// A join and group over a million orders. The first time includes loading DuckDB and copying both tables.

const QUERY = `SELECT City, year(Ordered), count(*), sum(Price * Quantity)
  FROM orders JOIN customers USING (CustomerID) GROUP BY ALL ORDER BY ALL`;

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-bench-'));
try {
  writeShop(folder, 1_000_000);
  const files = ['orders.csv', 'customers.csv'].map((name) => path.join(folder, name));
  const session = new SqlSession((await openTogether('Shop', files, {}, new Job())).dataSet);
  for (const turn of ['first', 'second', 'third']) {
    const start = performance.now();
    const { table } = await session.query(QUERY);
    console.log(`| ${turn} | ${Math.round(performance.now() - start)} ms | ${table.rows.count} rows |`);
  }
  session.close();
} finally {
  fs.rmSync(folder, { recursive: true });
}
