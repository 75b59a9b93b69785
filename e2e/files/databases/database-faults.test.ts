import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Connection } from '../../../electron/database/dialects/sqlite/connection';
import { CLI, workspaceWith } from '../../testing/cli';
import { sqlite3 } from '../../testing/sqlite3';

const change = (file, column, to, ...flags) => [
  'update',
  file,
  'changes.json',
  '--where',
  'true',
  '--column',
  column,
  '--to',
  to,
  '--force',
  ...flags,
];
const rowsOf = ({ stdout }) => JSON.parse(stdout);

test('every Double reaches a database as it is, by convert and by apply', () => {
  const { run, read } = workspaceWith('tiny.json');
  const values = JSON.parse(read('tiny.json')).rows.T.flat();
  const stored = () => rowsOf(run(['query', 'o.sqlite', '--format', 'json'])).map(({ V }) => V);
  run(['convert', 'tiny.json', 'o.sqlite']);
  expect(stored()).toEqual(values);
  run(change('o.sqlite', 'V', 'V / 2'));
  expect(run(['apply', 'changes.json', 'o.sqlite']).status).toBe(0);
  expect(stored()).toEqual(values.map((value) => value / 2));
});

test('half a surrogate pair is refused', () => {
  const { run, folder } = workspaceWith('surrogate.json');
  expect(run(['convert', 'surrogate.json', 'o.sqlite'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/row 1.*surrogate/),
  });
  expect(fs.readdirSync(folder)).toEqual(['surrogate.json']);
});

test('text that is not UTF-8 is decoded with a warning, and left alone by an edit beside it', () => {
  const name = 'sqlite-latin1-text.db';
  const { run, at } = workspaceWith(name);
  expect(run(['convert', name, 'o.sqlite']).stderr).toContain('t.a has text that is not UTF-8');
  expect(sqlite3(at('o.sqlite'), 'SELECT a FROM t')).toEqual(['Müller', 'Smith']);
  run(change(name, 'b', "'z'"));
  expect(run(['apply', 'changes.json', name]).status).toBe(0);
  expect(sqlite3(at(name), 'SELECT hex(a) || b FROM t WHERE id = 1')).toEqual(['4DFC6C6C6572z']);
});

/** Leaves `left.sqlite` as a kill in the middle of `last` would. */
function killedDuring(at, settings, last, ending) {
  const writer = new Connection(at('live.sqlite'), { timeout: 0 });
  writer.exec(`${settings}; CREATE TABLE T (id INTEGER PRIMARY KEY, n, s);
    WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < 200) INSERT INTO T SELECT i, 0, hex(zeroblob(500)) FROM c; ${last}`);
  fs.mkdirSync(at('data'));
  for (const part of ['', ending]) fs.copyFileSync(at(`live.sqlite${part}`), at(`data/left.sqlite${part}`));
  writer.close();
}
const HOT_JOURNAL = ['PRAGMA cache_size = 1', 'BEGIN; UPDATE T SET n = 2', '-journal'];
const WRITE_AHEAD = ['PRAGMA journal_mode = WAL', '', '-wal'];
const UNTOUCHED = ['query', 'data/left.sqlite', '--where', 'n = 0', '--format', 'json'];

test('the journal of a killed writer is rolled back', () => {
  const { run, at } = workspaceWith();
  killedDuring(at, ...HOT_JOURNAL);
  expect(rowsOf(run(UNTOUCHED))).toHaveLength(200);
});

test.runIf(process.platform === 'linux').each([HOT_JOURNAL, WRITE_AHEAD])(
  'with %s a database in a read-only folder opens',
  (...how) => {
    const { at, folder } = workspaceWith();
    killedDuring(at, ...how);
    for (const name of [...fs.readdirSync(at('data')), '']) fs.chmodSync(path.join(at('data'), name), 0o555);
    // Root may write anywhere, unless it gives that right up.
    const asUser = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : [];
    const [program, ...args] = [...asUser, process.execPath, CLI, ...UNTOUCHED];
    const result = spawnSync(program, args, { cwd: folder, encoding: 'utf8' });
    fs.chmodSync(at('data'), 0o755);
    expect(result.stderr).toBe('');
    expect(rowsOf(result).length).toBe(200);
    expect(fs.readdirSync(at('data'))).toEqual(['left.sqlite', `left.sqlite${how[2]}`]);
  },
);

test('an unknown collation costs nothing', () => {
  const name = 'sqlite-android-collation.db';
  const { run } = workspaceWith(name);
  expect(rowsOf(run(['query', name, '--table', 'k', '--format', 'json']))).toEqual([{ name: 'a', n: 1 }]);
  run(change(name, 'n', '5', '--table', 'k'));
  expect(run(['apply', 'changes.json', name])).toMatchObject({ status: 0 });
});

test('an unknown function costs its own column', () => {
  const { run, at } = workspaceWith();
  sqlite3(at('a.db'), 'CREATE TABLE t (id INTEGER PRIMARY KEY, g AS (abs(id))); INSERT INTO t VALUES (1)');
  fs.writeFileSync(at('a.db'), fs.readFileSync(at('a.db'), 'latin1').replace('abs(', 'own('), 'latin1');
  const result = run(['query', 'a.db', '--format', 'json']);
  expect(rowsOf(result)).toEqual([{ id: 1 }]);
  expect(result.stderr).toEqual(expect.stringMatching(/t\.g is left out.*own/));
});

test('views and virtual tables are named as left out', () => {
  const { stderr } = workspaceWith('sqlite-fts-and-view.db').run(['info', 'sqlite-fts-and-view.db']);
  expect(stderr).toMatch(/Left out: f5 \(a virtual table\), f4 .*, rt .*\(a view\)/);
});

test.each(['sqlite-nocase-foreign-key.db', 'sqlite-epoch-dates.db'])('%s is valid, and so is its export', (name) => {
  const { run, at } = workspaceWith(name);
  expect(run(['validate', name])).toMatchObject({ status: 0, stderr: expect.not.stringContaining('breaks') });
  expect(run(['convert', name, 'o.db']).status).toBe(0);
  expect(sqlite3(at('o.db'), 'PRAGMA foreign_key_check')).toEqual([]);
});

test('a decimal column that holds a float can be changed', () => {
  const name = 'sqlite-decimal-float.db';
  const { run, at } = workspaceWith(name);
  run(change(name, 'd', 'd + 1'));
  expect(run(['apply', 'changes.json', name]).status).toBe(0);
  expect(sqlite3(at(name), 'SELECT d FROM m')).toEqual(['1.3']);
});

test('numbers are read as dates on request, and written back as numbers', () => {
  const name = 'sqlite-epoch-dates.db';
  const { run, at } = workspaceWith(name);
  const types = ['--type', 'u=DateTime', '--type', 'j=DateTime'];
  const [first] = rowsOf(run(['query', name, '--format', 'json', ...types]));
  expect(first).toMatchObject({ u: '2023-11-14T22:13:20', j: '2023-02-25T00:00:00' });
  for (const column of ['u', 'j']) {
    run(change(name, column, '#2024-01-01 12:00:00#', ...types));
    expect(run(['apply', 'changes.json', name]).status).toBe(0);
  }
  expect(sqlite3(at(name), "SELECT DISTINCT typeof(u), datetime(u, 'unixepoch'), datetime(j) FROM e")).toEqual([
    'integer|2024-01-01 12:00:00|2024-01-01 12:00:00',
  ]);
});
