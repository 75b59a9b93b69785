import fs from 'node:fs';
import { expect, test } from '../testing/app-driver';

test('turns a folder of CSV files into a linked view in two clicks', async ({ app }) => {
  app.write('shop/customers.csv', 'CustomerID,Name\n1,Ann\n2,Bob\n');
  app.write('shop/orders.csv', 'OrderID;CustomerID;Total\n10;1;2,50\n11;2;3,75\n12;1;10,00\n');
  await app.start();
  await app.answer(app.path('shop'));
  await app.page.getByRole('button', { name: /^Open a folder/ }).click();
  await expect(app.dialog).toContainText('orders.CustomerID → customers.CustomerID');
  await app.submit();
  await app.master.expectCell(0, 'Name', 'Ann');
  await app.detail().expectColumn('Total', ['2.50', '10.00']);
  await app.detail().expectRowCount(2);

  await app.master.click(0, 'Name');
  await app.press('Ctrl+-');
  await expect(app.toast).toContainText('2 rows of orders would be left without');
  await app.expectRows('customers', 2);
  await app.expectRows('orders', 3);
});

test('a suggested relation deletes children only when the user chooses that', async ({ app }) => {
  app.write('shop/customers.csv', 'CustomerID,Name\n1,Ann\n2,Bob\n');
  app.write('shop/orders.csv', 'OrderID,CustomerID\n10,1\n11,2\n12,1\n');
  await app.start(app.path('shop'));
  await app.field('When a parent is deleted').selectOption({ label: 'Delete its children' });
  await app.submit();
  await app.master.click(0, 'Name');
  await app.press('Ctrl+-');
  await expect(app.dialog).toContainText('deletes 2 rows of orders');
  await app.submit();
  await app.expectRows('orders', 1);
});

test('previews with the guesses filled in, asks what is ambiguous, and lets each choice be changed', async ({
  app,
}) => {
  await app.start(
    app.write('rota.csv', 'Rota for spring\n\nCode;Day;Who;Spare\n007;03/04/2024;[Ann];x\n012;05/06/2024;[Bob];y\n'),
  );
  const preview = app.page.getByRole('group', { name: 'Preview' });
  await expect(app.field('Separator')).toHaveValue(';');
  await expect(app.field('Starts on line')).toHaveValue('3');
  await expect(app.dialog).toContainText('Rota for spring');
  await app.button('Day first');
  await expect(preview).toContainText('2024-04-03');
  await app.field('Strip [brackets]').check();
  await app.field('Include Spare').uncheck();
  await app.field('Name of Who').fill('Person');
  await app.field('Type of Code').selectOption('Int32');
  await expect(preview).not.toContainText('007');
  await app.submit();
  await app.master.expectColumn('Person', ['Ann', 'Bob']);
  await app.master.expectColumn('Code', ['7', '12']);
  await expect.poll(() => app.master.headings()).toEqual(['Code', 'Day', 'Person']);
});

test('merges a file into a table through a column mapping, and one undo takes it back', async ({ app }) => {
  await app.startSample();
  await app.answer(app.write('more.csv', 'Code,Company,Town\nAMBER,Amber Lane Café,Bath\nZESTY,Zesty Bar,Leeds\n'));
  await app.action('Import Files');
  await app.field('Import as').selectOption('merge Customers');
  await app.field('Column for Code').selectOption('CustomerID');
  await app.field('Column for Town').selectOption('City');
  await app.submit();
  await app.expectRows('Customers', 17);
  await app.master.expectCell(0, 'City', 'Bath');
  await app.press('Ctrl+z');
  await app.expectRows('Customers', 16);
  await app.master.expectCell(0, 'City', 'Bristol');
});

test('changes one line of a CSV file when one cell is edited', async ({ app }) => {
  const text =
    'Preise 2024\r\n\r\nName;Preis;Datum\r\nKäse;1.234,50;31.01.2024\r\nMöhre;0,80;15.02.2024\r\nSoße;2,00;16.02.2024\r\n';
  await app.start(app.write('preise.csv', Buffer.from(text, 'latin1')));
  await app.submit();
  await app.master.type(1, 'Preis', '2500.75');
  await app.save();
  expect(fs.readFileSync(app.path('preise.csv'), 'latin1')).toBe(text.replace('0,80', '2.500,75'));
});

test('exports the current view, all tables as CSV, and a workbook that it opens again', async ({ app }) => {
  await app.startSample();
  await app.field('Search all columns').fill('France');
  await app.master.expectRowCount(2);
  await app.answer(app.path('france.csv'));
  await app.action('Export Current View');
  await app.submit();
  await expect(app.toast).toContainText('france.csv');
  expect(app.read('france.csv').match(/^\w+/gm)).toEqual(['CustomerID', 'BLEUE', 'QUAIS']);

  fs.mkdirSync(app.path('all'));
  await app.answer(app.path('all'), app.path('shop.xlsx'));
  for (const [action, name] of [
    ['Export All Tables as CSV', 'all'],
    ['Export All Tables to Excel', 'shop.xlsx'],
  ]) {
    await app.action(action);
    await app.submit();
    await expect(app.toast).toContainText(`Wrote ${name}`);
  }
  expect(fs.readdirSync(app.path('all'))).toHaveLength(5);
  await app.kill();
  await app.start(app.path('shop.xlsx'));
  await app.field('Import Categories').uncheck();
  await app.submit();
  await app.expectRows('Orders', 72);
  await expect(app.navItem('Categories')).toHaveCount(0);
});

test('offers to detect types in XML that has no schema', async ({ app }) => {
  await app.start(app.write('plain.xml', '<Shop><Item><Count>10</Count></Item><Item><Count>9</Count></Item></Shop>'));
  await app.button('Detect types');
  await expect(app.page.locator('.status-bar')).toContainText('Count: Whole number');
});
