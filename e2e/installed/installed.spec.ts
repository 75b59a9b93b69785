import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { requirePackages } from '../../build/runtime/system-packages';
import { LIBRARY } from '../../electron/database/testing/library';
import { expect, test } from '../testing/app-driver';
import { ROOT } from '../testing/reference';
import { sqlite3 } from '../testing/sqlite3';
import { isSandboxed, restrictedUser } from './restricted-user';

const SAMPLE = path.join(ROOT, 'dist/Sample shop.xml');
const IS_ROOT_ON_LINUX = process.platform === 'linux' && process.getuid() === 0;
const FUSE_IS_OFF = '0'.charCodeAt(0);

function run(command, args, options = {}) {
  return execFileSync(command, args, { encoding: 'utf8', ...options });
}

/** An installed app lets no test stand in for its dialogs, so this types into the system's own. */
function answerSaveDialog(file) {
  const patience = { timeout: 60_000 };
  const [id] = run('xdotool', ['search', '--sync', '--onlyvisible', '--name', '^Save'], patience).split('\n');
  run('xdotool', ['windowfocus', '--sync', id, 'key', 'ctrl+a', 'type', `${file}\r`], patience);
}

test.describe('the .deb', () => {
  test.skip(!IS_ROOT_ON_LINUX, 'It installs a package, so it needs root on Debian.');
  test.skip(fs.existsSync('/opt/Rowhouse'), 'It would remove the Rowhouse that is installed.');

  test.beforeAll(() => {
    requirePackages(['xdotool']);
    run('npm', ['run', 'package', '--', '--allow-fallback'], { cwd: ROOT });
    const deb = fs.readdirSync(path.join(ROOT, 'release')).find((name) => name.endsWith('.deb'));
    run('dpkg', ['--install', path.join(ROOT, 'release', deb)]);
  });

  test.afterAll(() => {
    run('dpkg', ['--purge', 'rowhouse']);
    expect(['/opt/Rowhouse', '/usr/bin/rowhouse'].filter(fs.existsSync)).toEqual([]);
  });

  test('opens, edits and saves its sample in the sandbox, for a user who may make no namespaces', async ({ app }) => {
    const asUser = restrictedUser(app.folder);
    // As the menu entry starts it.
    await app.startAlone(...asUser('/opt/Rowhouse/rowhouse-app'));
    await app.page.getByRole('button', { name: /^Sample shop/ }).click();
    await app.expectRows('Customers', 16);
    expect(isSandboxed(app.profile)).toBe(true);
    await app.master.type(0, 'City', 'Bath');
    await app.master.expectCell(0, 'City', 'Bath');
    await app.press('Ctrl+s');
    answerSaveDialog(app.path('mine.xml'));
    await app.submit();
    await expect(app.toast).toContainText('Saved mine.xml');
    expect(app.read('mine.xml')).toContain('<City>Bath</City>');
    expect(run(...asUser('/usr/bin/rowhouse', 'info', app.path('mine.xml')))).toContain('Customers: 16 rows');
  });

  test('works without Node', async ({ app }) => {
    expect(fs.readFileSync('/usr/share/applications/rowhouse.desktop', 'utf8')).toContain(
      'Exec=/opt/Rowhouse/rowhouse-app',
    );
    const fuses = await getCurrentFuseWire('/opt/Rowhouse/rowhouse-app');
    expect(fuses[FuseV1Options.RunAsNode]).toEqual(FUSE_IS_OFF);
    expect(fuses[FuseV1Options.EnableNodeCliInspectArguments]).toEqual(FUSE_IS_OFF);
    const shop = app.copy(SAMPLE, 'shop.xml');
    const database = app.path('library.sqlite');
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
  });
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

test('installed from npm where the sandbox cannot start, it says what to run, and then starts in it', async ({
  app,
}) => {
  test.skip(!IS_ROOT_ON_LINUX, 'It needs root to become another user.');
  app.write('package.json', '{}');
  run('npm', ['install', '--no-audit', '--no-fund', SOURCES['npm pack'](app.folder)], { cwd: app.folder });
  fs.cpSync(fs.realpathSync(path.dirname(process.env.ROWHOUSE_ELECTRON)), app.path('electron'), { recursive: true });
  const shop = app.copy(SAMPLE);
  const asUser = restrictedUser(app.folder);
  const rowhouse = asUser(
    `ELECTRON_OVERRIDE_DIST_PATH=${app.path('electron')}`,
    app.path('node_modules/.bin/rowhouse'),
    shop,
  );

  const { status, stderr } = spawnSync(...rowhouse, { encoding: 'utf8', timeout: 60_000 });
  expect(stderr).toContain('no user namespaces');
  expect(stderr).not.toContain('FATAL');
  expect(status).toBe(2);

  const [advice] = /sudo .*/.exec(stderr);
  run('sh', ['-c', advice.replaceAll('sudo ', '')]);
  await app.startAlone(...rowhouse);
  await app.master.expectCell(0, 'CustomerID', 'AMBER');
  expect(isSandboxed(app.profile)).toBe(true);
});
