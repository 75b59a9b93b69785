import { spawnSync } from 'node:child_process';
import { Duck, literal } from '../../../electron/sql/duck';
import { expect, test } from '../../testing/app-driver';
import { CLI, SAMPLE } from '../../testing/cli';

const rowhouse = (...args) => spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8' });

test('asks the open tables in SQL, keeps the query and its result, and exports that', async ({ app }) => {
  const file = app.copy(SAMPLE, 'shop.xml');
  await app.start(file);
  await app.master.type(0, 'City', '007');
  await app.showTable('SQL');
  await expect(app.field('SQL')).toBeFocused();
  await app.type('SELECT Citi, count(*) AS n FROM Customers c JOIN ');
  await app.page.getByRole('option', { name: 'Orders ON Orders.CustomerID = c.CustomerID' }).click();
  await app.type(" WHERE c.CustomerID = 'amber' GROUP BY 1");
  await app.press('Ctrl+Enter');
  await expect(app.page.getByRole('alert')).toContainText('Line 1, column 8');
  await expect(app.page.locator('.mistake')).toHaveText('Citi');
  await app.page.locator('.mistake').dblclick();
  await app.press('Backspace');
  await app.type('City');
  await app.press('Ctrl+Enter');
  await app.master.expectCell(0, 'City', '007');
  await app.master.click(0, 'n');
  await app.type('5');
  await expect(app.page.getByText('A result cannot be changed')).toBeVisible();

  await app.save();
  await expect(app.page.getByRole('region', { name: 'Result' })).not.toContainText('has changed since');

  await app.answer(app.path('result.parquet'));
  await app.button('Export…');
  await expect(app.toast).toContainText('result.parquet');
  expect(await app.proposedPath()).toBe(app.path('Result.csv'));
  expect(rowhouse('sql', 'SELECT City FROM result', app.path('result.parquet'), '--format', 'csv').stdout).toBe(
    'City\r\n007\r\n',
  );

  await app.button('Keep the query…');
  await app.submit();
  await app.button('Summarise…');
  await app.field('Name of the table').fill('Towns');
  await app.submit();
  await expect(app.page.locator('.pivot')).toBeVisible();
  await app.kill();
  await app.start();
  await app.button('Recover');
  await app.showTable('Towns');
  await app.master.expectCell(0, 'City', '007');
  await app.showTable('Query');
  await expect(app.field('SQL')).toContainText('GROUP BY 1');
  await expect(app.page.getByRole('region', { name: 'Result' })).toBeHidden();
  await app.save();
  expect(rowhouse('sql', 'Query', file).stdout).toContain('007');

  await app.field('SQL').click();
  await app.press('Ctrl+a', 'Backspace');
  await app.type('SELECT sum(hash(a)) FROM range(1000000000000) t(a)');
  await app.button('Run');
  await app.button('Cancel');
  await expect(app.page.getByRole('alert')).toContainText('Cancelled');

  // These rows arrive at once and slowly, so that Cancel comes while the result is open.
  await app.field('SQL').click();
  await app.press('Ctrl+a', 'Backspace');
  await app.type('SELECT a FROM range(1000000000000) t(a) WHERE hash(a) % 1000 = 0');
  await app.button('Run');
  await app.button('Cancel');
  await expect(app.page.getByRole('button', { name: 'Cancel' })).toBeHidden();
  await app.field('SQL').click();
  await app.press('Ctrl+a', 'Backspace');
  await app.type('SELECT 42 AS answer ');
  await app.button('Run');
  await app.master.expectCell(0, 'answer', '42');
});

test('offers the columns and a filter of a large Parquet file', async ({ app }) => {
  const duck = await Duck.open([app.path('large.parquet')]);
  const file = app.path('large.parquet');
  await duck.connection.run(
    `COPY (SELECT i AS Id, i % 7 AS Day, {a: [1]} AS Tags FROM range(7000000) t(i)) TO ${literal(file)}`,
  );
  duck.close();
  await app.start(file);
  await expect(app.dialog).toContainText('This file has 7,000,000 rows of 3 columns');
  await app.field('Only rows where').fill('Id >= 6999998');
  await app.dialog.getByRole('checkbox', { name: /Day/ }).uncheck();
  await expect(app.dialog).toContainText('2 rows');
  await app.submit();
  await app.master.expectColumn('Tags', ['{"a":[1]}', '{"a":[1]}']);
});
