import fs from 'node:fs';
import path from 'node:path';
import { extractText } from 'unpdf';
import { expect, test } from '../testing/app-driver';
import { HAS_PUBLIC, PUBLIC } from '../testing/reference';
import { sqlite3 } from '../testing/sqlite3';

/** Two clicks. */
async function addField(app, side, name) {
  await app.button(`Add to the ${side}`);
  await app.page.getByRole('option', { name }).click();
  await expect(app.page.locator('.summary-fields')).toContainText(name);
}

/** As sqlite3 prints them, without the cells that are empty. */
const linesOf = (app) =>
  app.page
    .locator('.pivot tbody tr')
    .evaluateAll((rows) =>
      rows.map(({ cells }) =>
        Array.from(cells, ({ textContent }, at) => (at > 0 ? textContent.replaceAll(',', '') : textContent)).join('|'),
      ),
    );

async function savedPdf(app, name) {
  await expect(app.dialog.getByAltText('Page 1')).toBeVisible();
  await app.answer(app.path(name));
  await app.button('Save as PDF…');
  await expect(app.toast).toContainText(name);
  return (await extractText(new Uint8Array(fs.readFileSync(app.path(name))))).text;
}

test('answers three questions about Chinook in under ten clicks each, as sqlite3 does', async ({ app }) => {
  test.skip(!HAS_PUBLIC, 'Chinook is among the public data.');
  const file = app.copy(path.join(PUBLIC, 'db/chinook.sqlite'));
  const sold = `FROM InvoiceLine l JOIN Invoice i USING (InvoiceId) JOIN Track USING (TrackId) JOIN Album USING (AlbumId) JOIN Artist a USING (ArtistId)`;
  const sum = (where = 'true') =>
    `iif(count(*) FILTER (WHERE ${where}), printf('%.2f', sum(l.UnitPrice * Quantity) FILTER (WHERE ${where})), '')`;
  const expectLines = (sql, count) =>
    expect.poll(async () => (await linesOf(app)).slice(0, count)).toEqual(sqlite3(file, sql));
  const open = async () => {
    await app.start(file);
    await app.submit();
    await app.expectRows('InvoiceLine', 2240);
  };
  const begin = async () => {
    await app.showTable('InvoiceLine');
    await app.button('New Summary and Chart');
  };
  await open();

  await begin();
  await addField(app, 'rows', 'Invoice › BillingCountry');
  await addField(app, 'columns', 'Invoice › InvoiceDate');
  const years = sqlite3(file, 'SELECT DISTINCT substr(InvoiceDate, 1, 4) FROM Invoice ORDER BY 1');
  const across = [...years.map((year) => sum(`InvoiceDate LIKE '${year}%'`)), sum()].join();
  await expectLines(
    `SELECT BillingCountry, ${across} ${sold} GROUP BY 1 ORDER BY 1 COLLATE NOCASE; SELECT 'Total', ${across} ${sold}`,
  );
  await expect(app.page.locator('.pivot th')).toHaveText(['Invoice BillingCountry', ...years, 'Total']);

  await begin();
  await addField(app, 'rows', 'Artist › Name');
  await app.field('Show').selectOption('Top 10');
  await expectLines(
    `SELECT a.Name, ${sum()} ${sold} GROUP BY 1 ORDER BY round(sum(l.UnitPrice * Quantity), 2) DESC, 1 LIMIT 10`,
    10,
  );

  await begin();
  await addField(app, 'rows', 'Invoice › InvoiceDate');
  const months = `SELECT substr(InvoiceDate, 1, 7), ${sum()} ${sold} GROUP BY 1; SELECT 'Total', ${sum()} ${sold}`;
  await expectLines(months);
  await expect(app.page.locator('.chart path[fill=none][stroke="#2f63dd"]')).toHaveCount(1);

  // A database has no place for them, so they are in the profile and leave nothing to save.
  await expect(app.page.locator('.document-title')).not.toContainText('Not saved');
  await app.kill();
  fs.rmSync(path.join(app.profile, 'recovery'), { recursive: true });
  await open();
  await app.showTable('Amount by month');
  await expectLines(months);
});

