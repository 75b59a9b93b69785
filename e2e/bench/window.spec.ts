import { expect, test } from '../testing/app-driver';
import { writeLines, writeShop } from './data';
import { painted, repeated, report, reportSpread, ROUNDS, ROWS, timed, topCell } from '../testing/window-timing';

// Prints how long the real window takes.

test('a large file', async ({ app }) => {
  writeShop(app.folder, ROWS);
  await app.start();
  app.page.setDefaultTimeout(300_000);
  await app.page.evaluate(() =>
    new PerformanceObserver((list) =>
      (window.tasks ??= []).push(...list.getEntries().map(({ duration }) => duration)),
    ).observe({ type: 'longtask' }),
  );
  const reportTasks = async (when) =>
    report(
      `longest task ${when} (0 if none passes 50 ms)`,
      await app.page.evaluate(() => Math.max(0, ...(window.tasks?.splice(0) ?? []))),
    );
  await app.answer(app.path('orders.csv'));
  report('open, to the first rows', await painted(app, 'tbody, .data-grid', /Product \d/, () => app.press('Ctrl+o')));
  await app.master.expectCell(0, 'OrderID', '1');
  await reportTasks('while opening, with the first drawing of the grid');
  await app.press('Ctrl+ArrowDown');
  await app.master.expectCell(ROWS - 1, 'OrderID', String(ROWS));
  await app.master.click(ROWS - 1, 'OrderID');
  await app.page.evaluate(() => window.tasks?.splice(0));
  for (let step = 0; step < 40; step++) await app.page.mouse.wheel(0, -400);
  await reportTasks('while scrolling');

  await app.action('Add Computed Column');
  await app.field('Name').fill('Total');
  await app.field('Computed from').fill('Quantity * Price');
  await app.submit();
  const top = (column) => topCell(app.master, 'master', column);
  report('sort', await painted(app, await top('Price'), /^0\.01$/, () => app.master.header('Price').click()));
  await app.field('Filter expression').fill('Total > 1000 ');
  report('filter', await painted(app, await top('Total'), /^1\d{3}\./, () => app.press('Enter')));
  const edits = [];
  const undos = [];
  for (let round = 0; round < ROUNDS; round++) {
    await app.master.click(0, 'Quantity');
    await app.type('777');
    edits.push(await painted(app, await top('Total'), /^1\d{4}\./, () => app.press('Enter')));
    undos.push(await painted(app, await top('Total'), /^1\d{3}\./, () => app.press('Ctrl+z')));
  }
  reportSpread('edit, sorted and filtered', edits);
  reportSpread('undo', undos);

  const pending = '.nav-pages .nav-item:nth-child(3) .count';
  await app.action('Clear Filters and Sort');
  await app.master.click(0, 'Quantity');
  await app.setClipboard('51\n'.repeat(100_000));
  await app.page.evaluate(() => window.tasks?.splice(0));
  report('paste 100,000 cells', await painted(app, pending, /100,000/, () => app.press('Ctrl+v')));
  await reportTasks('in the paste');
  await expect(app.page.locator('.summary')).toContainText('100,000');
  report('undo the paste', await painted(app, pending, /^0$/, () => app.press('Ctrl+z')));
  report('delete 100,000 rows', await painted(app, pending, /100,000/, () => app.press('Ctrl+-')));
  report('undo the delete', await painted(app, pending, /^0$/, () => app.press('Ctrl+z')));
});

test('master and detail', async ({ app }) => {
  writeShop(app.folder, ROWS);
  await app.start(app.path('customers.csv'), app.path('orders.csv'));
  app.page.setDefaultTimeout(300_000);
  await app.submit();
  await app.detail().expectCell(0, 'CustomerID', /^1 /);
  await app.showTable('orders');
  await app.master.click(0, 'Quantity');
  const cell = await topCell(app.master, 'master', 'Quantity');
  const editAndScroll = async (how) => {
    await repeated(`edit, ${how}`, async (round) => {
      await app.master.click(0, 'Quantity');
      await app.type(`77${round}`);
      const time = await painted(app, cell, new RegExp(`^77${round}`), () => app.press('Enter'));
      await app.page.waitForTimeout(150);
      return time;
    });
    await repeated(`scroll a page, ${how}`, (round) =>
      painted(app, '[data-pane=master] .ag-cell.active', /\d/, () => app.press(round < 4 ? 'PageDown' : 'PageUp')),
    );
    await app.press('Ctrl+ArrowUp');
  };
  await editAndScroll('with names');
  await app.action('Colours and Data Bars');
  await app.field('Condition 1').fill('Price > 50 ');
  await app.field('By size').selectOption('bars');
  await app.submit();
  await app.action('Totals Row');
  await app.master.expectCell('b-0', 'Quantity', /\d/);
  await editAndScroll('with names, totals, a colour rule and bars');

  await app.button('New Summary and Chart');
  for (const [side, name] of [
    ['rows', /^Product/],
    ['columns', /^Ordered|^Date/],
  ]) {
    await app.button(`Add to the ${side}`);
    await app.page.getByRole('option', { name }).first().click();
    await expect(app.page.locator('[data-pane=summary]')).toHaveAttribute('aria-busy', 'false');
  }
  await repeated('open a summary', async () => {
    await app.showTable('customers');
    return painted(app, '.pivot tr[data-kind=total]', /\d/, () =>
      app.page.locator('.nav-tables .nav-item').last().click(),
    );
  });
  const pick = () => app.page.locator('.pivot td.numeric').first().click();
  report('show the rows behind a cell', await painted(app, '[data-pane=detail] .data-grid', /Product \d/, pick));
  const quantity = await topCell(app.detail(), 'detail', 'Quantity');
  await repeated('edit under a summary', async (round) => {
    await app.detail().click(0, 'Quantity');
    await app.type(`88${round}`);
    return painted(app, quantity, new RegExp(`^88${round}`), () => app.press('Enter'));
  });
});

test('wide and many tables', async ({ app }) => {
  const cells = (text) => Array.from({ length: 1000 }, (_, at) => text(at)).join(',');
  writeLines(
    app.path('wide.csv'),
    cells((at) => `C${at}`),
    2000,
    (row) => cells((at) => row + at),
  );
  await timed('start and open 1,000 columns of 2,000 rows', () =>
    app.start(app.path('wide.csv')).then(() => app.master.expectCell(0, 'C1', '1')),
  );
  await app.kill();
  const tables = Array.from({ length: 200 }, (_, at) => [
    `T${at}`,
    Array.from({ length: 1000 }, (__, Id) => ({ Id, Name: `Row ${Id}` })),
  ]);
  const file = app.write('many.json', JSON.stringify(Object.fromEntries(tables)));
  await timed('start and open 200 tables of 1,000 rows', () =>
    app.start(file).then(() => app.master.expectCell(0, 'Name', 'Row 0')),
  );
});
