import { expect, test } from '../testing/app-driver';

const PEOPLE = 'First,Last,Born,Fee,Note,Full\nAda,King,1990-12-10,12.345,x,\nBo,Ray,2001-02-03,7.5,,\n';

test('writes formulas in the grid, as in a spreadsheet', async ({ app }) => {
  await app.start(app.write('people.csv', PEOPLE));
  const { master, page } = app;
  const formula = app.field('Formula');

  await master.click(0, 'Full');
  await app.type('=');
  await expect(formula).toBeFocused();
  await master.header('First').click();
  await app.type(' & " " & ');
  await master.click(1, 'Last');
  await expect(page.locator('.mistake')).toHaveText(['&', '" "', '&']);
  await app.button('Mend it');
  await expect(page.locator('.formula-kind')).toContainText('Gives Text (String). A Rowhouse formula');
  await app.press('Enter');
  await app.button('Formula for the whole column');
  await master.expectColumn('Full', ['Ada King', 'Bo Ray']);

  await page.locator('.add-header').click();
  await app.type('Rou');
  await expect(page.getByRole('listbox').getByRole('option').first()).toContainText('Round(number, [digits])');
  await page.getByRole('listbox').getByRole('option').first().click();
  await app.type('Fee, ');
  await expect(page.locator('.signature b')).toHaveText('[digits]');
  await app.type('2)');
  await expect(page.locator('.formula-kind')).toContainText('Gives Number or money (Decimal). A Rowhouse formula');
  await app.field('Column name').fill('Rounded');
  await app.press('Enter');
  await master.expectColumn('Rounded', ['12.35', '7.5']);

  // Typed in one go, with no wait for the editor.
  await master.type(0, 'Rounded', '=Year(Born)');
  await master.expectColumn('Rounded', ['1990', '2001']);
  await master.click(0, 'Rounded');
  await app.action('Convert Formula to Values');
  await master.type(0, 'Rounded', '=1+2');
  await master.expectCell(0, 'Rounded', '3');
  await master.click(1, 'Fee');
  await app.type('=200% * ');
  await master.click(0, 'Fee');
  await app.press('Enter');
  await master.type(0, 'Note', "'=1+2");
  await master.expectColumn('Rounded', ['3', '2001']);
  await master.expectCell(1, 'Fee', '15.0');
  await master.expectCell(0, 'Note', '=1+2');

  await master.type(1, 'Note', '=Frist');
  await expect(page.locator('.refusal')).toContainText(/Did you mean 'First'.*type '=/);
  await app.press('Escape');
  await master.click(0, 'Full');
  await app.press('F2');
  await expect(formula).toHaveText("Concat(First, ' ', Last)");
  await app.press('Escape');
  await master.expectActive(0, 'Full');
});

test('asks whether = in an empty column means a value or a formula', async ({ app }) => {
  await app.start(app.write('bills.csv', 'Id,Paid,Due\n1,,\n2,,\n3,,\n'));
  const { master } = app;
  const day = /^\d{4}-\d\d-\d\d/;
  await master.click(1, 'Paid');
  await app.type('=');
  await expect(app.field('Formula')).toBeFocused();
  await app.type('Today()\n');
  await expect(app.dialog).toContainText(/value in this cell.*\d{4}-\d\d-\d\d.*every row of Paid/);
  await app.press('Escape');
  await expect(app.field('Formula')).toBeFocused();
  await app.press('Enter');
  await app.submit();
  await master.expectColumn('Paid', ['null', day, 'null']);
  await master.expectActive(2, 'Paid');
  await expect(master.header('Paid').getByLabel('Computed')).toHaveCount(0);

  // Entered before the formula's editor can open.
  await app.whileDocumentIsStopped(() => master.type(0, 'Due', '=Today()'));
  await app.button('Cancel');
  await expect(master.pane.locator('.cell-field')).toHaveValue('=Today()');
  await app.press('Enter');
  await app.button('Formula for the whole column');
  await master.expectColumn('Due', [day, day, day]);
  await expect(master.header('Due').getByLabel('Computed')).toBeVisible();
});

test('follows relations by table name, and a saved formula opens as one', async ({ app }) => {
  const file = await app.startSample();
  await app.action('Add Computed Column');
  await app.field('Name').fill('Bought');
  await app.field('Computed from').pressSequentially('Upper(Join(Lines');
  await app.page.getByRole('option', { name: /^Order Lines\./ }).click();
  await app.type('Products.Name))');
  await app.button('Mend it');
  await expect(app.field('Type')).toHaveValue('String');
  await app.submit();
  await app.save();
  await app.kill();
  expect(app.read('shop.xml')).toMatch(/Rowhouse_Formula="Upper\(Join\(Child\(.*<Bought>[A-Z ]+, /s);
  await app.start(file);
  await app.action('Go to Customers');
  await app.press('End');
  await expect(app.master.header('Bought').getByLabel('Computed')).toBeVisible();
});
