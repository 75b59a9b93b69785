import path from 'node:path';
import { createPackage } from '@electron/asar';
import { expect, test } from '../testing/app-driver';
import { differences, dotnetDump, HAS_DOTNET, HAS_PUBLIC, PUBLIC, ROOT, WITHOUT_DOTNET } from '../testing/reference';

const JOURNEYS = [
  {
    file: path.join(ROOT, 'dist/Sample shop.xml'),
    customer: 'AMBER',
    order: '1001',
    orders: 72,
    quantity: '2',
    isThere: true,
  },
  {
    file: path.join(PUBLIC, 'xml/nwind-fastreport.xml'),
    customer: 'ALFKI',
    order: '10643',
    orders: 881,
    quantity: '15',
    isThere: HAS_PUBLIC,
  },
];

for (const { file, customer, order, orders, quantity, isThere } of JOURNEYS) {
  test(`edits ${path.basename(file)} master-detail, and saves that one change`, async ({ app }) => {
    test.skip(!isThere, 'The public data is not here.');
    const showLines = async () => {
      await app.showTable('Customers');
      await app.master.expectCell(0, 'CustomerID', customer);
      await app.master.click(0, 'CustomerID');
      await app.detail().expectCell(0, 'OrderID', order);
      await expect(app.detail().pane.getByRole('tab', { selected: true })).toHaveText('Orders 6');
      await app.detail().click(0, 'OrderID');
      await app.detail(1).expectRowCount(3);
    };
    const copy = app.copy(file);
    await app.start(copy);
    await showLines();
    await app.detail(1).expectCell(0, 'Quantity', quantity);
    await app.detail(1).type(0, 'Quantity', '99');
    await expect.poll(() => app.title()).toContain('●');

    await app.master.click(0, 'CustomerID');
    await app.press('Ctrl+-');
    await expect(app.dialog).toContainText('deletes 6 rows of Orders');
    await app.submit();
    await app.expectRows('Orders', orders - 6);
    await app.press('Ctrl+z');
    await app.expectRows('Orders', orders);
    await app.save();
    await expect.poll(() => app.title()).not.toContain('●');

    await app.kill();
    await app.start(copy);
    await expect(app.page.locator('.banner')).toHaveCount(0);
    await showLines();
    await app.detail(1).expectCell(0, 'Quantity', '99');
    test.skip(!HAS_DOTNET, WITHOUT_DOTNET);
    const changed = differences(dotnetDump(file), dotnetDump(copy)).map(([, before, after]) => `${before} to ${after}`);
    // In the sample, the line's amount, the order's total and the customer's sum are computed from the quantity.
    expect(changed).toHaveLength(customer === 'AMBER' ? 4 : 1);
    expect(changed).toContain(`${quantity} to 99`);
  });
}

test('starts with New, Open, the sample and recent files', async ({ app }) => {
  await app.start();
  await app.answer(app.write('towns.csv', 'Name,People\nYork,200000\n'));
  await app.page.getByRole('button', { name: /^Open…/ }).click();
  await app.master.expectCell(0, 'People', '200000');
  await app.kill();
  await app.start();
  await expect(app.page.getByRole('region', { name: 'Recent files' })).toContainText('towns.csv');
  await app.page.getByRole('button', { name: /^Sample shop/ }).click();
  await app.expectRows('Customers', 16);
  await expect(app.master.header('CustomerID').getByLabel('Primary key')).toBeVisible();
});

test('opens a file inside an asar archive, where the installed app has its sample', async ({ app }) => {
  app.copy(path.join(ROOT, 'dist/Sample shop.xml'), 'packed/shop.xml');
  await createPackage(app.path('packed'), app.path('packed.asar'));
  await app.start(app.path('packed.asar/shop.xml'));
  await app.expectRows('Customers', 16);
});

