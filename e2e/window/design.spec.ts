import { expect, test } from '../testing/app-driver';
import { dotnetDump, HAS_DOTNET, WITHOUT_DOTNET } from '../testing/reference';

async function setColumn(app, fields) {
  for (const [label, value] of Object.entries(fields)) {
    const field = app.dialog.getByLabel(label, { exact: true });
    await (value === true ? field.check() : label === 'Type' ? field.selectOption(value) : field.fill(value));
  }
  await app.submit();
}

async function addColumn(app, fields) {
  await app.press('Ctrl+Shift+a');
  await setColumn(app, fields);
  await expect(app.master.header(fields.Name)).toBeVisible();
}

async function makeKey(app, columns) {
  await app.action('Keys and Relations');
  for (const column of columns) await app.dialog.getByLabel(column, { exact: true }).check();
  await app.button('Make it the primary key');
  await expect(app.dialog).toContainText(`Primary key ${columns.join(' + ')}`);
}

test('builds Books and Authors from nothing, and .NET reads the file', async ({ app }) => {
  await app.start();
  await app.page.getByRole('button', { name: /^New/ }).click();
  await app.button('Add a table');
  await app.type('Books\n');
  await app.master.click(0, 'Id');
  await app.press('F4');
  await setColumn(app, { 'First number': '1000', Step: '10' });
  await app.master.click(0, 'Name');
  await app.press('F4');
  await setColumn(app, { Name: 'ISBN', Unique: true, 'Most characters': '10' });
  for (const Name of ['Stock', 'Ordered']) await addColumn(app, { Name, Type: 'Int32', Default: '0' });
  await addColumn(app, { Name: 'Rating', Type: 'Int32', Minimum: '0', Maximum: '10' });
  await addColumn(app, { Name: 'Available', Type: 'Int32', 'Computed from': 'Stock - Ordered' });

  await app.press('Ctrl+t');
  await expect(app.dialog).toBeVisible();
  await app.type('Authors\n');
  await app.expectRows('Authors', 0);
  await app.master.click(0, 'Name');
  await app.press('F4');
  await setColumn(app, { Name: 'LastName' });
  await addColumn(app, { Name: 'ISBN' });
  await makeKey(app, ['ISBN', 'LastName']);
  await app.button('Add a relation…');
  await app.field('Parent column').selectOption('ISBN');
  await app.field('Child column').selectOption('ISBN');
  await expect(app.field('When a parent is deleted')).toHaveValue('None');
  await app.submit();
  await app.button('Close');
  await app.master.click(0, 'Id');
  await app.action('Delete Column');
  await expect(app.master.header('Id')).toHaveCount(0);

  const paste = async (table, column, text) => {
    await app.showTable(table);
    await app.master.click(0, column);
    await app.setClipboard(text);
    await app.press('Ctrl+v');
  };
  await paste('Books', 'ISBN', '0441013597\t5\t2\t9\n0553283685\t3\t0\t11\n');
  await expect(app.toast).toContainText(/Row 2.*Rating.*10/);
  await paste('Books', 'ISBN', '0441013597\t5\t2\t9\n0553283685\t3\t0\t8\n');
  await app.master.expectColumn('Available', ['3', '3']);
  await paste('Authors', 'LastName', 'Herbert\t0441013597\nSimmons\t0553283685\nNobody\t0553283685\n');
  await app.expectRows('Authors', 3);
  await app.showTable('Changes');
  await app.page.getByRole('button', { name: /^Reject the change to.*Nobody/ }).click();
  await app.expectRows('Authors', 2);
  await app.answer(app.path('books.xml'));
  await app.press('Ctrl+s');
  await app.submit();
  await expect(app.toast).toContainText('Saved books.xml');

  expect(app.read('books.xml')).toContain('<Id>1010</Id>');
  test.skip(!HAS_DOTNET, WITHOUT_DOTNET);
  const [books, authors] = dotnetDump(app.path('books.xml')).tables;
  expect(books).toMatchObject({
    columns: [
      { autoIncrement: { seed: 1000, step: 10 } },
      { maxLength: 10 },
      { default: '0' },
      { default: '0' },
      { name: 'Rating' },
      { expression: 'Stock - Ordered' },
    ],
    uniques: [['ISBN']],
    rows: [
      { current: ['1000', '0441013597', '5', '2', '9', '3'] },
      { current: ['1010', '0553283685', '3', '0', '8', '3'] },
    ],
  });
  expect(authors).toMatchObject({
    primaryKey: ['ISBN', 'LastName'],
    foreignKeys: [{ parentTable: 'Books', onDelete: 'None', onUpdate: 'Cascade' }],
    rows: [{ current: ['Herbert', '0441013597'] }, { current: ['Simmons', '0553283685'] }],
  });
});

