import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readJson, readXml } from '../../shared';
import { FIXTURES } from '../testing/reference';

test.each([
  ['data-set-1.json', readJson],
  ['data-set-1.xml', readXml],
])('%s opens whole', async (name, read) => {
  const { dataSet } = await read(fs.readFileSync(path.join(FIXTURES, 'versions', name)));
  const [customers, orders] = dataSet.tables;
  const [modified, , , added] = orders.rows;
  expect(Array.from(orders.rows, (row) => row.rowState)).toEqual(['Modified', 'Deleted', 'Unchanged', 'Added']);
  expect([modified.get('Price', 'Original'), customers.rows.get(1).get('Spent')].map(String)).toEqual([
    '2.50',
    '11.15',
  ]);
  expect([added.rowError, added.getColumnError('Price'), dataSet.extendedProperties.get('Owner')]).toEqual([
    'Check this',
    'Too dear',
    'Sales',
  ]);
  expect(customers.columns.get('Rating').rules).toEqual({
    minimum: 0,
    maximum: 10,
    outOfRange: 'Clamp',
    allowedValues: [0, 5, 10],
    check: { expression: 'Rating > 0', message: 'Rate it.', onFailure: 'Mark' },
  });
});
