import { readXml } from '../../shared';
import { cellsOf } from '../../shared/testing/sets';
import { expect, test } from '../testing/app-driver';

async function addTable(app, name) {
  await app.action('Add Table');
  await app.field('Name').fill(name);
  await app.submit();
  await app.expectRows(name, 0);
}

async function addColumn(app, name, type) {
  await app.action('Add Column');
  await app.field('Name').fill(name);
  await app.field('Type').selectOption({ label: type });
  await app.submit();
  await expect(app.master.header(name)).toBeVisible();
}

async function relate(app, parent, proposed) {
  await app.action('Add Relation');
  await app.field('Child table').selectOption('Attendance');
  await app.field('Parent table').selectOption(parent);
  await expect(app.field('Child column')).toHaveValue(proposed);
  await app.submit();
}

test('builds a club’s members, events and attendance from nothing', async ({ app }) => {
  await app.start();
  await app.page.getByRole('button', { name: /^New/ }).click();
  await app.button('Add a table');
  await app.type('Members\n');
  await app.master.click(0, 'Name');
  await app.type('Ann Lee\nBo Berg\n');
  await app.expectRows('Members', 2);

  await addTable(app, 'Events');
  await addColumn(app, 'Day', 'Date (DateTime)');
  await app.master.click(0, 'Name');
  await app.type('Walk 1\t2025-01-01\nWalk 2\t2025-02-01\n');
  await app.expectRows('Events', 2);
  for (const count of [3, 4]) {
    await app.master.type(count - 1, 'Name', 'x');
    await app.expectRows('Events', count);
  }
  await app.master.click(0, 'Name');
  await app.master.click(1, 'Day', { modifiers: ['Shift'] });
  await app.page.locator('.fill-handle').dblclick();
  await app.master.expectCell(3, 'Name', 'Walk 4');
  await app.master.expectCell(3, 'Day', '2025-04-01');

  await addTable(app, 'Attendance');
  await addColumn(app, 'Fee', 'Number or money (Decimal)');
  await relate(app, 'Members', 'MemberId');
  await relate(app, 'Events', 'EventId');
  await app.showTable('Attendance');
  await app.master.click(0, 'MemberId');
  await app.type('bo');
  await expect(app.page.getByRole('option', { selected: true, name: /Bo Berg/ })).toBeVisible();
  await app.type('\tWalk 2\n');
  await app.master.expectCell(0, 'MemberId', '2 Bo Berg');
  await app.master.expectCell(0, 'EventId', '2 Walk 2');
  await app.master.type(1, 'MemberId', 'Cy Young');
  await app.button('Add it to Members');
  await app.expectRows('Members', 3);
  await app.master.type(1, 'EventId', 'walk 2');

  await app.master.click(0, 'Fee');
  await app.master.click(1, 'Fee', { modifiers: ['Shift'] });
  await app.type('12.5');
  await app.press('Ctrl+Enter');
  await app.master.expectColumn('Fee', ['12.5', '12.5']);
  await app.action('Number or Date Format');
  await app.dialog.getByRole('radio', { name: /^Currency \$/ }).check();
  await app.submit();
  await app.action('Totals Row');
  await app.master.expectCell('b-0', 'Fee', '$25.00');

  await app.showTable('Events');
  await app.master.click(1, 'Name');
  await app.detail().expectCell('b-0', 'Fee', '$25.00');
  await app.answer(app.path('club.xml'));
  await app.press('Ctrl+s');
  await app.submit();
  await expect(app.page.locator('.status-bar')).toContainText('All saved');
  const attendance = (await readXml(app.read('club.xml'))).dataSet.tables.get('Attendance');
  expect(cellsOf(attendance, 'MemberId')).toEqual(['2', '3']);
  expect(cellsOf(attendance, 'EventId')).toEqual(['2', '2']);
  expect(attendance.columns.get('Fee').extendedProperties.get('Rowhouse_Format')).toBe('"$"#,##0.00');
});

const UNTIDY = `Code,Name,City,Joined,Note
A-1,Leonie Köhler,Paris,2024-01-05,x-ray
A-2,Tom Dale, Paris,2024-02-11,
A-2,Tom Dale, Paris,2024-02-11,
A-3,Ida Köhler,Lyon,2024-03-20,call-back
A-4,Max Roy,Paris,2024-04-02,follow-up
`;

test('cleans an untidy CSV file and exports a part of it', async ({ app }) => {
  await app.start(app.write('people.csv', UNTIDY));
  await app.master.click(0, 'City');
  await app.action('Filter This Column');
  await expect(app.page.locator('.value-list')).toContainText('␣Paris');
  await app.press('Escape');
  await app.action('Trim');
  await app.submit();
  await app.action('Remove Duplicates');
  await app.submit();
  await app.expectRows('people', 4);

  await app.master.click(0, 'Note');
  await app.press('Ctrl+h');
  await app.field('Find').fill('-');
  await app.field('Replace with').fill(' ');
  await app.button('Replace all');
  await app.master.expectCell(0, 'Note', 'x ray');
  await app.master.expectCell(0, 'Code', 'A-1');

  await app.field('Search all columns').fill('köhler paris');
  await app.master.expectRowCount(1);
  await expect(app.master.pane.locator('mark')).toHaveText(['Köhler', 'Paris']);
  await app.field('Search all columns').fill('');
  await app.master.expectRowCount(4);

  await app.master.click(0, 'City');
  await app.action('Filter This Column');
  await app.field('Search the values').fill('par');
  await app.press('Enter');
  await app.master.expectRowCount(3);
  await app.master.click(0, 'Joined');
  await app.action('Hide Column');
  await app.answer(app.path('paris.csv'));
  await app.action('Export Current View');
  await app.submit();
  await expect(app.toast).toContainText('paris.csv');
  expect(app.read('paris.csv').trim().split(/\r?\n/)).toEqual([
    'Code,Name,City,Note',
    'A-1,Leonie Köhler,Paris,x ray',
    'A-2,Tom Dale,Paris,',
    'A-4,Max Roy,Paris,follow up',
  ]);

  await addTable(app, 'Towns');
  await app.press('Ctrl+s');
  await app.button('Save only the first table');
  await expect(app.page.locator('.document-title')).toContainText('Not saved');
  await app.answer(app.path('people.xml'));
  await app.press('Ctrl+s');
  await app.button('Save all tables as…');
  await expect(app.dialog).toContainText('people.xml');
  await app.submit();
  await expect(app.page.locator('.document-title')).not.toContainText('Not saved');
  expect(app.read('people.xml')).toContain('name="Towns"');
});

test('columns fit their texts also when the totals are there before the rows', async ({ app }) => {
  const name = 'A rather long name of a product';
  const lines = Array.from({ length: 100 }, (_, at) => `${name},${at}`);
  const file = app.write('parts.csv', `Name,Size\n${lines.join('\n')}\n`);
  await app.start(file);
  await app.master.click(0, 'Size');
  await app.action('Totals Row');
  await app.master.expectCell('b-0', 'Size', '4950');
  await app.showTable('Changes');
  await app.showTable('parts');
  await app.master.expectCell('b-0', 'Size', '4950');
  await app.master.expectCell(0, 'Name', name);
  await expect.poll(() => app.master.widthOf('Name')).toBeGreaterThan(190);
});
