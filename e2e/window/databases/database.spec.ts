import { LIBRARY } from '../../../electron/database/testing/library';
import { expect, test } from '../../testing/app-driver';
import { sqlite3 } from '../../testing/sqlite3';

async function startLibrary(app) {
  const file = app.path('library.sqlite');
  sqlite3(file, LIBRARY);
  await app.start(file);
  await app.submit();
  await app.master.expectCell(0, 'Name', 'Ann');
  return (sql) => sqlite3(file, sql);
}

test('adds a parent with children, edits and deletes, and writes it all back', async ({ app }) => {
  const ask = await startLibrary(app);
  await app.master.type(0, 'Town', 'Ely');
  await app.master.click(1, 'Name');
  await app.press('Ctrl+-');
  await app.submit();
  await app.master.expectRowCount(1);
  await app.master.type(1, 'Name', 'Cy');
  await app.master.click(1, 'Name');
  await expect(app.detail().pane).toContainText('for -1');
  for (const [row, title] of ['Fens', 'Dales'].entries()) await app.detail().type(row, 'Title', title);
  await app.press('Ctrl+s');
  await expect(app.dialog.getByLabel('SQL')).toContainText(
    /DELETE FROM "Books".*DELETE FROM "Authors".*UPDATE "Authors".*INSERT INTO "Authors".*INSERT INTO "Books"/,
  );
  await app.submit();
  await expect(app.toast).toContainText('6 changes written');
  await app.detail().expectColumn('AuthorId', ['2 Cy', '2 Cy']);
  await expect.poll(() => app.title()).not.toContain('●');
  expect(ask('SELECT Name, Town, Title FROM Authors a JOIN Books ON a.Id = AuthorId ORDER BY Books.Id')).toEqual([
    'Ann|Ely|Tides',
    'Cy|York|Fens',
    'Cy|York|Dales',
  ]);

  await app.master.type(1, 'Town', 'Rye');
  await app.master.expectCell(1, 'Town', 'Rye');
  await app.kill();
  await app.start();
  await app.button('Recover');
  await app.master.expectColumn('Town', ['Ely', 'Rye']);
  await app.expectRows('Changes', 1);
});

test('shows original, mine and theirs, and lets each row be chosen', async ({ app }) => {
  const ask = await startLibrary(app);
  for (const [row, town] of ['Ely', 'Rye'].entries()) await app.master.type(row, 'Town', town);
  ask("UPDATE Authors SET Town = 'Leek'; INSERT INTO Authors VALUES (7, 'Di', NULL)");
  await app.button('Refresh from Database');
  await app.master.expectColumn('Town', ['Ely', 'Rye', 'null']);
  await app.button('Write Changes to Database');
  await app.button('Write');
  const [ann, bob] = ['Ann', 'Bob'].map((name) => app.dialog.getByRole('group', { name }));
  await expect(ann.locator('td')).toHaveText(['Town', 'Bath', 'Ely', 'Leek']);
  await ann.getByLabel('Mine').check();
  await bob.getByLabel('Theirs').check();
  await app.submit();
  await expect(app.toast).toContainText('1 change written');
  await app.master.expectColumn('Town', ['Ely', 'Leek']);
  expect(ask('SELECT Town FROM Authors WHERE Id < 3')).toEqual(['Ely', 'Leek']);
});

test("marks a refused row with the database's message, and says which design edits stay here", async ({ app }) => {
  await startLibrary(app);
  await app.detail().type(0, 'Title', 'Wow!');
  await app.press('Ctrl+Shift+a');
  await app.field('Name').fill('Shelf');
  await app.submit();
  await app.press('Ctrl+s');
  await expect(app.dialog).toContainText('Books.Shelf is not a column of the database');
  await app.button('Write');
  await expect(app.dialog.getByRole('alert')).toContainText('CHECK constraint failed');
  await app.press('Escape');
  await expect(
    app
      .detail()
      .rowNumber(0)
      .getByLabel(/CHECK constraint failed/),
  ).toBeVisible();
});

test('asks before a cascade into unread rows, and leaves a default that is not written unsaved', async ({ app }) => {
  const file = app.path('library.sqlite');
  sqlite3(file, LIBRARY);
  await app.start(file);
  await app.field('Books').uncheck();
  await app.submit();
  await app.master.click(0, 'Town');
  await app.press('F4');
  await app.field('Default').fill('Ely');
  await app.submit();
  await app.master.click(1, 'Name');
  await app.press('Ctrl+-');
  await app.master.expectRowCount(1);
  await app.action('Accept All Changes');
  await expect(app.toast).toContainText('would never reach the database');

  await app.press('Ctrl+s');
  await expect(app.dialog).toContainText('The change to the default of Authors.Town is not written');
  await expect(app.dialog).toContainText('also deletes their rows in Books: 1 row');
  await expect(app.dialog.getByRole('button', { name: 'Write' })).toBeDisabled();
  await app.dialog.getByLabel(/Write it all the same/).check();
  sqlite3(file, "INSERT INTO Books (AuthorId, Title) VALUES (2, 'Fens')");
  await app.button('Write');
  await expect(app.dialog).toContainText('also deletes their rows in Books: 2 rows');
  await app.dialog.getByLabel(/Write it all the same/).check();
  await app.button('Write');
  await expect(app.toast).toContainText(
    '1 change written to library.sqlite. Not written, and still unsaved: 1 other edit',
  );
  await expect.poll(() => app.title()).toContain('●');
  expect(sqlite3(file, 'SELECT Title FROM Books')).toEqual(['Tides']);
});

test('reads chosen tables and a query, and writes work saved as JSON another day', async ({ app }) => {
  const file = app.path('library.sqlite');
  sqlite3(file, LIBRARY);
  await app.start(file);
  await app.field('Books').uncheck();
  await app.field('Name for Authors').fill('Writers');
  await app.dialog.getByText('A read-only query').click();
  await app.field('SELECT statement').fill('SELECT Title FROM Books WHERE Price > :least');
  await app.field(':least').fill('10');
  await app.submit();
  await app.master.expectCell(0, 'Title', 'Moors');
  await app.showTable('Writers');
  await app.master.type(0, 'Town', 'Ely');
  await app.answer(app.path('work.json'));
  await app.press('Ctrl+Shift+s');
  await app.submit();
  await expect(app.toast).toContainText('Saved work.json');

  await app.kill();
  await app.start(app.path('work.json'));
  await app.answer(file);
  await app.action('Write Changes to Database');
  await app.submit();
  await app.expectRows('Changes', 0);
  expect(sqlite3(file, 'SELECT Town FROM Authors WHERE Id = 1')).toEqual(['Ely']);
  await expect.poll(() => app.title()).toContain('●');
});

test('exports a data set as a new database', async ({ app }) => {
  await app.startSample();
  await app.answer(app.path('shop.sqlite'));
  await app.action('Export as SQLite');
  await app.submit();
  await expect(app.toast).toContainText('Wrote shop.sqlite');
  expect(
    sqlite3(
      app.path('shop.sqlite'),
      'SELECT count(*) FROM Orders; SELECT "table" FROM pragma_foreign_key_list(\'Orders\')',
    ),
  ).toEqual(['72', 'Customers']);
});
