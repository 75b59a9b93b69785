import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { LIBRARY } from '../../../electron/database/testing/library';
import { SAMPLE, workspace } from '../../testing/cli';
import { HAS_PUBLIC, PUBLIC } from '../../testing/reference';
import { sqlite3 } from '../../testing/sqlite3';

test.skipIf(!HAS_PUBLIC)('Chinook opens with its tables and relations', () => {
  const { run } = workspace({ 'chinook.sqlite': fs.readFileSync(path.join(PUBLIC, 'db/chinook.sqlite')) });
  expect(run(['info', 'chinook.sqlite'])).toMatchObject({
    stdout: expect.stringContaining('11 tables, 11 relations'),
    stderr: '',
  });
});

test('convert writes a new database with the same rows, and never over an old one', () => {
  const { run, at } = workspace();
  run(['convert', SAMPLE, 'shop.db']);
  expect(sqlite3(at('shop.db'), 'PRAGMA foreign_key_check; SELECT count(*) FROM "Order Lines"')).toEqual(['217']);
  // SQLite has one type of integer, and that is all that may differ.
  const { status, stdout, stderr } = run(['diff', SAMPLE, 'shop.db', '--format', 'json']);
  const kinds = new Set(JSON.parse(stdout).map(({ After }) => After?.replace(/^The column \w+ /, '')));
  expect([status, stderr, ...kinds]).toEqual([
    1,
    'The rows are the same.\n',
    'is Int32 in the first table and Int64 in the second.',
  ]);
  expect(run(['convert', SAMPLE, 'shop.db'])).toMatchObject({ status: 2, stderr: expect.stringContaining('exists') });
});

test.each([
  ['changes.json', []],
  ['changes.xml', ['--xml', 'diffgram']],
])('apply writes %s once, and finds the conflict the second time', (name, flags) => {
  const { run, at } = workspace();
  sqlite3(at('library.db'), LIBRARY);
  run([
    'update',
    'library.db',
    name,
    '--table',
    'Books',
    '--where',
    'Id = 1',
    '--column',
    'Price',
    '--to',
    '3.25',
    ...flags,
  ]);
  expect(run(['apply', name, 'library.db', '--dry-run']).stdout).toMatch(
    /^UPDATE "Books" SET "Price" = \?.* -- 3.25, 1\n$/,
  );
  expect(run(['apply', name, 'library.db']).status).toBe(0);
  expect(sqlite3(at('library.db'), 'SELECT Price FROM Books')).toEqual(['3.25', '12']);
  expect(run(['apply', name, 'library.db'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('changed by someone else'),
  });
});

test('apply takes a DiffGram that has no schema', () => {
  const book = (price, mark) =>
    `<Books diffgr:id="B1" ${mark}><Id>2</Id><Price>${price}</Price><Added>2024-02-01T11:30:00</Added></Books>`;
  const { run, at } = workspace({
    'bare.xml': `<diffgr:diffgram xmlns:diffgr="urn:schemas-microsoft-com:xml-diffgram-v1"><Set>${book('13.50', 'diffgr:hasChanges="modified"')}</Set><diffgr:before>${book('12.00', '')}</diffgr:before></diffgr:diffgram>`,
  });
  sqlite3(at('library.db'), LIBRARY);
  expect(run(['apply', 'bare.xml', 'library.db']).status).toBe(0);
  expect(sqlite3(at('library.db'), 'SELECT Title, Price FROM Books WHERE Id = 2')).toEqual(['Moors|13.5']);
});

test('a file that is no database is refused by name', () => {
  expect(workspace({ 'fake.db': 'Id,Name\n'.repeat(50) }).run(['info', 'fake.db']).stderr).toMatch(
    /^error: .*fake\.db.*not a database/,
  );
});

test('apply adds the rows of one file again only with --force, but those of a later file and to a fresh copy without', () => {
  const { run, at } = workspace({ 'new.csv': 'AuthorId,Title\n1,Fens\n' });
  const apply = (...flags) => run(['apply', 'c.json', 'library.db', ...flags], { XDG_STATE_HOME: at('state') }).status;
  const count = () => sqlite3(at('library.db'), 'SELECT count(*) FROM Books');
  sqlite3(at('library.db'), LIBRARY);
  fs.copyFileSync(at('library.db'), at('backup.db'));
  run(['import', 'new.csv', 'library.db', 'c.json', '--table', 'Books']);
  expect(apply()).toBe(0);
  expect(apply()).toBe(2);
  expect(count()).toEqual(['3']);
  expect(apply('--force')).toBe(0);
  expect(count()).toEqual(['4']);
  fs.rmSync(at('c.json'));
  run(['import', 'new.csv', 'library.db', 'c.json', '--table', 'Books']);
  expect(apply()).toBe(0);
  fs.copyFileSync(at('backup.db'), at('library.db'));
  expect(apply()).toBe(0);
});
