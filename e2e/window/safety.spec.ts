import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from '../testing/app-driver';
import { FIXTURES } from '../testing/reference';

async function killChild(app, isWanted) {
  const processes = await app.electron.evaluate(({ app: own }) => own.getAppMetrics());
  process.kill(processes.find(isWanted).pid, 'SIGKILL');
}

const isDocument = ({ name }) => name === 'Rowhouse Document';

function largeCsv(rows) {
  return `Id,Name,Price\n${Array.from({ length: rows }, (_, at) => `${at},Item number ${at},${at % 97}.25\n`).join('')}`;
}

test('offers the work back after the app is killed', async ({ app }) => {
  await app.startSample();
  const original = app.read('shop.xml');
  await app.master.type(0, 'City', 'Bath');
  await app.master.type(1, 'City', 'Paris');
  await app.master.expectCell(1, 'City', 'Paris');
  await app.kill();
  expect(app.read('shop.xml')).toBe(original);

  await app.start();
  await app.button('Recover');
  await app.master.expectColumn('City', ['Bath', 'Paris']);
  await app.press('Ctrl+z');
  await app.master.expectColumn('City', ['Bath', 'Lyon']);
  await app.save();
  expect(app.read('shop.xml')).toBe(original.replace('Bristol', 'Bath'));
});

test('loses no finished edit of a large file, whenever it is killed', async ({ app }) => {
  await app.start(app.write('large.csv', largeCsv(300_000)));
  await app.expectRows('large', 300_000);
  const names = [];
  // The kills fall before, during and after the writing of the snapshot.
  for (const pause of [0, ...fc.sample(fc.nat(600), { seed: 1, numRuns: 3 })]) {
    const row = names.push(`Edit ${names.length}`) - 1;
    await app.master.type(row, 'Name', names[row]);
    await app.master.expectCell(row, 'Name', names[row]);
    await setTimeout(pause);
    await app.kill();
    await app.start();
    await app.button('Recover');
    await app.master.expectColumn('Name', names);
  }
  await app.press('Ctrl+z');
  await app.master.expectCell(3, 'Name', 'Item number 3');
});

test('offers back an untitled document too', async ({ app }) => {
  await app.start();
  await app.press('Ctrl+n');
  await app.page.locator('.workbench').waitFor();
  await app.setClipboard('Town\tPeople\nYork\t200000\n');
  await app.action('Paste as New Table');
  await app.submit();
  await app.master.expectCell(0, 'Town', 'York');
  const name = await app.page.locator('h1').textContent();
  await app.kill();
  await app.start();
  await app.button('Recover');
  await app.showTable(name);
  await app.master.expectCell(0, 'People', '200000');
});

test("brings the work back when the document's process is killed", async ({ app }) => {
  await app.startSample();
  await app.master.type(0, 'City', 'Bath');
  await app.master.expectCell(0, 'City', 'Bath');
  await killChild(app, isDocument);
  await expect(app.toast).toContainText('Your work is back');
  await app.master.expectCell(0, 'City', 'Bath');
});

test('draws the document once when its process is killed while a message is shown', async ({ app }) => {
  await app.start(app.write('small.csv', largeCsv(10)));
  await app.master.click(0, 'Name');
  await app.press('Ctrl+-');
  await expect(app.toast).toContainText('Deleted 1 row');
  await killChild(app, isDocument);
  await expect(app.toast).toContainText('Your work is back');
  await app.master.expectRowCount(9);
  await expect(app.page.locator('.workbench')).toHaveCount(1);
});

test('reloads a page that has crashed', async ({ app }) => {
  await app.startSample();
  await app.master.type(0, 'City', 'Bath');
  await app.master.expectCell(0, 'City', 'Bath');
  const crashed = app.page.waitForEvent('crash');
  await killChild(app, ({ type }) => type === 'Tab');
  await crashed;
  // Playwright does not follow a page through a crash, so main is asked what the window shows.
  const shown = () =>
    app.electron.evaluate(({ BrowserWindow }) => {
      const contents = BrowserWindow.getAllWindows()[0].webContents;
      return contents.isCrashed() || contents.isLoading() ? '' : contents.executeJavaScript('document.body.innerText');
    });
  await expect.poll(shown).toContain('Bath');
});