test('follows an edit of the rows behind a cell, a rename and a deletion, and gives its chart away', async ({
  app,
}) => {
  await app.startSample();
  await app.showTable('Sales by month');
  const total = app.page.locator('.pivot td.numeric').last();
  const before = await total.textContent();
  await app.page.locator('.chart path[fill="#2f63dd"]').first().click();
  await expect(app.detail().pane).toContainText('for 2025-01');
  await app.detail().type(0, 'Quantity', '1000');
  await expect(total).not.toHaveText(before);
  await app.press('Ctrl+z');
  await expect(total).toHaveText(before);

  const takeOut = async (label, file) => {
    if (file) await app.answer(app.path(file));
    await app.button('Copy or save');
    await app.page.getByRole('menuitem', { name: label }).click();
    await expect(app.toast).toContainText(file ?? 'Copied');
  };
  await takeOut('Save Chart as SVG', 'chart.svg');
  expect(app.read('chart.svg')).toContain('>2025-01</text>');
  await takeOut('Save Chart as PNG', 'chart.png');
  expect(app.read('chart.png').slice(1, 4)).toBe('PNG');
  await takeOut('Copy Chart');
  expect(await app.electron.evaluate(({ clipboard }) => clipboard.availableFormats())).toContain('image/png');
  await app.button('Hide these rows');

  await app.showTable('Orders');
  await app.master.click(0, 'Ordered');
  await app.press('F4');
  await app.field('Name').fill('Day');
  await app.submit();
  await app.showTable('Sales by month');
  await expect(total).toHaveText(before);
  await app.showTable('Orders');
  await app.master.click(0, 'Day');
  await app.action('Delete Column');
  await app.showTable('Sales by month');
  await expect(app.page.locator('.summary-table')).toContainText(/'Orders' has no column .*'Day'/);
});

test('prints a view, a statement for each row, and a summary', async ({ app }) => {
  await app.startSample();
  await app.setTheme('dark');
  await app.master.type(0, 'City', '<b>Ely</b> & co');
  await app.press('Ctrl+p');
  await app.field('Layout').selectOption('Each row with its Orders');
  await expect(app.dialog).toContainText('pages, of which');
  const [first, second] = await savedPdf(app, 'statements.pdf');
  expect(first).toMatch(
    /Customers: AMBER · Amber Lane Café[^]*<b>Ely<\/b> & co[^]*\n1001 2025-01-06 [^]*\nTotal [\d.]+\n/,
  );
  expect(second).toMatch(/BLEUE[^]*Page 2 of \d+/);

  await app.showTable('Order Lines');
  await app.press('Ctrl+p');
  const pages = await savedPdf(app, 'lines.pdf');
  expect(pages.length).toBeGreaterThan(3);
  for (const [at, page] of pages.entries())
    expect(page).toMatch(new RegExp(`OrderID ProductID[^]*Page ${at + 1} of ${pages.length}`));
  expect(pages.join('\n').match(/^1\d{3} \d+ · /gm)).toHaveLength(
    Number(await app.navItem('Order Lines').locator('.count').textContent()),
  );

  await app.showTable('Sales by month');
  const total = await app.page.locator('.pivot td.numeric').last().textContent();
  await app.press('Ctrl+p');
  expect((await savedPdf(app, 'summary.pdf'))[0]).toContain(total);
});

test('asks before it lays out many rows for printing', async ({ app }) => {
  await app.start(app.write('many.csv', `Id\n${Array.from({ length: 2001 }, (_, at) => at + 1).join('\n')}\n`));
  await app.master.expectCell(0, 'Id', '1');
  await app.press('Ctrl+p');
  await expect(app.dialog.getByRole('alert')).toContainText('That is 2,001 rows');
  await app.button('Go on');
  expect((await savedPdf(app, 'many.pdf')).at(-1)).toMatch(/\b2,?001\n/);
});
