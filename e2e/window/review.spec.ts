import { expect, test } from '../testing/app-driver';
import { dotnetDump, HAS_DOTNET, WITHOUT_DOTNET } from '../testing/reference';

/** Modifies the first customer, deletes the third category, and adds a product. */
async function makeChanges(app) {
  await app.startSample();
  await app.master.type(0, 'City', 'Bath');
  await app.showTable('Order Lines');
  await app.press('Ctrl+-');
  await expect(app.toast).toContainText('Deleted 1 row');
  await app.showTable('Products');
  await app.press('Ctrl+Shift+n');
  await app.type('Cocoa\n');
  await app.expectRows('Products', 15);
}

test('marks changed rows by more than colour, and filters by row state', async ({ app }) => {
  await makeChanges(app);
  await app.field('Rows to show').selectOption('Added');
  await app.master.expectRowCount(1);
  await expect(app.master.rowNumber(0).getByLabel('Added')).toBeVisible();
  await app.showTable('Customers');
  await expect(app.master.rowNumber(0).getByLabel('Modified')).toBeVisible();
  await expect(app.master.cell(0, 'City').locator('.cell')).toHaveAttribute('title', 'Was: Bristol');
  await app.showTable('Order Lines');
  await app.field('Rows to show').selectOption('Deleted');
  await expect(app.master.rowNumber(0).getByLabel('Deleted')).toBeVisible();
  await app.master.expectCell(0, 'OrderID', '1001');
});

test('lists changes across tables, exports them, and accepts or rejects by row, table or all', async ({ app }) => {
  await makeChanges(app);
  await app.showTable('Changes');
  const customers = app.page.getByRole('region', { name: 'Changes in Customers' });
  await expect(customers.locator('del').first()).toHaveText('Bristol');
  await expect(customers.locator('ins').first()).toHaveText('Bath');

  await app.answer(app.path('changes.xml'));
  await app.button('Export as DiffGram…');
  await expect(app.toast).toContainText('changes.xml');
  expect(app.read('changes.xml')).toMatch(/hasChanges="inserted"[^]*<diffgr:before>[^]*Bristol/);

  await customers.getByRole('button', { name: /^Reject the change/ }).click();
  await app.page
    .getByRole('region', { name: 'Changes in Products' })
    .getByRole('button', { name: 'Accept these' })
    .click();
  await app.expectRows('Changes', 1);
  await app.button('Reject all');
  await app.submit();
  await expect(app.page.getByText('No pending changes')).toBeVisible();
  await app.press('Ctrl+z');
  await app.expectRows('Changes', 1);
  await app.showTable('Customers');
  await app.master.expectCell(0, 'City', 'Bristol');
  await app.expectRows('Products', 15);

  test.skip(!HAS_DOTNET, WITHOUT_DOTNET);
  expect(JSON.stringify(dotnetDump(app.path('changes.xml')))).toMatch(/Bristol/);
});

test('says how many rows rejecting everything takes, and asks first', async ({ app }) => {
  await makeChanges(app);
  await app.action('Reject All Changes');
  await expect(app.dialog).toContainText('1 added row of Products will be removed');
  await expect(app.dialog).toContainText('1 modified row of Customers will get the old values back');
  await expect(app.dialog).toContainText('1 deleted row of Order Lines will come back');
  await app.button('Cancel');
  await app.showTable('Changes');
  await app.expectRows('Changes', 3);

  await app.page
    .getByRole('region', { name: 'Changes in Products' })
    .getByRole('button', { name: 'Reject these' })
    .click();
  await expect(app.dialog.getByRole('listitem')).toHaveText(['1 added row of Products will be removed']);
  await app.button('Reject, and remove 1 row');
  await app.expectRows('Products', 14);
  await app.expectRows('Changes', 2);
});

test('opens a file that breaks its constraints, lists the problems and jumps to the cell', async ({ app }) => {
  await app.startSample();
  await app.kill();
  await app.start(
    app.write('broken.xml', app.read('shop.xml').replace(/(<OrderID>1003<\/OrderID>\s*<CustomerID>)\w+/, '$1GHOST')),
  );
  await app.button('Show problems');
  await expect(app.page.locator('.list-table')).toContainText('GHOST');
  await app.page.getByRole('button', { name: /^Orders row 3/ }).click();
  await app.master.expectActive(2, 'CustomerID');
  await expect(app.master.rowNumber(2).locator('.problem-mark')).toBeVisible();
  await app.type('AMBER\n');
  await app.button('Turn them on');
  await expect(app.page.locator('.banner')).toHaveCount(0);
});
