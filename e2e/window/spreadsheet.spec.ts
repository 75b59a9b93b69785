import fs from 'node:fs';
import { expect, test } from '../testing/app-driver';

const STOCK = 'Id,Name,Count\n1,Tea,10\n2,Coffee,20\n3,Sugar,30\n4,Honey,40\n';
const PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

async function startStock(app, text = STOCK) {
  await app.start(app.write('stock.csv', text));
  await app.master.expectCell(0, 'Id', '1');
}

test("has Excel's keys", async ({ app }) => {
  await startStock(app);
  await app.press('ArrowRight');
  await app.type('Mate\t11\n');
  await app.master.expectActive(1, 'Name');
  await app.press('F2');
  await app.type(' beans\n');
  await app.type('Salt');
  await app.press('Escape', 'ArrowDown', 'Delete');
  await app.master.expectColumn('Name', ['Mate', 'Coffee beans', 'Sugar', 'null']);
  await app.master.expectCell(0, 'Count', '11');
  await app.press('Ctrl+ArrowUp', 'Ctrl+ArrowRight');
  await app.master.expectActive(0, 'Count');
  await app.press('Shift+ArrowDown');
  await expect(app.page.locator('.summary')).toHaveText(/Sum 31\s*Average 15.5\s*Count 2/);
  await app.press('Ctrl+a');
  await expect(app.page.locator('.summary')).toContainText('Count 11');
  await app.press('Ctrl+z');
  await app.master.expectCell(3, 'Name', 'Honey');
  await app.press('Ctrl+y');
  await app.master.expectCell(3, 'Name', 'null');
});

test('keeps a half-typed value when the focus moves or the user saves', async ({ app }) => {
  await startStock(app);
  await app.master.click(0, 'Name');
  await app.type('Mate');
  await app.field('Search all columns').click();
  await app.master.expectCell(0, 'Name', 'Mate');
  await app.master.click(1, 'Name');
  await app.type('Cocoa');
  await app.save();
  expect(app.read('stock.csv')).toBe(STOCK.replace('Tea', 'Mate').replace('Coffee', 'Cocoa'));
});

test('gives each clicked cell what was typed after the click, however late the document answers', async ({ app }) => {
  await startStock(app);
  await app.whileDocumentIsStopped(async () => {
    await app.master.type(0, 'Name', 'Mate');
    await app.master.type(3, 'Name', 'Jam');
    await app.master.click(2, 'Name');
    await app.type('Sal');
  });
  await app.master.expectCell(0, 'Name', 'Mate');
  await app.type('t\n');
  await app.master.expectColumn('Name', ['Mate', 'Coffee', 'Salt', 'Jam']);

  await app.whileDocumentIsStopped(async () => {
    await app.master.type(0, 'Count', '1');
    await app.master.type(3, 'Count', '4');
    await app.press('Ctrl+s');
  });
  await expect(app.toast).toContainText('Saved');
  expect(app.read('stock.csv')).toBe('Id,Name,Count\n1,Mate,1\n2,Coffee,20\n3,Salt,30\n4,Jam,4\n');
});

test('selects ranges, rows and columns, also past the loaded rows', async ({ app }) => {
  await startStock(app, `Id,Count\n${Array.from({ length: 50_000 }, (_, at) => `${at + 1},2\n`).join('')}`);
  const summary = app.page.locator('.summary');
  await app.master.header('Count').click({ modifiers: ['ControlOrMeta'] });
  await expect(summary).toHaveText(/Sum 100,?000\s*Average 2\s*Count 50,000/);
  await app.master.rowNumber(4).click();
  await expect(summary).toContainText('Sum 7');
  await app.master.cell(0, 'Id').dragTo(app.master.cell(2, 'Count'));
  await expect(summary).toContainText('Sum 12');
  await app.master.click(0, 'Id');
  await app.press('Ctrl+Shift+ArrowDown');
  await expect(summary).toContainText(/Sum 1,?250,?025,?000/);
  await expect(app.master.rowNumber(49_999)).toHaveText('50,000');
});

