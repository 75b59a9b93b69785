import { expect, test } from '../../testing/app-driver';
import { LIBRARY } from '../../../electron/database/testing/library';
import { inspect, PICTURES } from '../../testing/inspect';
import { sqlite3 } from '../../testing/sqlite3';

// Every screen goes past axe-core. With ROWHOUSE_SCREENS set to a folder, each is also pictured there.

const SIZES = [
  [1024, 700],
  [1920, 1080],
];

for (const [width, height] of PICTURES ? SIZES : SIZES.slice(0, 1)) {
  test(`has nothing serious for axe-core on any screen at ${width}x${height}`, async ({ app }) => {
    test.setTimeout(240_000);
    const found = [];
    const look = (name) => inspect(app, name, found);
    const lookAndLeave = async (name) => {
      await expect(app.page.locator('dialog, [role=menu]')).toBeVisible();
      await look(name);
      await app.press('Escape');
      // The import dialog closes only when the document has answered, and until then it takes the keys.
      await expect(app.page.locator('dialog, [role=menu]')).toHaveCount(0);
    };
    await app.start();
    await app.resize(width, height);
    await look('start');
    await app.page.getByRole('button', { name: /^Sample shop/ }).click();
    await app.detail().click(0, 'OrderID');
    await app.detail(1).type(0, 'Quantity', '12');
    await app.master.expectCell(0, 'CustomerID', 'AMBER');
    await look('master-detail');

    await app.showTable('Orders');
    await app.master.type(1, 'Note', 'Leave it with the neighbours');
    await app.master.click(3, 'Note');
    await app.press('Ctrl+-');
    await lookAndLeave('cascade');
    await app.press('Ctrl+-');
    await app.submit();
    await app.press('Ctrl+i');
    await app.master.type(2, 'Status', 'Lost');
    await look('inspector');
    await app.press('Escape', 'Ctrl+i', 'Alt+ArrowDown');
    await lookAndLeave('choice');
    await app.master.click(2, 'Status', { button: 'right' });
    await lookAndLeave('menu');
    for (const [name, label] of [
      ['filter', 'Filter This Column'],
      ['column', 'Column Properties'],
      ['keys', 'Keys and Relations'],
      ['relation', 'Add Relation'],
      ['views', 'Named Views'],
      ['locale', 'Numbers and Dates'],
      ['shortcuts', 'Keyboard Shortcuts'],
      ['reference', 'Expression Reference'],
    ]) {
      await app.action(label);
      await lookAndLeave(name);
    }
    await app.press('Ctrl+k');
    await lookAndLeave('palette');
    await app.answer(app.path('shop.xml'));
    await app.press('Ctrl+Shift+s');
    await lookAndLeave('save');
    await app.answer([
      app.write('in/towns.csv', 'Towns of note\n\nTownID;Name;Founded\n1;York;03/04/1901\n2;Bath;05/06/1902\n'),
      app.write('in/streets.csv', 'StreetID,TownID\n7,1\n8,2\n9,2\n'),
    ]);
    await app.action('Import Files');
    await expect(app.dialog).toContainText('towns.TownID');
    await lookAndLeave('import');
    await app.action('Group and Pivot');
    await expect(app.dialog.locator('.preview')).toBeVisible();
    await lookAndLeave('group');
    await app.action('Look Up a Value');
    await app.type('1010.5');
    await expect(app.dialog.locator('.chart')).toContainText('Found');
    await lookAndLeave('lookup');
    await app.showTable('Sales by month');
    await app.page.locator('.pivot td.numeric').first().click();
    await expect(app.detail().rowNumber(0)).toHaveText('1');
    await look('summary');
    await app.press('Ctrl+p');
    await expect(app.dialog.getByAltText('Page 1')).toBeVisible();
    await lookAndLeave('print');
    await app.showTable('Orders');
    await app.answer(app.write('orders.csv', 'OrderID,Status\n1001,Open\n2000,Open\n'));
    await app.action('Compare');
    await app.button('File…');
    await expect(app.dialog.locator('del')).toBeVisible();
    await lookAndLeave('compare');
    await app.action('Extract Rows');
    await expect(app.dialog.getByRole('tab')).toHaveCount(5);
    await lookAndLeave('extract');
    await app.action('Join');
    await expect(app.dialog.locator('.preview')).toBeVisible();
    await lookAndLeave('join');
    await app.master.click(0, 'Total');
    await app.action('Profile This Column');
    await expect(app.page.locator('.profile-bars')).toBeVisible();
    await look('profile');
    await app.press('Ctrl+i', 'Ctrl+h', 'Ctrl+l');
    await app.type('Totl > 5\n');
    await expect(app.page.locator('.expression-fault')).toBeVisible();
    await look('expression');
    for (const name of ['Diagram', 'Changes', 'Problems']) {
      await app.showTable(name);
      await look(name.toLowerCase());
    }
    await app.kill();
    const database = app.path('library.sqlite');
    sqlite3(database, LIBRARY);
    await app.start(database);
    await app.resize(width, height);
    await app.dialog.getByText('A read-only query').click();
    await look('fill');
    await app.submit();
    await app.master.type(0, 'Town', 'Ely');
    await app.master.type(2, 'Name', 'Cy');
    sqlite3(database, "UPDATE Authors SET Town = 'Leek'");
    await app.press('Ctrl+s');
    await expect(app.dialog).toBeVisible();
    await look('write');
    await app.button('Write');
    await expect(app.dialog).toContainText('Theirs');
    await look('conflict');
    expect(found).toEqual([]);
  });
}
