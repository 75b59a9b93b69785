import fs from 'node:fs';
import path from 'node:path';
import { readXlsx, readXml } from '../../shared';
import { cellsOf } from '../../shared/testing/sets';
import { expect, test } from '../testing/app-driver';
import { FIXTURES } from '../testing/reference';

test('fixes the bad row of a SOAP reply, and hands back a DiffGram', async ({ app }) => {
  const errors =
    '<diffgr:errors><Part diffgr:id="Part1"><Name diffgr:Error="No such part" /></Part></diffgr:errors></diffgr:diffgram>';
  const reply = fs
    .readFileSync(path.join(FIXTURES, 'inputs/soap-reply.xml'), 'utf8')
    .replace('</diffgr:diffgram>', errors);
  await app.start(app.write('reply.xml', reply));
  await app.expectRows('Problems', 1);
  await app.showTable('Problems');
  await app.button('Part row 1, Name');
  await app.master.expectActive(0, 'Name');
  await app.type('Hex bolt\n');
  await app.expectRows('Problems', 0);
  await app.answer(app.path('back.xml'));
  await app.action('Export Changes as DiffGram');
  await expect(app.toast).toContainText('back.xml');
  const row = (await readXml(app.read('back.xml'))).dataSet.tables.get('Part').rows.get(0);
  expect(row.get('Name', 'Original')).toBe('Bolt');
  expect(row.get('Name')).toBe('Hex bolt');
  expect(row.hasErrors).toBe(false);
});

test('links a folder of CSV files, totals each customer, and exports that to Excel', async ({ app }) => {
  app.write('shop/customers.csv', 'CustomerID,Name\n1,Ann\n2,Bob\n');
  app.write('shop/orders.csv', 'OrderID,CustomerID,Total\n10,1,2.50\n11,2,3.75\n12,1,10.25\n');
  await app.start(app.path('shop'));
  await app.submit();
  await app.master.expectCell(0, 'Name', 'Ann');
  await app.button('Add Computed Column');
  await app.type('Spent');
  await app.field('Computed from').pressSequentially('Sum(Child.Total)');
  await expect(app.dialog.getByLabel('Preview')).toContainText('12.75');
  await app.submit();
  await app.answer(app.path('shop.xlsx'));
  await app.action('Export All Tables to Excel');
  await app.submit();
  await expect(app.toast).toContainText('shop.xlsx');
  expect(await app.proposedPath()).toBe(app.path('shop/shop.xlsx'));
  const { dataSet } = await readXlsx(fs.readFileSync(app.path('shop.xlsx')));
  expect(cellsOf(dataSet.tables.get('customers'), 'Spent')).toEqual(['12.75', '3.75']);
});
