import path from 'node:path';
import axe from 'axe-core';

export const PICTURES = process.env.ROWHOUSE_SCREENS;

/** Runs axe-core in both themes and adds what is serious to `found`. Pictures the screen if ROWHOUSE_SCREENS names a folder. */
export async function inspect(app, name, found) {
  await app.page.evaluate(axe.source);
  for (const theme of ['light', 'dark']) {
    await app.setTheme(theme);
    await app.page.waitForFunction((wanted) => matchMedia(`(prefers-color-scheme: ${wanted})`).matches, theme);
    const { violations } = await app.page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
    for (const { id, impact, nodes } of violations)
      if (['serious', 'critical'].includes(impact))
        found.push(`${name}, ${theme}: ${id} at ${nodes[0].html.slice(0, 160)}`);
    if (PICTURES)
      await app.page.screenshot({
        path: path.join(PICTURES, `${name}-${theme}-${await app.page.evaluate(() => innerWidth)}.png`),
      });
  }
}
