import { writeLines } from '../bench/data';
import { expect, test } from '../testing/app-driver';

const ROWS = 1_200_000;

/** Texts that are all different and in no order, which makes sorting slow enough to cancel. */
function nameOf(id) {
  return `é${(Math.imul(id, 0x9e3779b1) >>> 0).toString(36)}`;
}

test('a long job shows progress, and cancelling it changes nothing', async ({ app }) => {
  writeLines(app.path('large.csv'), 'Id,Name,Qty', ROWS, (id) => `${id},${nameOf(id)},1`);
  await app.start();
  await app.answer(app.path('large.csv'));
  await app.press('Ctrl+o');
  await expect(app.page.locator('.preview')).toContainText(nameOf(1));
  await expect(app.page.locator('.workbench')).toBeVisible({ timeout: 60_000 });
  const progress = app.page.locator('.status-bar .progress');

  await app.master.header('Id').click();
  await app.master.header('Id').click();
  await app.master.expectCell(0, 'Id', String(ROWS - 1));
  const cutOff = (cell) =>
    [cell, ...cell.querySelectorAll('*')].some((part) => part.scrollWidth > part.clientWidth + 1);
  await expect.poll(async () => (await app.master.cell(0, 'Id')).evaluate(cutOff)).toBe(false);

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
  await app.master.header('Name').click();
  await expect(progress).toContainText('Sorting');
  await app.button('Cancel');
  await expect(app.master.header('Id').getByLabel('Sorted descending')).toBeVisible();
  await app.master.expectCell(0, 'Id', String(ROWS - 1));

  await app.master.click(0, 'Qty');
  expect(await app.page.evaluate(() => [...window.counts])).toEqual([expect.stringMatching(/^120000\d \d+px$/)]);
  await app.press('Ctrl+Space', 'Delete');
  await expect(progress).toContainText('Clear Cells');
  await app.press('Escape');
  await expect(progress).toBeHidden();

  await app.action('Update Where');
  // A plain value is previewed before any progress shows.
  await app.field('To').fill("Len(RegexReplace(Name, '[a-m]', ''))");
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
    (id) => (id < 300_000 ? `<Orders><Id>${id}</Id><Name>${nameOf(id)}</Name></Orders>` : '</Shop>'),
  ],
  ['large.json', '[', (id) => `{"Id":${id},"Name":"${nameOf(id)}"}${id < 300_000 ? ',' : ']'}`],
]) {
  test(`the first rows of ${name} are shown while the rest is read`, async ({ app }) => {
    writeLines(app.path(name), head, 300_001, lineAt);
    await app.start();
    await app.answer(app.path(name));
    await app.press('Ctrl+o');
    await app.page.locator('.preview', { hasText: nameOf(1) }).waitFor();
    await app.master.expectCell(1, 'Name', nameOf(1));
  });
}

test('typing that starts while a file opens does not spill into its grid', async ({ app }) => {
  writeLines(app.path('large.csv'), 'Id,Name', 1_000_001, (id) => `${id},${nameOf(id)}`);
  await app.start();
  await app.answer(app.path('large.csv'));
  await app.press('Ctrl+o');
  await app.page
    .locator('.preview td', { hasText: nameOf(1) })
    .first()
    .click();
  do await app.page.keyboard.type('77\n');
  while ((await app.page.locator('.data-grid .cell').count()) === 0);
  await app.page.keyboard.type('77\n');
  await expect(app.page.locator('.toast')).toContainText('what you typed was left out');
  // A click on the table that is shown gives its grid the keyboard.
  await app.showTable('large');
  await app.page.keyboard.type('88\n');
  await app.master.expectCell(0, 'Id', '88');
  await app.master.expectCell(1, 'Id', '1');
});