test('leaves the old file whole and the work open when killed in the middle of a save', async ({ app }) => {
  const text = largeCsv(50_000);
  await app.startWithBrake(app.write('data/large.csv', text));
  await app.master.type(0, 'Name', 'Changed');
  await app.master.expectCell(0, 'Name', 'Changed');
  app.holdJob('Saving');
  await app.press('Ctrl+s');
  await expect.poll(() => fs.readdirSync(app.path('data'))).toHaveLength(2);
  await killChild(app, isDocument);
  app.releaseJob();
  await expect(app.toast).toContainText('Your work is back');
  expect(app.read('data/large.csv') === text).toBe(true);
  await expect.poll(() => fs.readdirSync(app.path('data'))).toEqual(['large.csv']);
  await app.master.expectCell(0, 'Name', 'Changed');
});

test('never overwrites a file that another program changed without asking', async ({ app }) => {
  await app.startSample();
  await app.master.type(0, 'City', 'Bath');
  const theirs = app.read('shop.xml').replace('Lyon', 'Lille');
  app.write('shop.xml', theirs);
  await app.press('Ctrl+s');
  await expect.poll(() => app.questions()).toEqual(['shop.xml was changed by another program.']);
  expect(app.read('shop.xml')).toBe(theirs);
  await app.answer('Overwrite');
  await app.save();
  expect(app.read('shop.xml')).toContain('Bath');
});

test('says what a form leaves out, and does not accept changes by saving', async ({ app }) => {
  await app.startSample();
  await app.master.type(0, 'City', 'Bath');
  await app.answer(app.path('other.xml'));
  await app.press('Ctrl+Shift+s');
  await expect(app.dialog).toContainText(/will not have.*chang/);
  await app.dialog.getByRole('radio', { name: /^DiffGram/ }).check();
  await expect(app.dialog).not.toContainText('will not have');
  await app.submit();
  await expect(app.toast).toContainText('Saved other.xml');
  await app.expectRows('Changes', 1);
  expect(app.read('other.xml')).toMatch(/<diffgr:before>[^]*Bristol/);
});

test('refuses a broken file with its line and cause', async ({ app }) => {
  await app.start(app.write('broken.xml', '<Shop>\n<Item>\n<Name>Tea</Nme>\n</Item></Shop>'));
  await expect(app.toast).toContainText(/broken\.xml.*line 3.*Nme/i);
});

test('takes up the recovery log, layout and settings of version 1', async ({ app }) => {
  fs.cpSync(path.join(FIXTURES, 'versions/profile-1'), app.profile, { recursive: true });
  await app.start();
  await expect(app.page.getByRole('region', { name: 'Recent files' })).toContainText('stock.csv');
  expect(await app.electron.evaluate(({ nativeTheme }) => nativeTheme.themeSource)).toBe('dark');
  await app.button('Recover');
  await app.master.expectColumn('Twice', ['20', '40']);
  await expect.poll(() => app.master.headings()).toEqual(['Name', 'Count', 'Twice']);
  await app.action('Named Views');
  await app.button('Mate only');
  await app.master.expectRowCount(1);
});

test('shows and logs an unexpected error, and keeps the work', async ({ app }) => {
  await app.startSample();
  await app.master.type(0, 'City', 'Bath');
  await app.master.expectCell(0, 'City', 'Bath');
  await app.page.evaluate(() => dispatchEvent(new ErrorEvent('error', { error: new Error('Out of the blue') })));
  await expect(app.toast).toContainText('Your work is still open');
  await expect
    .poll(() => fs.existsSync(app.path('profile/errors.log')) && app.read('profile/errors.log'))
    .toContain('Out of the blue');
  app.write('profile/errors.log', '');
  await app.save();
});

test('gives back the work before a damaged line, says so, and keeps the record', async ({ app }) => {
  await app.startSample();
  await app.master.type(0, 'City', 'Bath');
  await app.master.type(1, 'City', 'Paris');
  await app.master.expectCell(1, 'City', 'Paris');
  await app.kill();
  const [folder] = fs.readdirSync(app.path('profile/recovery')).map((id) => `profile/recovery/${id}`);
  const lines = app.read(`${folder}/log.jsonl`).split('\n');
  app.write(`${folder}/log.jsonl`, lines.with(2, 'Damaged').join('\n'));

  await app.start();
  await app.button('Recover');
  await app.master.expectColumn('City', ['Bath', 'Lyon']);
  await expect(app.page.getByRole('alert')).toContainText('Only 1 of 2 steps could be recovered');
  await app.save();
  await app.kill();
  await app.start();
  await expect(app.page.locator('.banner')).toHaveCount(0);
  expect(fs.readdirSync(app.path(folder)).join()).toContain('unreplayed-');
});

