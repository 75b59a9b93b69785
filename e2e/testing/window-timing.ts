/** ROWHOUSE_ROWS sets the number of orders. */
export const ROWS = Number(process.env.ROWHOUSE_ROWS ?? 1_000_000);
export const ROUNDS = 7;

export function report(what, ms) {
  console.log(`| ${what} | ${Math.round(ms).toLocaleString('en-US')} ms |`);
}

export async function timed(what, work) {
  const start = performance.now();
  await work();
  report(what, performance.now() - start);
}

/** Inside the page, from the last key or click to the frame in which an element's text has changed to match. */
export async function painted(app, selector, pattern, act) {
  await app.page.evaluate(
    ([wanted, source]) => {
      let start = 0;
      for (const name of ['keydown', 'mousedown'])
        addEventListener(name, (event) => (start = event.timeStamp), { capture: true });
      window.timing = new Promise((resolve) => {
        const look = () =>
          start > 0 && new RegExp(source).test(document.querySelector(wanted)?.textContent ?? '')
            ? resolve(performance.now() - start)
            : requestAnimationFrame(look);
        look();
      });
    },
    [selector, pattern.source],
  );
  await act();
  return app.page.evaluate(() => window.timing);
}

export async function repeated(what, measure) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) times.push(await measure(round));
  reportSpread(what, times);
}

export function reportSpread(what, times) {
  report(`${what}: the first`, times[0]);
  report(`${what}: the median of ${times.length}`, median(times));
}

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

/** Finds a cell of the first row, for `painted`. */
export async function topCell(grid, pane, column) {
  return `[data-pane=${pane}] [row-index="0"] [col-id="${await grid.header(column).getAttribute('col-id')}"]`;
}
