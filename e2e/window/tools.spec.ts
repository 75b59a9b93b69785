import path from 'node:path';
import { expect, test } from '../testing/app-driver';
import { FIXTURES } from '../testing/reference';

async function openTool(app, table, label) {
  await app.showTable(table);
  await app.button('Tools');
  await app.page.getByRole('menuitem', { name: label }).click();
  await expect(app.dialog).toBeVisible();
}

const tick = (app, group, name) =>
  app.dialog.getByRole('group', { name: group }).getByLabel(name, { exact: true }).check();
const lines = (app) => app.dialog.locator('.preview tbody tr');
const expectMessage = (app, text) => expect(app.dialog.locator('.tool-message')).toContainText(text);
const clickMenu = (app, name) => app.page.getByRole('menuitem', { name }).click();

test('looks up a value between two rows, on a plot, and for every row of another table', async ({ app }) => {
  await app.start(app.copy(path.join(FIXTURES, 'inputs/growth.csv')));
  await app.setClipboard('Baby\tLength\nAnn\t46.8\nBob\t12\n');
  await app.action('Paste as New Table');
  await app.submit();
  await openTool(app, 'growth', 'Look Up a Value');
  await app.type('46.8');
  await expect(lines(app)).toHaveText([/Below.*46.5/, /Interpolated.*46.8.*2.742.*0.090766/, /Above.*47.0/]);
  await expect(app.dialog.locator('.chart')).toContainText('Found');
  await app.field('Value').fill('44');
  await expectMessage(app, 'out of range');
  await app.field('Look up').selectOption('Pasted');
  await expectMessage(app, '1 row had no answer');
  await app.submit();
  await app.showTable('Pasted');
  await app.master.expectColumn('M', ['2.742', 'null']);
});

test('groups, pivots, copies, exports and keeps the result', async ({ app }) => {
  await app.startSample();
  await openTool(app, 'Orders', 'Group and Pivot');
  await tick(app, 'Group by', 'Status');
  await expect(lines(app)).toHaveText([/Shipped58/, /Packed8/, /Open6/]);
  await app.button('Copy');
  await expect.poll(() => app.clipboard()).toContain('Status\tCount\nShipped\t58');
  await app.answer(app.path('counts.csv'));
  await app.button('Export…');
  await expect(app.page.locator('dialog')).toHaveCount(2);
  await app.submit();
  await expect(app.toast).toContainText('counts.csv');
  expect(app.read('counts.csv')).toMatch(/^Status,Count\r?\nShipped,58/);
  await app.field('Pivot on').selectOption('Paid');
  await expect(app.dialog.locator('th')).toHaveText(['Status', 'false', 'true']);
  await app.submit();
  await app.master.expectColumn('true', ['51', '2', '1']);
  await app.press('Ctrl+z');
  await expect(app.navItem('Orders group')).toHaveCount(0);
});

test('numbers rows within groups, and writes totals onto them', async ({ app }) => {
  await app.start(app.write('jobs.csv', 'Hours,Job\n2,7\n3,7\n4,9\n'));
  await openTool(app, 'jobs', 'Number Rows');
  await app.field('Count as').selectOption('letters');
  await tick(app, 'Start again for each', 'Job');
  await app.field('Put that value in front, as in 7A').check();
  await expect(lines(app).first()).toContainText('7A');
  await app.submit();
  await app.master.expectColumn('Number', ['7A', '7B', '9A']);
  await app.master.click(0, 'Job');
  await app.action('Group and Pivot');
  await app.field('Aggregate 1').selectOption('Sum');
  await app.field('Column 1').selectOption('Hours');
  await app.field('Write the totals onto each row').check();
  await app.submit();
  await app.master.expectColumn('Sum(Hours)', ['5', '5', '4']);
});

test('shows duplicates first, and then keeps one of each', async ({ app }) => {
  await app.startSample();
  await openTool(app, 'Customers', 'Duplicates and');
  await tick(app, /^Equal in/, 'Country');
  await expectMessage(app, '6 rows have a duplicate');
  await app.field('Show').selectOption('first');
  await app.submit();
  await app.expectRows('Customers distinct', 13);
});

test('joins on the columns of a relation, and appends', async ({ app }) => {
  await app.startSample();
  await openTool(app, 'Orders', 'Join');
  await expect(app.field('Other column 1')).toHaveValue('CustomerID');
  await expect(lines(app).first()).toContainText('Amber Lane Café');
  await app.submit();
  await app.expectRows('Orders join', 72);
  await openTool(app, 'Products', 'Append Tables');
  await tick(app, 'Tables', 'Categories');
  await app.submit();
  await app.expectRows('Products append', 21);
});

test('counts the rows before it updates or deletes them', async ({ app }) => {
  await app.startSample();
  await openTool(app, 'Products', 'Update Where');
  await app.field('Where').fill('Price > 30');
  await app.field('Set').selectOption('Price');
  await app.field('To').fill('Price + 1');
  await expectMessage(app, '2 rows');
  await app.expectRows('Changes', 0);
  await app.submit();
  await app.master.expectColumn('Price', ['24.50', '32.00']);
  await openTool(app, 'Orders', 'Delete Where');
  await app.field('Where').fill("Status = 'Open'");
  await expect(app.dialog).toContainText(/6 rows of Orders.*rows of Order Lines/);
  await app.submit();
  await app.expectRows('Orders', 66);
});

