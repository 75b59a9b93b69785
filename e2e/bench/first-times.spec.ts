import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { SANDBOX_FLAGS } from '../../build/runtime/sandbox';
import { test } from '../testing/app-driver';
import { ROOT } from '../testing/reference';
import { writeShop } from './data';
import { median, painted, report, ROUNDS, ROWS, topCell } from '../testing/window-timing';

// Prints how long things take that happen once after a start. Each figure is the median of several starts.

/** As between a person's moving the pointer, or typing, and the click or the key that counts. */
const PAUSE_MS = 300;

async function overStarts(app, measure) {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    rounds.push(await measure());
    await app.kill();
    fs.rmSync(app.profile, { recursive: true });
  }
  const medians = Object.keys(rounds[0]).map((what) => [what, median(rounds.map((times) => times[what]))]);
  for (const [what, ms] of medians) report(what, ms);
  return rounds;
}

function timeInEngine(file) {
  const script = `import fs from 'node:fs';
    import { readCsv } from '${pathToFileURL(path.join(ROOT, 'dist/index.js'))}';
    const start = performance.now();
    await readCsv(() => fs.createReadStream(process.argv[1], { highWaterMark: 1 << 20 }));
    console.log(performance.now() - start);`;
  return parseFloat(execFileSync(process.execPath, ['--input-type=module', '-e', script, file], { env: {} }));
}

test('the start', async ({ app }) => {
  await overStarts(app, async () => {
    const start = Date.now();
    // Playwright would hold the app up, so it joins only afterwards.
    await app.startAlone(process.env.ROWHOUSE_ELECTRON, [...SANDBOX_FLAGS, ROOT], 3000);
    await app.page.locator('.start').waitFor();
    const shown = await app.page.evaluate(
      () => performance.timeOrigin + performance.getEntriesByName('first-contentful-paint')[0].startTime,
    );
    return { 'start to the start screen': shown - start };
  });
});

test('opening', async ({ app }) => {
  writeShop(app.folder, ROWS);
  const rounds = await overStarts(app, async () => {
    const engine = timeInEngine(app.path('orders.csv'));
    await app.start();
    await app.answer(app.path('orders.csv'));
    // The time in which a person would choose the file.
    await app.page.waitForTimeout(2000);
    const whole = await painted(app, '.data-grid [row-index="0"]', /\d/, () => app.press('Ctrl+o'));
    return { 'open, to the grid of all rows': whole, 'readCsv of the same file': engine };
  });
  const ratios = rounds.map((times) => Object.values(times).reduce((whole, engine) => whole / engine));
  console.log(`Opening takes ${median(ratios).toFixed(2)} times as long as readCsv.`);
});

test('the first click and the first edit', async ({ app }) => {
  writeShop(app.folder, ROWS);
  await overStarts(app, async () => {
    await app.start(app.path('customers.csv'), app.path('orders.csv'));
    app.page.setDefaultTimeout(300_000);
    await app.submit();
    await app.detail().expectCell(0, 'CustomerID', /^1 /);
    const times = {};
    const child = await topCell(app.detail(), 'detail', 'CustomerID');
    for (const [row, which] of [
      [1, 'first'],
      [2, 'second'],
    ]) {
      await app.master.cell(row, 'Name').hover();
      await app.page.waitForTimeout(PAUSE_MS);
      times[`click a master row: the ${which}`] = await painted(app, child, new RegExp(`^${row + 1} `), () =>
        app.page.mouse.down(),
      );
      await app.page.mouse.up();
    }
    await app.showTable('orders');
    for (const [text, which] of [
      ['777', 'first'],
      ['888', 'second'],
    ]) {
      await app.master.click(0, 'Quantity');
      await app.type(text);
      const cell = await topCell(app.master, 'master', 'Quantity');
      await app.page.waitForTimeout(PAUSE_MS);
      times[`edit: the ${which}`] = await painted(app, cell, new RegExp(`^${text}`), () => app.press('Enter'));
    }
    return times;
  });
});