test('warns for as long as edits cannot be recorded, and then records them all', async ({ app }) => {
  await app.startSample();
  app.write('profile/recovery', 'A file where the folder should be.');
  await app.master.type(0, 'City', 'Bath');
  await app.master.type(1, 'City', 'Paris');
  await app.master.expectCell(1, 'City', 'Paris');
  const warning = app.page.locator('.banner', { hasText: 'would not survive a crash' });
  await expect(warning).toBeVisible();
  fs.rmSync(app.path('profile/recovery'));
  await expect(warning).toHaveCount(0);
  await app.kill();
  await app.start();
  await app.button('Recover');
  await app.master.expectColumn('City', ['Bath', 'Paris']);
});

test('does not blame another program for a later save of its own', async ({ app }) => {
  const file = await app.startSample();
  await app.master.type(0, 'City', 'Bath');
  await app.master.expectCell(0, 'City', 'Bath');
  await app.kill();
  await app.start(file);
  await app.master.type(0, 'City', 'York');
  await app.save();
  await app.button('Recover');
  await app.master.expectCell(0, 'City', 'Bath');
  await expect(app.page.locator('.banner.warning')).toContainText('has been saved again');
  await app.press('Ctrl+s');
  await expect.poll(() => app.questions()).toEqual(['shop.xml has been saved again since this work was recorded.']);
});

test('takes two saves in turn', async ({ app }) => {
  await app.startSample();
  await app.master.type(0, 'City', 'Bath');
  await app.master.expectCell(0, 'City', 'Bath');
  const results = await app.page.evaluate(() =>
    Promise.all([1, 2].map(() => window.rowhouse.request('beginSave', { purpose: 'save', choice: {} }))),
  );
  expect(JSON.stringify(results).match(/"saved"/g)).toHaveLength(2);
  expect(await app.questions()).toEqual([]);
});

test('Save As onto its own file asks about changes that another program made to it', async ({ app }) => {
  const file = await app.startSample();
  const theirs = app.read('shop.xml').replace('Lyon', 'Lille');
  app.write('shop.xml', theirs);
  await app.answer(file);
  await app.press('Ctrl+Shift+s');
  await app.submit();
  await expect.poll(() => app.questions()).toEqual(['shop.xml was changed by another program.']);
  expect(app.read('shop.xml')).toBe(theirs);
});

test('never proposes or replaces the workbook that it read, and says what a copy lacks', async ({ app }) => {
  const book = app.copy(path.join(FIXTURES, 'saving/book.xlsx'));
  const original = fs.readFileSync(book);
  await app.start(book);
  await app.submit();
  await app.answer(book);
  await app.action('Export All Tables to Excel');
  await expect(app.toast).toContainText('never written over');
  expect(await app.proposedPath()).toBe(app.path('book export.xlsx'));
  expect(fs.readFileSync(book)).toEqual(original);

  await app.answer(app.path('book export.xlsx'));
  await app.action('Export All Tables to Excel');
  await expect(app.dialog).toContainText("the workbook's formulas and comments");
  await expect(app.dialog).toContainText('the sheet Salaries');
  await app.submit();
  await expect(app.toast).toContainText('Wrote book export.xlsx');
});

test('proposes no file that exists, and where a save would lose content, Enter leads to a copy', async ({ app }) => {
  const text = '{"v":"a"}\n{"v":"b"}\n{"v":"c';
  app.write('log.xlsx', 'The workbook that it was made from, long ago.');
  await app.start(app.write('log.jsonl', text));
  await app.master.type(0, 'v', 'z');
  await app.master.expectCell(0, 'v', 'z');
  await app.action('Export All Tables to Excel');
  await expect.poll(() => app.proposedPath().catch(() => '')).toBe(app.path('log export.xlsx'));

  await app.press('Ctrl+s');
  await expect(app.dialog).toContainText('line 3, which is cut short');
  await app.submit();
  await expect.poll(() => app.proposedPath()).toBe(app.path('log copy.jsonl'));
  expect(app.read('log.jsonl')).toBe(text);
});

test('asks before it parts a file from its hard links', async ({ app }) => {
  fs.linkSync(await app.startSample(), app.path('twin.xml'));
  await app.master.type(0, 'City', 'Bath');
  await app.press('Ctrl+s');
  await expect(app.dialog).toContainText('shop.xml is a hard link with 1 other name');
  await app.submit();
  await expect(app.toast).toContainText('Saved');
});
