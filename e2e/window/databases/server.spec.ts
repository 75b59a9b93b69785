import fs from 'node:fs';
import path from 'node:path';
import { PASSWORD, PostgresServer } from '../../../electron/database/testing/postgres-server';
import { shopSql } from '../../../electron/database/testing/shop';
import { expect, test } from '../../testing/app-driver';
import { hasTool } from '../../testing/tools';

test.skip(!hasTool('postgres'), 'PostgreSQL is not installed.');

let server;
test.beforeAll(async () => {
  server = await PostgresServer.start();
});
test.afterAll(() => server.stop());

function filesWithPassword(folder) {
  const files = fs.readdirSync(folder, { recursive: true }).map((name) => path.join(folder, name));
  const hasIt = (bytes) => [PASSWORD, encodeURIComponent(PASSWORD)].some((text) => bytes.includes(text));
  return files.filter(
    (file) => fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() && hasIt(fs.readFileSync(file)),
  );
}

test('takes one customer with its orders, edits, meets a conflict after a crash, resolves it and writes', async ({
  app,
}) => {
  const { url, name, ask } = await server.database(`${shopSql('serial')} ANALYZE`);
  await app.start();
  await app.page.getByRole('button', { name: /^Connect/ }).click();
  await app.field('URL').pressSequentially('postgres://ann:wr');
  await expect(app.field('URL')).toHaveAttribute('type', 'password');
  await app.field('URL').pressSequentially(`ong@127.0.0.1:${server.port}/${name}`);
  await expect(app.field('URL')).toHaveAttribute('type', 'password');
  await app.press('Enter');
  await expect(app.dialog).toContainText("The password for 'ann' is wrong");
  await app.field('URL').fill(url);
  await expect(app.field('URL')).toHaveValue(server.url(name, 'ann', ''));
  await app.button('Connect');

  await app.field('Filter for customers').fill("name = 'Ann'");
  await app.field('With related rows').check();
  await expect(app.dialog).toContainText('about 4 rows');
  await app.submit();
  await app.expectRows('products', 2);
  await app.detail().expectColumn('total', ['9.50', '3.00']);
  await app.detail().type(2, 'total', '4.005');
  await app.expectRows('orders', 3);
  await app.master.type(0, 'town', 'Ely');
  await app.master.expectCell(0, 'town', 'Ely');

  await app.kill();
  expect(filesWithPassword(app.profile)).toEqual([]);
  await ask("UPDATE customers SET town = 'Rye', name = 'Anna' WHERE id = 1");
  await app.start();
  await expect(app.page.locator('.start-recent')).toContainText(`${name} on 127.0.0.1`);
  await app.button('Recover');
  await app.master.expectCell(0, 'town', 'Ely');
  await app.press('Ctrl+s');
  await app.field('Password').fill(PASSWORD);
  await app.button('Connect');
  await expect(app.dialog).toContainText('total keeps 2 decimal places');
  await expect(app.dialog.getByRole('button', { name: 'Write' })).toBeDisabled();
  await app.dialog.getByLabel(/Write it all the same/).check();
  await app.button('Write');
  await expect(app.dialog).toContainText('Someone else has changed 1 row');
  await app.dialog.getByRole('radio', { name: /Mine/ }).first().check();
  await app.submit();
  await expect(app.toast).toContainText('2 changes written');
  await app.detail().expectCell(2, 'id', '4');
  expect(await ask('SELECT * FROM customers WHERE id = 1; SELECT customer, total FROM orders WHERE id = 4')).toEqual([
    '1|Anna|Ely',
    '1|4.01',
  ]);
  expect(filesWithPassword(app.profile)).toEqual([]);
});

test('exports a file as new tables', async ({ app }) => {
  const { url, ask } = await server.database();
  await app.startSample();
  await app.action('Export to PostgreSQL');
  await app.field('URL').fill(url);
  await app.submit();
  await expect(app.toast).toContainText('exported');
  expect(await ask('SELECT sum("Amount") FROM "Order Lines"')).toEqual(['33216.75']);
});