test('merges a file by a key that it asks for, keeps my change, and recovers that after a kill', async ({ app }) => {
  await app.start(app.write('mine.csv', 'Id,Name\n1,Ann\n2,Bob\n'));
  await app.master.type(0, 'Name', 'Anna');
  await openTool(app, 'mine', 'Merge');
  await app.answer(app.write('theirs.csv', 'Id,Name,Town\n1,Annie,York\n2,Rob,Bath\n3,Cy,Hull\n'));
  await app.button('File…');
  await expect(app.dialog).toContainText('has no key');
  await tick(app, 'Match rows by', 'Id');
  await expect(lines(app)).toHaveText([/Conflict/, /Updated/, /Added/]);
  await expectMessage(app, 'New columns: Town');
  await app.submit();
  await app.master.expectColumn('Name', ['Anna', 'Rob', 'Cy']);
  await app.kill();
  await app.start();
  await app.button('Recover');
  await app.master.expectColumn('Town', ['York', 'Bath', 'Hull']);
});

test('compares with a file, and takes over the chosen differences', async ({ app }) => {
  await app.start(app.write('old.csv', 'Id,Name,Seen\n1,Ann,1\n2,Bob,1\n3,Cy,1\n'));
  await openTool(app, 'old', 'Compare');
  await app.answer(app.write('new.csv', 'Id,Name,Seen,Town\n1,Ann,2,York\n2,Rob,2,Bath\n4,Di,2,Hull\n'));
  await app.button('File…');
  await expect(app.dialog).toContainText('new.csv');
  await tick(app, 'Match rows by', 'Id');
  await tick(app, 'Ignore', 'Seen');
  await expect(lines(app)).toHaveText([/Changed.*RobBob/, /Removed.*Di/, /Added.*Cy/]);
  await expect(app.dialog).toContainText('Town is only in the other table');
  for (const line of [1, 2]) await app.field(`Tick line ${line}`).check();
  await app.submit();
  await app.master.expectColumn('Name', ['Ann', 'Rob', 'Cy', 'Di']);
  await app.expectRows('Changes', 2);
});

test('profiles a column, and filters by a bar', async ({ app }) => {
  await app.startSample();
  await app.master.click(0, 'Country');
  await app.action('Profile This Column');
  const inspector = app.page.getByRole('complementary');
  await expect(inspector).toContainText(/Distinct values\s*13/);
  await inspector.getByRole('button', { name: 'France 2' }).click();
  await app.master.expectColumn('City', ['Lyon', 'Nantes']);
});

test('cleans an untidy list, and turns it into master and detail', async ({ app }) => {
  const rows = [
    'ann lee,Paris,1,2',
    ',"paris ",3,4',
    'Bo Day,Pariss,5,6',
    'Bo Day,Pariss,5,6',
    'Cy Fox,Lyon,7,8',
    'Cy Fox,lyon,9,0',
  ];
  await app.start(app.write('sales.csv', `Name,Town,Jan,Feb\n${rows.join('\n')}\n`));
  await app.master.click(0, 'Name');
  await app.action('Trim, Change Case');
  await app.field('Case').selectOption('proper');
  await app.field('Fill blanks from above').check();
  await expectMessage(app, '2 rows changed');
  await app.submit();
  await app.action('Remove Duplicates');
  await expectMessage(app, '1 duplicate');
  await app.submit();
  await app.master.header('Town').click({ button: 'right' });
  await clickMenu(app, 'Unify Near-Duplicate');
  await expect(lines(app)).toHaveText([/'Paris'.*'paris '.*'Pariss'/, /'Lyon'.*'lyon'/]);
  await app.field('Tick line 1').check();
  await app.submit();
  await app.master.expectColumn('Town', ['Paris', 'Paris', 'Paris', 'Lyon', 'lyon']);
  await app.press('Ctrl+z');
  await app.master.expectCell(2, 'Town', 'Pariss');
  await app.press('Ctrl+y');
  await app.action('Split a Column');
  await app.field('Column').selectOption('Name');
  await app.field('New columns').fill('First, Last');
  await expect(app.dialog.locator('th')).toContainText(['First', 'Last']);
  await app.submit();
  await app.master.expectColumn('Last', ['Lee', 'Lee', 'Day']);
  await app.master.click(0, 'Last');
  await app.action('Combine Columns');
  await tick(app, 'Columns', 'First');
  await expect(lines(app).first()).toContainText('Lee Ann');
  await app.submit();
  await app.master.expectCell(2, 'Combined', 'Day Bo');

  await app.master.click(0, 'Name');
  await app.action('Move Columns to a Parent');
  for (const name of ['First', 'Last']) await tick(app, 'Columns to move', name);
  await app.field('New table').fill('Buyers');
  await expectMessage(app, 'Buyers has 3 rows');
  await app.submit();
  await app.action('Unpivot');
  for (const name of ['Jan', 'Feb']) await tick(app, 'Turn into rows', name);
  await expectMessage(app, '10 rows');
  await app.submit();
  await app.master.expectColumn('Value', ['1', '2', '3']);
  await app.showTable('Buyers');
  await app.master.click(0, 'Last');
  await app.detail().expectColumn('Jan', ['1', '3']);
});

