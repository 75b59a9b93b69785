import path from 'node:path';
import { expect, test } from '../../testing/app-driver';
import { ROOT } from '../../testing/reference';

// The pictures in the README and the manual.

test.skip(!process.env.ROWHOUSE_SCREENS, 'Pictures are taken only when asked for.');

const STATUS_BAR_HEIGHT = 26;

async function picture(app, name, cut = STATUS_BAR_HEIGHT) {
  await app.page.mouse.move(0, 0);
  // The status bar of a saved file has its path.
  const clip = await app.page.evaluate((less) => ({ x: 0, y: 0, width: innerWidth, height: innerHeight - less }), cut);
  await app.page.screenshot({ path: path.join(ROOT, `docs/images/${name}.png`), animations: 'disabled', clip });
}

test('the sample', async ({ app }) => {
  await app.startSample();
  await app.resize(1180, 760);
  await app.detail().click(0, 'OrderID');
  await app.detail(1).type(1, 'Quantity', '12');
  await app.detail(1).expectCell(1, 'Quantity', '12');
  for (const theme of ['dark', 'light']) {
    await app.setTheme(theme);
    await app.page.waitForFunction((wanted) => matchMedia(`(prefers-color-scheme: ${wanted})`).matches, theme);
    await picture(app, theme, 0);
  }
  await app.showTable('Sales by month');
  await expect(app.page.locator('.chart svg')).toContainText('Sales');
  await picture(app, 'summary');
  await app.showTable('SQL');
  await app.field('SQL').click();
  await app.type(
    'SELECT Country, count(*) AS Orders, sum(Total) AS Spent\nFROM Customers JOIN Orders USING (CustomerID)\nGROUP BY ALL ORDER BY Spent DESC;',
  );
  await app.button('Run');
  await expect(app.master.rowNumber(0)).toHaveText('1');
  await picture(app, 'sql');
});

test('the guide', async ({ app }) => {
  await app.startSample();
  await app.resize(1060, 600);
  await app.action('Show or Hide Child Rows');
  await app.showTable('Order Lines');
  await app.master.click(1, 'ProductID');
  await app.type('o');
  await expect(app.page.getByRole('option', { name: /Rooibos/ })).toBeVisible();
  await picture(app, 'names');
  await app.press('Escape', 'Escape');

  await app.showTable('Customers');
  await app.master.click(0, 'Country');
  await app.action('Filter This Column');
  await expect(app.page.locator('.value-list')).toContainText('Norway');
  await picture(app, 'filter');
  await app.press('Escape');

  await app.showTable('Products');
  await app.page.locator('.add-header').click();
  await app.type('Round(Price * 1.2, 2)');
  await app.field('Column name').fill('With tax');
  await expect(app.page.locator('.formula-kind')).toContainText('Gives Number');
  await picture(app, 'formula');
  await app.press('Enter');
  await app.master.click(0, 'With tax');
  await app.action('Number or Date Format');
  await app.dialog.getByRole('radio', { name: /^Currency \$/ }).check();
  await app.submit();
  await app.action('Colours and Data Bars');
  await app.field('Condition 1').fill('Price > 25 ');
  await app.field('By size').selectOption('bars');
  await app.submit();
  await app.action('Totals Row');
  await app.master.expectCell('b-0', 'With tax', /\d/);
  await picture(app, 'formats');

  await app.master.type(1, 'Price', '7.5');
  await app.master.type(3, 'Price', '21');
  await app.showTable('Changes');
  await expect(app.page.locator('del').first()).toBeVisible();
  await picture(app, 'changes');
  await app.showTable('Diagram');
  await expect(app.page.locator('.react-flow__edge')).toHaveCount(5);
  await picture(app, 'diagram');

  await app.answer([
    app.write('towns/towns.csv', 'Towns of note\n\nTownID;Name;Founded\n1;York;03/04/1901\n2;Bath;05/06/1902\n'),
    app.write('towns/streets.csv', 'StreetID,TownID,Name\n7,1,Stonegate\n8,2,Gay Street\n9,2,The Circus\n'),
  ]);
  await app.resize(1060, 760);
  await app.action('Import Files');
  await expect(app.dialog).toContainText('towns.TownID');
  await picture(app, 'import');
});
