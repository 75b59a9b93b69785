import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { LIBRARY } from '../../electron/database/testing/library';
import { expect, test } from '../testing/app-driver';
import { ROOT } from '../testing/reference';
import { sqlite3 } from '../testing/sqlite3';

const SAMPLE = path.join(ROOT, 'dist/Sample shop.xml');
const FUSE_IS_OFF = '0'.charCodeAt(0);

function run(command, args, options = {}) {
  return execFileSync(command, args, { encoding: 'utf8', ...options });
}

test('the .deb installs, works without Node, and is removed again', async ({ app }) => {
  test.skip(
    process.platform !== 'linux' || process.getuid() !== 0,
    'It installs a package, so it needs root on Debian.',
  );
  test.skip(fs.existsSync('/opt/Rowhouse'), 'It would remove the Rowhouse that is installed.');
  run('npm', ['run', 'package'], { cwd: ROOT });
  run('dpkg', [
    '--install',
    path.join(
      ROOT,
      'release',
      fs.readdirSync(path.join(ROOT, 'release')).find((name) => name.endsWith('.deb')),
    ),
  ]);
  try {
    expect(fs.readFileSync('/usr/share/applications/rowhouse.desktop', 'utf8')).toContain(
      'Exec=/opt/Rowhouse/rowhouse-app',
    );
    const fuses = await getCurrentFuseWire('/opt/Rowhouse/rowhouse-app');
    expect([fuses[FuseV1Options.RunAsNode], fuses[FuseV1Options.EnableNodeCliInspectArguments]]).toEqual([
      FUSE_IS_OFF,
      FUSE_IS_OFF,
    ]);
    const [shop, database] = [app.copy(SAMPLE, 'shop.xml'), app.path('library.sqlite')];
    sqlite3(database, LIBRARY);
    fs.mkdirSync(app.path('bin'));
    fs.symlinkSync('/usr/bin/id', app.path('bin/id'));
    const bare = { env: { PATH: app.path('bin'), HOME: app.folder } };
    expect(
      run('/usr/bin/rowhouse', ['query', database, '--table', 'Authors', '--columns', 'Name', '--format', 'csv'], bare),
    ).toBe('Name\r\nAnn\r\nBob\r\n');
    expect(run('/usr/bin/rowhouse', ['sql', 'SELECT count(*) AS n FROM Orders', shop, '--format', 'csv'], bare)).toBe(
      'n\r\n72\r\n',
    );
    expect(() => run('/usr/bin/rowhouse', ['info', 'missing.xml'], { ...bare, stdio: 'pipe' })).toThrow(
      expect.objectContaining({ status: 2 }),
    );

    const context = await app.startAlone('/usr/bin/rowhouse', [shop]);
    await app.detail().click(0, 'OrderID');
    await app.detail(1).type(0, 'Quantity', '99');
    await app.master.click(0, 'CustomerID');
    await app.press('Ctrl+-');
    await app.submit();
    await app.expectRows('Orders', 66);
    await app.press('Ctrl+z');
    await app.expectRows('Orders', 72);
    await app.save();
    expect(app.read('shop.xml')).toContain('<Quantity>99</Quantity>');

    await app.showTable('SQL');
    await app.field('SQL').click();
    await app.type('SELECT count(*) AS n FROM Orders');
    await app.button('Run');
    await app.master.expectCell(0, 'n', '72');

    const opened = context.waitForEvent('page');
    run('/usr/bin/rowhouse', [database, `--user-data-dir=${app.profile}`], { stdio: 'ignore' });
    app.watch(await opened);
    await app.submit();
    await app.master.type(0, 'Town', 'Ely');
    await app.press('Ctrl+s');
    await app.submit();
    expect(sqlite3(database, 'SELECT Town FROM Authors WHERE Id = 1')).toEqual(['Ely']);
  } finally {
    await app.kill();
    run('dpkg', ['--purge', 'rowhouse']);
  }
  expect(['/opt/Rowhouse', '/usr/bin/rowhouse'].filter(fs.existsSync)).toEqual([]);
});

const SOURCES = {
  'npm pack': (folder) =>
    path.join(
      folder,
      run('npm', ['pack', '--silent', '--pack-destination', folder], { cwd: ROOT }).trim().split('\n').at(-1),
    ),
  'a git URL': () => `git+${pathToFileURL(ROOT)}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  test(`installed from ${name}, the window, the commands and the typed library work`, async ({ app }) => {
    const here = { cwd: app.folder };
    app.write('package.json', '{ "type": "module" }');
    run('npm', ['install', '--no-audit', '--no-fund', source(app.folder)], here);
    app.write(
      'use.ts',
      `import { DataSet } from 'rowhouse';
       import { exportSqlite } from 'rowhouse/sqlite';
       const set = new DataSet();
       set.tables.add('Towns').columns.add('People', 'Int32');
       set.tables.get('Towns').rows.add([7]);
       // @ts-expect-error There is no such type.
       void (() => set.tables.get(0).columns.add('Wrong', 'Integer'));
       exportSqlite(set, 'towns.sqlite');`,
    );
    run(
      process.execPath,
      [
        path.join(ROOT, 'node_modules/typescript/bin/tsc'),
        'use.ts',
        '--strict',
        '--module',
        'nodenext',
        '--target',
        'es2022',
      ],
      here,
    );
    run(process.execPath, ['use.js'], here);
    const command = app.path('node_modules/.bin/rowhouse');
    expect(run(command, ['info', 'towns.sqlite'], here)).toContain('Towns: 1 row');
    expect(run(command, ['sql', 'SELECT People * 6 FROM Towns', 'towns.sqlite'], here)).toContain('42');
    await app.startAlone(command, [app.copy(SAMPLE)]);
    await app.master.expectCell(0, 'CustomerID', 'AMBER');
  });
}