test('opens a dropped file', async ({ app }) => {
  await app.start();
  const session = await app.page.context().newCDPSession(app.page);
  const data = { items: [], files: [app.write('towns.csv', 'Name,People\nYork,200000\n')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
  await app.master.expectCell(0, 'Name', 'York');
});

test('follows a table that is related to itself, and jumps to a parent and back', async ({ app }) => {
  await app.startSample();
  await app.showTable('Categories');
  await app.page.getByRole('tab', { name: /Categories by ParentID/ }).click();
  await app.detail().expectColumn('Name', ['Tea', 'Coffee']);
  await app.detail().click(0, 'Name');
  await app
    .detail(1)
    .pane.getByRole('tab', { name: /Categories by ParentID/ })
    .click();
  await app.detail(1).expectColumn('Name', ['Green tea', 'Black tea']);

  await app.showTable('Products');
  await app.master.click(2, 'CategoryID');
  await app.master.cell(2, 'CategoryID').getByLabel('Go to Categories').click();
  await expect(app.page.locator('h1')).toHaveText('Categories');
  await app.master.expectActive(4, 'CategoryID');
  await app.press('Alt+ArrowLeft');
  await expect(app.page.locator('h1')).toHaveText('Products');
  await app.master.expectActive(2, 'CategoryID');
});

test("gives a row added in a detail grid its parent's key", async ({ app }) => {
  await app.startSample();
  await app.button('Add a row to Orders');
  await app.type('2025-12-24\n');
  await app.detail().expectCell(6, 'CustomerID', 'AMBER Amber Lane Café');
  await app.detail().expectCell(6, 'OrderID', '1073');
  await app.master.expectCell(0, 'Orders', '7');
});

test('keeps what was typed when an edit is refused, and says why', async ({ app }) => {
  await app.startSample();
  await app.master.type(1, 'CustomerID', 'AMBER');
  await expect(app.page.locator('.refusal')).toContainText('AMBER');
  await expect(app.master.pane.locator('.cell-field')).toHaveValue('AMBER');
  await app.press('Escape');
  await app.master.expectCell(1, 'CustomerID', 'BLEUE');
});

test('asks before unsaved work is closed, and keeps a file to one window', async ({ app }) => {
  const file = await app.startSample();
  await app.master.type(0, 'City', 'Bath');
  await app.answer(file, 'Cancel');
  await app.press('Ctrl+o', 'Ctrl+w');
  await expect.poll(() => app.questions()).toEqual(['Save the changes to shop.xml?']);
  expect(app.electron.windows()).toHaveLength(1);

  await app.answer('Save');
  const closed = app.electron.waitForEvent('close');
  await app.electron.evaluate(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('closeWindow').click());
  await closed;
  expect(app.read('shop.xml')).toContain('<City>Bath</City>');
});

test('keeps the page shut in, and text as text', async ({ app }) => {
  await app.start(app.write('marks.csv', 'Id,<b>Name</b>\n1,<img src=x onerror=alert(1)>\n'));
  await app.master.expectCell(0, '<b>Name</b>', '<img src=x onerror=alert(1)>');
  const preferences = await app.electron.evaluate(({ webContents }) =>
    webContents.getAllWebContents()[0].getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  const seen = await app.page.evaluate(async () => {
    document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.hasRun = true' }));
    const reply = await window.rowhouse.request('openRecent', { position: 'first' });
    const fetched = await fetch('rowhouse://app/index.html').then(
      () => true,
      () => false,
    );
    return {
      node: typeof require,
      popup: window.open('rowhouse://app/index.html'),
      hasRun: 'hasRun' in window,
      isRefused: 'failure' in reply,
      fetched,
    };
  });
  expect(seen).toEqual({ node: 'undefined', popup: null, hasRun: false, isRefused: true, fetched: false });
  expect(app.faults.splice(0).join()).toContain('Content Security Policy');
  expect(app.read('profile/errors.log')).toContain('position');
  app.write('profile/errors.log', '');
});
