import { writeLines } from '../bench/data';
import { expect, test } from '../testing/app-driver';

/** Enough for a file whose first rows are shown before the rest is read. */
const ROWS = 300_000;

/** Texts that are all different and in no order. */
function nameOf(id) {
  return `é${(Math.imul(id, 0x9e3779b1) >>> 0).toString(36)}`;
}

function writeLargeCsv(app) {
  writeLines(app.path('large.csv'), 'Id,Name,Qty', ROWS, (id) => `${id},${nameOf(id)},1`);
  return app.path('large.csv');
}

/** Leaves the opening held, with the file's first rows on show. */
async function beginOpening(app, file) {
  await app.startWithBrake();
  await app.answer(file);
  app.holdJob('Opening');
  await app.press('Ctrl+o');
  await expect(app.page.getByRole('group', { name: 'Preview' })).toContainText(nameOf(1));
  await expect(app.page.getByRole('progressbar')).toBeVisible();
}

test('shows progress while opening, and can be cancelled', async ({ app }) => {
  await beginOpening(app, writeLargeCsv(app));
  await app.button('Cancel');
  await expect(app.page.locator('.start')).toBeVisible();
});

test('a long job shows progress, and cancelling it changes nothing', async ({ app }) => {
  await app.startWithBrake(writeLargeCsv(app));
  const progress = app.page.locator('.status-bar .progress');

  await app.master.header('Id').click();
  await app.master.header('Id').click();
  await app.master.expectCell(0, 'Id', String(ROWS - 1));
  const cutOff = (cell) =>
    [cell, ...cell.querySelectorAll('*')].some((part) => part.scrollWidth > part.clientWidth + 1);
  await expect.poll(() => app.master.cell(0, 'Id').evaluate(cutOff)).toBe(false);

  // Keys that come straight after the cancellation work with the count, so it must hold throughout.
  await app.page.locator('.data-grid').evaluate((grid) => {
    window.counts = new Set();
    // The first column's width follows the count's digits.
    const note = () =>
      window.counts.add(
        `${grid.querySelector('[aria-rowcount]').ariaRowCount} ${grid.querySelector('.ag-header-cell').style.width}`,
      );
    new MutationObserver(note).observe(grid, { subtree: true, attributes: true });
    note();
  });
  app.holdJob('Sorting');
  await app.master.header('Name').click();
  await expect(progress).toContainText('Sorting');
  await app.button('Cancel');
  await expect(app.master.header('Id').getByLabel('Sorted descending')).toBeVisible();
  await app.master.expectCell(0, 'Id', String(ROWS - 1));

  await app.master.click(0, 'Qty');
  expect(await app.page.evaluate(() => [...window.counts])).toEqual([expect.stringMatching(/^30000\d \d+px$/)]);
  app.holdJob('Clear Cells');
  await app.press('Ctrl+Space', 'Delete');
  await expect(progress).toContainText('Clear Cells');
  await app.press('Escape');
  await expect(progress).toBeHidden();

  await app.action('Update Where');
  app.holdJob('Preview');
  await app.field('To').fill('Len(Name)');
  await expect(app.dialog.locator('.progress')).toContainText('Preview');
  await app.button('Cancel');
  await expect(progress).toBeHidden();

  await app.master.type(1, 'Qty', '7');
  await app.master.expectColumn('Qty', ['1', '7', '1']);
  await expect(app.page.locator('.status-bar')).toContainText('1 row changed');
});

for (const [name, head, lineAt] of [
  [
    'large.xml',
    '<Shop>',
    (id) => (id < ROWS ? `<Orders><Id>${id}</Id><Name>${nameOf(id)}</Name></Orders>` : '</Shop>'),
  ],
  ['large.json', '[', (id) => `{"Id":${id},"Name":"${nameOf(id)}"}${id < ROWS ? ',' : ']'}`],
]) {
  test(`the first rows of ${name} are shown while the rest is read`, async ({ app }) => {
    writeLines(app.path(name), head, ROWS + 1, lineAt);
    await beginOpening(app, app.path(name));
    app.releaseJob();
    await app.master.expectCell(1, 'Name', nameOf(1));
  });
}

test('typing that starts while a file opens does not spill into its grid', async ({ app }) => {
  await beginOpening(app, writeLargeCsv(app));
  // The keys carry their own times, so they are one burst of typing however long the opening takes.
  const session = await app.page.context().newCDPSession(app.page);
  const start = Date.now() / 1000;
  const pressAt = (seconds, key, text = key) =>
    session.send('Input.dispatchKeyEvent', { type: 'keyDown', key, text, timestamp: start + seconds });
  await app.page
    .locator('.preview td', { hasText: nameOf(1) })
    .first()
    .click();
  await pressAt(0, '7');
  await expect(app.toast).toContainText('what you typed was left out');

  app.releaseJob();
  await app.master.expectCell(0, 'Id', '0');
  await expect(app.master.pane.locator('.cell-field')).toBeFocused();
  await pressAt(0.1, '7');
  await pressAt(0.2, 'Enter', '\r');
  // A click on the table that is shown gives its grid the keyboard.
  await app.showTable('large');
  await app.page.keyboard.type('88\n');
  await app.master.expectCell(0, 'Id', '88');
  await app.master.expectCell(1, 'Id', '1');
});
