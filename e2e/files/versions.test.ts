import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readJson, readXml } from '../../shared';
import { colouringOf } from '../../shared/model/schema/column-look';
import { labelColumns } from '../../shared/model/showing/labels';
import { workspace } from '../testing/cli';
import { dotnetDump, FIXTURES, HAS_DOTNET } from '../testing/reference';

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

const LOOKS = path.join(FIXTURES, 'versions/looks-and-summaries-1.xml');

test('looks and summaries of version 1 open whole', async () => {
  const [customers, orders] = (await readXml(fs.readFileSync(LOOKS))).dataSet.tables;
  expect([labelColumns(customers)[0].name, colouringOf(orders.columns.get('Price'))]).toEqual([
    'Spent',
    { rules: [{ when: 'Price > 3', colour: 'red', isWholeRow: true }], shading: 'bars' },
  ]);
  expect(workspace().run(['summary', LOOKS]).stdout).toBe('By buyer\n');
  expect(workspace().run(['summary', LOOKS, 'By buyer', '--format', 'csv']).stdout.split('\r\n').slice(0, 3)).toEqual([
    'Who,0 to under 2,2 to under 4,4 to under 6,Total',
    'Ann,,0.322581,0.516129,0.838710',
    'Other,0.161290,,,0.161290',
  ]);
});

test.skipIf(!HAS_DOTNET)('.NET reads a file that has them', () => {
  expect(dotnetDump(LOOKS).tables.map(({ rows }) => rows.length)).toEqual([2, 3]);
});
