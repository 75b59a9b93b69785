import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { _electron } from 'playwright/test';
import { expect, test } from '../testing/app-driver';
import { ROOT } from '../testing/reference';

test('the library runs in a page that has no Node and allows no eval', async ({ app }) => {
  app.write(
    'use.js',
    `import * as rowhouse from '${pathToFileURL(path.join(ROOT, 'dist/index.js'))}';
     const { dataSet } = await rowhouse.readCsv('Name;Price\\nThé;1,50\\nKaffee;2,25');
     const table = dataSet.tables.get(0);
     table.columns.addComputed('Loud', 'Upper(Name)');
     const xlsx = await rowhouse.readXlsx(rowhouse.joinBytes(rowhouse.writeXlsx(dataSet)));
     const json = await rowhouse.readJson(rowhouse.joinBytes(rowhouse.writeJson(xlsx.dataSet)));
     const back = (await rowhouse.readXml(rowhouse.getXml(json.dataSet, 'schema'))).dataSet.tables.get(0);
     document.body.textContent = [typeof process, back.compute('Sum(Price)'), back.rows.get(0).get('Loud')].join(' ');`,
  );
  app.write(
    'page.html',
    `<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="default-src file:">
     <body><script type="module" src="use.js"></script></body>`,
  );
  app.write(
    'browser.cjs',
    `const { app, BrowserWindow } = require('electron');
     app.whenReady().then(() => new BrowserWindow().loadFile(__dirname + '/page.html'));`,
  );
  const browser = await _electron.launch({
    executablePath: process.env.ROWHOUSE_ELECTRON,
    args: [
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      `--user-data-dir=${app.profile}`,
      app.path('browser.cjs'),
    ],
  });
  app.child = browser.process();
  await expect((await browser.firstWindow()).locator('body')).toHaveText('undefined 3.75 THÉ');
});
