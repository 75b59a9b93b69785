import { expect, test } from '../../testing/app-driver';
import { inspect } from '../../testing/inspect';

const WIDTH = 1366;
const HEIGHT = 768;
const NAMES = ['Ann Berg', 'Ann Cole', '<b>Bo</b> & *Co*'];

/** Opens a table that fills the window, with a foreign key and a date as its last columns. */
async function openVisits(app) {
  const notes = Array.from({ length: 12 }, (_, at) => `Longer note ${at}`);
  const visits = Array.from({ length: 60 }, (_, at) => `${at + 1},${notes},2024-03-10,${(at % 3) + 1}\n`);
  await app.start(
    app.write('People.csv', `PersonID,Name\n${NAMES.map((name, at) => `${at + 1},${name}\n`).join('')}`),
    app.write('Visits.csv', `VisitID,${notes},Day,PersonID\n${visits.join('')}`),
  );
  await app.submit();
  await app.resize(WIDTH, HEIGHT);
  await app.showTable('Visits');
  await app.master.click(0, 'VisitID');
  await app.press('Ctrl+ArrowRight');
  await app.master.expectActive(0, 'PersonID');
}

/** The popover is whole inside the window, and no other element covers a corner of it. */
async function expectInView(popover) {
  const hiddenCorners = (element) => {
    element.style.pointerEvents = 'auto';
    const { left, right, top, bottom } = element.getBoundingClientRect();
    const corners = [left + 5, right - 5].flatMap((x) => [top + 5, bottom - 5].map((y) => [x, y]));
    const hidden = corners.filter(([x, y]) => !element.contains(document.elementFromPoint(x, y)));
    element.style.pointerEvents = '';
    return hidden;
  };
  await expect.poll(() => popover.evaluate(hiddenCorners)).toEqual([]);
}

test('keeps popovers in the window, below their cell or else above it', async ({ app }) => {
  test.setTimeout(240_000);
  await openVisits(app);
  const found = [];
  for (const [edge, row, key] of [
    ['top', 0, 'Ctrl+ArrowUp'],
    ['bottom', 59, 'Ctrl+ArrowDown'],
  ]) {
    const check = async (name, selector, column) => {
      const popover = app.page.locator(selector);
      await expectInView(popover);
      const cell = await app.master.cell(row, column).boundingBox();
      const box = await popover.boundingBox();
      const gap = edge === 'top' ? box.y - (cell.y + cell.height) : cell.y - (box.y + box.height);
      expect(gap, name).toBeGreaterThanOrEqual(0);
      expect(gap, name).toBeLessThan(8);
      await inspect(app, `${name}-${edge}`, found);
    };
    await app.press(key, 'Alt+ArrowDown');
    await expect(app.page.getByRole('option', { name: NAMES[2] })).toBeVisible();
    await check('parents', '.popup', 'PersonID');
    await app.press('Escape');
    await app.type('ann');
    await expect(app.page.getByRole('option', { name: 'Add “ann”' })).toBeVisible();
    await app.press('ArrowDown');
    await check('names', '.suggestions', 'PersonID');
    await app.type(' nobody at all, with a very long name\n');
    await check('refusal', '.refusal', 'PersonID');
    await expectInView(app.page.locator('.cell-field'));
    await app.press('Escape', 'ArrowLeft', 'Alt+ArrowDown');
    await check('date', '.popup', 'Day');
    await app.press('Escape', 'ArrowRight');
  }
  await app.page.locator('.add-header').click();
  await expect(app.page.locator('.formula-box .cm-content')).toBeFocused();
  await expectInView(app.page.locator('.formula-box'));
  await inspect(app, 'formula-right', found);
  await app.type('VisitID * 2\n');
  await app.master.expectCell(59, 'Formula', '120');
  await app.press('F2');
  await expect(app.page.locator('.formula-box')).toContainText('4');
  await expectInView(app.page.locator('.formula-box'));
  await inspect(app, 'formula-last-row', found);
  await app.button('Cancel');
  await app.master.click(59, 'PersonID');
  await app.action('Filter This Column');
  await expect(app.dialog).toContainText(NAMES[2]);
  await expectInView(app.dialog);
  await inspect(app, 'filter-right', found);
  expect(found).toEqual([]);
});

test('moves through suggested names by the arrow keys alone, and back to the typed text', async ({ app }) => {
  await openVisits(app);
  const highlighted = app.page.getByRole('listbox').getByRole('option', { selected: true });
  await app.type('ann');
  await app.page.getByRole('option', { name: 'Ann Cole' }).hover();
  await expect(highlighted).toHaveCount(0);
  await app.press('ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowDown');
  await expect(highlighted).toContainText('Add “ann”');
  await app.press('ArrowUp', 'ArrowUp', 'ArrowUp', 'ArrowUp');
  await expect(highlighted).toHaveCount(0);
  await app.press('ArrowDown', 'ArrowDown');
  await expect(app.page.locator('.cell-field')).toHaveAttribute(
    'aria-activedescendant',
    await highlighted.getAttribute('id'),
  );
  await app.press('Enter');
  await app.master.expectCell(0, 'PersonID', '2 Ann Cole');
  await app.type('ann');
  await app.page.getByRole('option', { name: 'Ann Berg' }).click();
  await app.master.expectCell(1, 'PersonID', '1 Ann Berg');
});

test('wraps a pick list at its ends, and leaves Home and Escape to the field and the dialog', async ({ app }) => {
  await openVisits(app);
  const highlighted = app.page.getByRole('listbox').getByRole('option', { selected: true });
  await app.press('Alt+ArrowDown');
  await expect(highlighted).toContainText('Ann Berg');
  await app.press('ArrowUp');
  await expect(highlighted).toContainText(NAMES[2]);
  await app.page.getByRole('option', { name: 'Ann Cole' }).hover();
  await app.dialog.getByRole('combobox').click();
  await expect(highlighted).toContainText('Ann Cole');
  await app.press('Escape', 'Alt+ArrowDown');
  await expect(app.dialog.getByRole('combobox')).toBeFocused();
  await app.type('le');
  await app.press('Home');
  await app.type('co\n');
  await app.master.expectCell(0, 'PersonID', '2 Ann Cole');
});

test('shows the reference of expressions with its tables and code', async ({ app }) => {
  await app.startSample();
  await app.resize(WIDTH, HEIGHT);
  await app.action('Expression Reference');
  await expect(app.dialog.getByRole('heading', { name: 'Numbers' })).toBeAttached();
  await expect(app.dialog.locator('td > code', { hasText: 'Round(number, [digits])' })).toBeAttached();
  await expect(app.dialog).toContainText('nesting is limited.');
  await expect(app.dialog.getByRole('link')).toHaveCount(0);
  const found = [];
  await inspect(app, 'manual', found);
  expect(found).toEqual([]);
});

test('shows the references of the command line and of the library', async ({ app }) => {
  await app.startSample();
  await app.resize(WIDTH, HEIGHT);
  await app.action('Command Line Reference');
  await expect(app.dialog.locator('td > code', { hasText: '--link-cascade' })).toBeAttached();
  await app.page.keyboard.press('Escape');
  await app.action('Library Reference');
  await expect(app.dialog.locator('pre', { hasText: 'class DataAdapter' })).toBeAttached();
});