test('cuts, copies and pastes, with headers and cells of several lines', async ({ app }) => {
  await startStock(app);
  await app.master.click(2, 'Name');
  await app.setClipboard('"Brown\nsugar"\t31\r\nJam\t41\r\n"Say ""hi"""\t51\r\n');
  await app.press('Ctrl+v');
  await app.master.expectColumn('Name', ['Tea', 'Coffee', 'Brown ↵ sugar', 'Jam', 'Say "hi"']);
  await expect(app.page.locator('.summary')).toContainText('Sum 123');
  await app.press('Ctrl+Shift+c');
  await expect
    .poll(async () => (await app.clipboard()).replaceAll('\r', '').trimEnd())
    .toBe('Name\tCount\n"Brown\nsugar"\t31\nJam\t41\nSay "hi"\t51');
  await app.press('Ctrl+z');
  await app.expectRows('stock', 4);

  await app.master.click(0, 'Count');
  await app.press('Ctrl+x');
  await app.master.expectCell(0, 'Count', 'null');
  await app.press('ArrowDown', 'Shift+ArrowDown', 'Ctrl+v');
  await app.master.expectColumn('Count', ['null', '10', '10', '40']);
});

test('pastes all or nothing, names the cell that fails, and makes a table of pasted text', async ({ app }) => {
  await startStock(app);
  await app.master.click(0, 'Count');
  await app.setClipboard('1\n2\nmany\n');
  await app.press('Ctrl+v');
  await expect(app.toast).toContainText(/3.*Count.*many/);
  await app.master.expectColumn('Count', ['10', '20', '30']);
  await app.setClipboard('Code\tTown\n007\tYork\n012\tBath\n');
  await app.press('Ctrl+Shift+v');
  await app.submit();
  await app.master.expectColumn('Code', ['007', '012']);
});

test('fills down, and continues a series with the fill handle', async ({ app }) => {
  await startStock(app, STOCK.replace('30', '0').replace('40', '0'));
  await app.master.click(0, 'Name');
  await app.press('Shift+ArrowDown', 'Shift+ArrowDown', 'Ctrl+d');
  await app.master.expectColumn('Name', ['Tea', 'Tea', 'Tea', 'Honey']);
  await app.master.click(0, 'Count');
  await app.press('Shift+ArrowDown');
  await app.page.locator('.fill-handle').dragTo(app.master.cell(3, 'Count'));
  await app.master.expectColumn('Count', ['10', '20', '30', '40']);
});

test('shows defaults in the blank row, and keeps a row as a draft until it is valid', async ({ app }) => {
  await app.startSample();
  await app.showTable('Orders');
  await app.press('Ctrl+Shift+n');
  await app.master.expectCell(72, 'Status', 'Open');
  await app.master.click(72, 'Note');
  await app.type('Urgent\t');
  await expect(app.master.pane.locator('.grid-notes')).toContainText(/still a draft.*CustomerID/);
  await app.expectRows('Orders', 72);
  await app.master.type(72, 'CustomerID', 'BLEUE');
  await app.expectRows('Orders', 73);
  await app.master.expectCell(72, 'Note', 'Urgent');
});

test("a draft shows its parent's name, and says that it will go where it was inserted", async ({ app }) => {
  await app.startSample();
  await app.showTable('Order Lines');
  await app.master.click(0, 'Quantity');
  await app.action('Insert Row Above');
  await expect(app.master.pane.locator('.grid-notes')).toContainText('goes to its place');
  const last = await app.master.pane.locator('[row-index]:has(.row-draft)').getAttribute('row-index');
  await app.master.type(Number(last), 'ProductID', '2');
  await app.master.expectCell(Number(last), 'ProductID', /^2 \p{L}/u);
});