test('adds, renames, duplicates and deletes tables and columns', async ({ app }) => {
  await app.startSample();
  await app.showTable('Products');
  await app.action('Duplicate Table');
  await expect(app.page.locator('h1')).toHaveText(/Products.+/);
  await app.action('Rename Table');
  await app.type('Archive\n');
  await app.expectRows('Archive', 14);
  await app.master.click(0, 'Price');
  await app.press('F4');
  await setColumn(app, { Name: 'Cost' });
  await app.action('Duplicate Column');
  await expect.poll(() => app.master.headings()).toHaveLength(5);
  await app.master.click(0, 'Name');
  await app.action('Delete Column');
  await expect(app.master.header('Name')).toHaveCount(0);
  await app.navItem('Archive').click({ button: 'right' });
  await app.page.getByRole('menuitem', { name: 'Delete Table' }).click();
  await expect(app.navItem('Archive')).toHaveCount(0);
  await app.press('Ctrl+z');
  await app.expectRows('Archive', 14);
});

test('previews a computed column, and keeps it up to date', async ({ app }) => {
  await app.startSample();
  await app.showTable('Products');
  await app.button('Add Computed Column');
  await app.field('Name').fill('Double');
  await app.field('Computed from').fill('Price * 2');
  await expect(app.dialog.getByLabel('Preview')).toContainText('49.00');
  await app.submit();
  await app.master.type(0, 'Price', '3.10');
  await app.master.expectCell(0, 'Double', '6.20');
});

test('shows the rows that a change would break, and names what depends on a column', async ({ app }) => {
  await app.startSample();
  await app.master.click(0, 'Country');
  await app.press('F4');
  await app.field('Unique').check();
  await app.button('Apply');
  await expect(app.dialog.getByRole('alert')).toContainText('Nothing was changed');
  await app.dialog.getByRole('button', { name: /Customers row 10/ }).click();
  await app.master.expectActive(9, 'Country');
  expect(await app.title()).not.toContain('●');

  await app.showTable('Order Lines');
  await app.master.click(0, 'Quantity');
  await app.action('Delete Column');
  await expect(app.toast).toContainText('Amount');
  await expect(app.master.header('Quantity')).toBeVisible();
});

test('makes a relation by dragging one column onto another in the diagram', async ({ app }) => {
  await app.startSample();
  await app.showTable('Diagram');
  await expect(app.page.locator('.react-flow__edge')).toHaveCount(5);
  await app.page
    .locator('[data-column="Customers.CustomerID"]')
    .dragTo(app.page.locator('[data-column="Orders.Note"]'), { steps: 6 });
  await expect(app.field('Child column')).toHaveValue('Note');
  await app.button('Add relation');
  await expect(app.dialog.getByRole('alert')).toContainText('Ring the bell');
  await app.field('Every child must have its parent').uncheck();
  await app.submit();
  await expect(app.page.locator('.react-flow__edge')).toHaveCount(6);
});

test('a filter and a draft follow a rename', async ({ app }) => {
  await app.startSample();
  await app.showTable('Orders');
  await app.field('Filter expression').fill('note IS NOT NULL');
  await app.press('Enter');
  await app.master.expectRowCount(8);
  await app.master.type(8, 'Note', 'Urgent');
  await app.master.click(0, 'Note');
  await app.press('F4');
  await setColumn(app, { Name: 'My memo' });
  await app.action('Rename Table');
  await app.type('Sales\n');
  await expect(app.page.locator('h1')).toHaveText('Sales');
  await expect(app.field('Filter expression')).toHaveText('[My memo] IS NOT NULL');
  await app.master.expectCell(8, 'My memo', 'Urgent');
});
