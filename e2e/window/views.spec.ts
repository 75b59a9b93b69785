import fs from 'node:fs';
import { expect, test } from '../testing/app-driver';

const PEOPLE = `Name,Team,Ages,Score,Joined
Ann,Red,0-18,1500.5,2024-01-10
Bob,Blue,19-64,20.25,2024-03-05
O'Neil,Red,18-30,300.75,2024-06-20
Dee,Blue,65-120,40.5,2025-02-01
`;

async function startPeople(app) {
  await app.start(app.write('people.csv', PEOPLE));
  await app.master.expectCell(0, 'Name', 'Ann');
}

async function expectNames(app, names) {
  await app.master.expectRowCount(names.length);
  await app.master.expectColumn('Name', names);
}

async function filter(app, column, kind, fields) {
  await app.master.click(0, column);
  await app.press('Ctrl+Shift+l');
  await app.field(`Filter ${column} by`).selectOption(kind);
  for (const [label, value] of Object.entries(fields))
    await (value === false ? app.field(label).uncheck() : app.field(label).fill(value));
  await app.submit();
}

test('sorts on several columns, and leaves an edited row in its place', async ({ app }) => {
  await startPeople(app);
  await app.master.header('Team').click();
  for (let clicks = 0; clicks < 2; clicks++) await app.master.header('Score').click({ modifiers: ['Shift'] });
  await expectNames(app, ['Dee', 'Bob', 'Ann', "O'Neil"]);
  await app.master.type(0, 'Team', 'White');
  await expect(app.master.pane).toContainText('Edited rows have kept their place');
  await expectNames(app, ['Dee', 'Bob', 'Ann', "O'Neil"]);
  await app.press('F5');
  await expectNames(app, ['Bob', 'Ann', "O'Neil", 'Dee']);
});

test('filters a column by text, range, value list and range text', async ({ app }) => {
  await startPeople(app);
  for (const [column, kind, fields, names] of [
    ['Name', 'text', { Text: "o'" }, ["O'Neil"]],
    ['Score', 'range', { From: '30', 'Up to': '400' }, ["O'Neil", 'Dee']],
    ['Joined', 'range', { From: '2024-03-01', 'Up to': '2024-12-31' }, ['Bob', "O'Neil"]],
    ['Team', 'values', { Red: false }, ['Bob', 'Dee']],
    ['Ages', 'covers', { Number: '18' }, ['Ann', "O'Neil"]],
  ]) {
    await filter(app, column, kind, fields);
    await expectNames(app, names);
    await app.button(`Remove the filter on ${column}`);
    await app.master.expectRowCount(4);
  }
});

test('combines search, expression and column filters, and never reads a search as an expression', async ({ app }) => {
  await startPeople(app);
  await app.field('Search all columns').fill("Score > 1 OR '");
  await expectNames(app, []);
  await app.field('Search all columns').fill('2024');
  await app.press('Ctrl+l');
  await app.type('Scor');
  await expect(app.page.getByRole('option', { name: /Score/ })).toBeVisible();
  await app.type('\t > 100\n');
  await expectNames(app, ['Ann', "O'Neil"]);
  await filter(app, 'Name', 'text', { Text: 'ei' });
  await expectNames(app, ["O'Neil"]);
  await app.field('Filter expression').fill('Scoer > 1');
  await app.press('Enter');
  await expect(app.page.locator('.expression-fault')).toContainText(/Did you mean.*Score/);
  await expect(app.page.locator('.mistake')).toHaveText('Scoer');
  await expectNames(app, ["O'Neil"]);
});

test('finds and replaces, as one step of undo', async ({ app }) => {
  await startPeople(app);
  await app.press('Ctrl+h');
  await app.field('Find').fill('blue');
  await app.press('Enter');
  await app.master.expectActive(1, 'Team');
  await app.field('Replace with').fill('$& Green');
  await app.button('Replace all');
  await app.master.expectColumn('Team', ['Red', '$& Green', 'Red', '$& Green']);
  await app.press('Ctrl+z');
  await app.master.expectColumn('Team', ['Red', 'Blue', 'Red', 'Blue']);
});

test('remembers the layout and named views of a file without touching it', async ({ app }) => {
  await startPeople(app);
  const nameWidth = () => app.master.widthOf('Name');
  // A hover waits until the edge has stopped moving.
  const handle = app.master.header('Name').locator('.ag-header-cell-resize');
  await handle.hover();
  await app.page.mouse.down();
  const fitted = await nameWidth();
  const edge = await handle.boundingBox();
  await app.page.mouse.move(edge.x + 123, edge.y + 10, { steps: 4 });
  await app.page.mouse.up();
  await expect.poll(nameWidth).toBeGreaterThan(fitted + 100);
  await app.action('Fit Columns');
  await expect.poll(nameWidth).toBe(fitted);

  for (const [column, action] of [
    ['Ages', 'Hide Column'],
    ['Joined', 'Pin or Unpin Column'],
    ['Team', 'Move Column Right'],
    ['Score', 'Number or Date Format'],
  ]) {
    await app.master.click(0, column);
    await app.action(action);
  }
  await app.field('Decimal places').fill('0');
  await app.submit();
  await app.field('Search all columns').fill('Red');
  await app.master.expectRowCount(2);
  await app.action('Named Views');
  await app.type('Reds\n');
  await expect(app.dialog).toHaveCount(0);
  expect(await app.title()).not.toContain('●');

  // The layout is stored in the background.
  const storedLayouts = () =>
    fs.readdirSync(app.path('profile/layouts')).map((name) => app.read(`profile/layouts/${name}`));
  await expect(() => expect(storedLayouts()).toEqual([expect.stringContaining('Reds')])).toPass();
  await app.kill();
  await app.start(app.path('people.csv'));
  await expect.poll(() => app.master.headings()).toEqual(['Joined', 'Name', 'Score', 'Team']);
  await app.master.expectColumn('Score', ['1,501', '20']);
  await app.action('Named Views');
  await app.button('Reds');
  await expectNames(app, ['Ann', "O'Neil"]);
  expect(app.read('people.csv')).toBe(PEOPLE);
});

test('selecting the lowest row in view gives the page no scroll bar of its own', async ({ app }) => {
  await app.start(
    app.write('many.csv', `Id,Name\n${Array.from({ length: 200 }, (_, id) => `${id},n${id}\n`).join('')}`),
  );
  await app.master.click(0, 'Name');
  await app.press('Ctrl+ArrowDown');
  await app.master.expectCell(199, 'Name', 'n199');
  await expect.poll(async () => (await app.page.locator('.fill-handle').boundingBox())?.y).toBeGreaterThan(400);
  expect(await app.page.locator('.data-page').evaluate((page) => page.scrollHeight - page.clientHeight)).toBe(0);
});