test('inserts, duplicates and deletes rows', async ({ app }) => {
  await startStock(app);
  await app.master.click(1, 'Name');
  await app.action('Insert Row Above');
  await app.master.expectColumn('Name', ['Tea', 'null', 'Coffee']);
  await app.master.click(0, 'Name');
  await app.press('Ctrl+Shift+d');
  await app.expectRows('stock', 6);
  await app.master.click(0, 'Name', { button: 'right' });
  await app.page.getByRole('menuitem', { name: 'Delete Rows' }).click();
  await app.expectRows('stock', 5);
  await app.press('Ctrl+z', 'Ctrl+z', 'Ctrl+z');
  await app.master.expectColumn('Name', ['Tea', 'Coffee', 'Sugar', 'Honey']);
});

test('has an editor for each type, and an inspector', async ({ app }) => {
  await app.startSample();
  await app.showTable('Orders');
  const edit = async (column) => {
    await app.master.click(0, column);
    await app.press('Alt+ArrowDown');
    await expect(app.dialog).toBeVisible();
  };
  await app.master.cell(0, 'Paid').getByLabel('true').click();
  await expect(app.master.cell(0, 'Paid').getByLabel('false')).toBeVisible();
  await edit('Ordered');
  await app.field('Date').fill('2024-02-29');
  await app.submit();
  await app.master.expectCell(0, 'Ordered', '2024-02-29');
  await edit('Status');
  await app.page.getByRole('option', { name: 'Packed' }).click();
  await app.master.expectCell(0, 'Status', 'Packed');
  await edit('CustomerID');
  await app.type('bookshop\n');
  await app.master.expectCell(0, 'CustomerID', 'OWLET The Owlet Bookshop');
  await edit('Note');
  await app.type('One\nTwo');
  await app.submit();
  await app.master.expectCell(0, 'Note', 'One ↵ Two');

  await app.press('Ctrl+i');
  const note = app.page.getByRole('complementary').getByLabel('Note');
  await expect(note).toHaveValue('One\nTwo');
  await note.fill('Three');
  await app.press('Enter');
  await app.master.expectCell(0, 'Note', 'Three');
});

test('loads, shows and saves a picture', async ({ app }) => {
  await startStock(app);
  await app.press('Ctrl+Shift+a');
  await app.field('Name').fill('Photo');
  await app.field('Type').selectOption('Byte[]');
  await app.submit();
  await app.master.expectActive(0, 'Photo');
  await app.press('F2');
  await app.answer(app.write('in.png', PIXEL), app.path('out.png'));
  await app.button('Load from a file…');
  await expect(app.dialog.getByRole('img', { name: 'Photo' })).toHaveJSProperty('naturalWidth', 1);
  await app.button('Save to a file…');
  await expect.poll(() => fs.existsSync(app.path('out.png')) && fs.readFileSync(app.path('out.png'))).toEqual(PIXEL);
});

test('sends what is typed straight after a duplicate to the new row', async ({ app }) => {
  await startStock(app);
  await app.master.click(1, 'Name');
  await app.press('Ctrl+Shift+d');
  await app.type('Cocoa\n');
  await app.master.expectColumn('Name', ['Tea', 'Coffee', 'Sugar', 'Honey', 'Cocoa']);
});

test('keeps the keyboard and the place through a header drag and a look at another page', async ({ app }) => {
  await startStock(app);
  await app.master.click(2, 'Name');
  await app.master.header('Count').dragTo(app.master.header('Id'), { steps: 8 });
  await expect.poll(() => app.master.headings()).toEqual(['Count', 'Id', 'Name']);
  await expect(app.master.pane.locator('.cell-field')).toBeFocused();
  await app.press('Ctrl+3');
  await expect(app.navItem('Changes')).toBeFocused();
  await app.press('Ctrl+1');
  await app.master.expectActive(2, 'Name');
  await expect(app.master.pane.locator('.cell-field')).toBeFocused();
});