test('works on the rows in view, copies its command line, and searches, copies and extracts', async ({ app }) => {
  await app.startSample();
  await app.press('Ctrl+Shift+f');
  await app.type('nantes');
  await app.dialog.getByRole('button', { name: 'Nantes', exact: true }).click();
  await expect(app.page.locator('.cell-field').first()).toHaveAttribute('aria-label', /City: Nantes/);
  await app.press('ArrowRight');
  await app.action('Filter by This Value');
  await app.action('Update Where');
  await expect(app.dialog.getByRole('radio', { checked: true })).toHaveAccessibleName(/in view: 2 of 16 rows/);
  await app.field('Set').selectOption('City');
  await app.field('To').fill("'Here'");
  await expectMessage(app, 'set in 2 rows');
  await app.button('Copy command line');
  await expect
    .poll(() => app.clipboard())
    .toMatch(/^rowhouse update .*--table Customers --where "Country IN \('France'\)" --column City/);
  await app.dialog.getByLabel('The whole table').check();
  await expectMessage(app, 'set in 16 rows');
  await app.button('Cancel');

  await app.master.click(0, 'CustomerID', { button: 'right' });
  await clickMenu(app, 'Copy as Markdown');
  await app.field('As').selectOption('in-list');
  await tick(app, 'Columns', 'CustomerID');
  await expect(app.dialog.locator('pre')).toContainText(/^\('\w+', '\w+'\)$/);
  await app.submit();
  await expect.poll(() => app.clipboard()).toMatch(/^\('\w+', '\w+'\)$/);
  await app.action('Extract Rows');
  await app.dialog.getByLabel('The selection').check();
  await expectMessage(app, /1 row of Customers.*rows of Order Lines/);
  await app.answer(app.path('one.xml'));
  await app.button('Export…');
  await expect(app.page.locator('dialog')).toHaveCount(2);
  await app.submit();
  await expect(app.toast).toContainText('one.xml');
  expect(app.read('one.xml').match(/<Customers>/g)).toHaveLength(1);
});

test('compares with the file on disk, and merges what another program changed there', async ({ app }) => {
  await app.start(app.write('staff.csv', 'Id,Name,Town\n1,Ann,York\n2,Bob,Bath\n'));
  await app.master.type(0, 'Name', 'Anna');
  await app.master.type(1, 'Name', 'Rob');
  await app.master.type(2, 'Id', '3');
  await app.action('Compare');
  await expect(lines(app)).toHaveText([/Changed.*AnnAnna/, /Changed.*BobRob/, /Added.*3/]);
  await app.button('Cancel');
  app.write('staff.csv', 'Id,Name,Town\n1,Ann,Hull\n2,Bobby,Bath\n4,Di,Ely\n');
  await app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].emit('focus'));
  await app.button('Merge…');
  await expectMessage(app, '1 row added, 1 updated, 0 deleted; 1 conflict');
  await app.button('Merge');
  await expect(app.dialog).toContainText(/Id=2.*BobRobBobby/);
  await app.field('Theirs').check();
  await app.button('Resolve and merge');
  await app.master.expectColumn('Name', ['Anna', 'Bobby']);
  await expect(app.page.locator('.banner.warning')).toHaveCount(0);
  await app.save();
  expect(await app.questions()).toEqual([]);
  expect(app.read('staff.csv')).toBe('Id,Name,Town\n1,Anna,Hull\n2,Bobby,Bath\n3,,\n4,Di,Ely\n');
});

test('shows what duplicates, typos and a join would do before doing it', async ({ app }) => {
  await app.startSample();
  await openTool(app, 'Customers', 'Remove Duplicates');
  await tick(app, 'Equal in', 'Country');
  await expect(lines(app).nth(0)).toContainText('Stays');
  await expect(lines(app).nth(1)).toContainText(/Removed.*hands over \d+ rows? of Orders/);
  await app.button('Cancel');

  await openTool(app, 'Customers', 'Join');
  await expect(app.dialog).toContainText('The join has multiplied rows');
  await app.button('Cancel');

  await app.setClipboard('Country\tN\nZambia\t1\nZambia\t2\nGambia\t3\nParis\t4\nPariss\t5\nPeru\t6\nperu\t7\n');
  await app.action('Paste as New Table');
  await app.submit();
  await openTool(app, 'Pasted', 'Unify Near-Duplicate');
  await expect(lines(app)).toHaveText([/Typo\?.*Gambia/, /Peru/, /Typo\?.*Pariss/]);
  await app.field('Tick all').check();
  await expect(app.field('Tick line 1')).not.toBeChecked();
  await app.field('Tick line 3').check();
  await app.submit();
  await app.master.expectColumn('Country', ['Zambia', 'Zambia', 'Gambia', 'Paris', 'Paris', 'Peru', 'Peru']);
});
