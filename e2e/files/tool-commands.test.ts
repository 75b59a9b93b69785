import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CLI, SAMPLE, workspace } from '../testing/cli';
import { dotnetDumps, FIXTURES, HAS_DOTNET, HAS_PUBLIC, PUBLIC } from '../testing/reference';
import { sqlite3 } from '../testing/sqlite3';

const GROWTH = path.join(FIXTURES, 'inputs/growth.csv');
const FILES = {
  'people.csv': 'Last,First,Age\nSmith,John,10\nSmith,John,11\nSmith,Sarah,8\n',
  'jobs.csv': 'Job,Hours\n7,2\n7,3\n9,4\n',
  'old.csv': 'Id,Name,Seen\n1,Ann,1\n2,Bob,1\n3,Cy,1\n',
  'new.csv': 'Id,Name,Seen\n1,Ann,2\n2,Rob,2\n4,Di,2\n',
  'towns.csv': 'Name,Town\nMary Ann Lee,Paris\nCher,Pariss\n,PARIS\n',
  'mails.csv': 'Name,Mail\nAnn,\nBo,\nCy,cy@example.org\nCyril,cy@example.org\n',
  'babies.csv': 'Length\n46.8\n99\n',
};

function printed(command, ...more) {
  const { status, stdout } = workspace(FILES).run([...command.split(' '), ...more, '--format', 'csv']);
  return [status, ...stdout.trim().split(/\r?\n/).slice(1)];
}

test.each([
  ['query people.csv --group-by Last,First --aggregate Sum(Age)', 0, 'Smith,John,21', 'Smith,Sarah,8'],
  ['query people.csv --where Age>8 --aggregate Avg(Age) --aggregate Count(*)', 0, '10.5,2'],
  ['query people.csv --group-by Last --aggregate Max(Age) --pivot First', 0, 'Smith,11,8'],
  ['query people.csv --sort Age --columns First --distinct', 0, 'Sarah', 'John'],
  ['query people.csv --distinct-by First --keep last --columns Age', 0, '11', '8'],
  [
    'query jobs.csv --group-by Job --number letters --prefix --running-total Hours',
    0,
    '7,2,7A,2',
    '7,3,7B,5',
    '9,4,9A,4',
  ],
  ['query jobs.csv --group-by Job --aggregate Sum(Hours) --each-row', 0, '7,2,5', '7,3,5', '9,4,4'],
  ['join old.csv new.csv --on Id', 0, '1,Ann,1,Ann,2', '2,Bob,1,Rob,2'],
  ['join old.csv jobs.csv --on Id=Hours --kind anti', 0, '1,Ann,1'],
  ['append babies.csv jobs.csv', 0, '46.8,,', '99,,', ',7,2', ',7,3', ',9,4'],
  [
    'diff old.csv new.csv --key Id --ignore Seen',
    1,
    'old,Changed,Id=2,Name,Bob,Rob',
    'old,Removed,Id=3,,"Name=Cy, Seen=1",',
    'old,Added,Id=4,,,"Name=Di, Seen=2"',
  ],
  ['diff old.csv old.csv', 0],
  ['profile jobs.csv', 0, 'Job,Int32,0,2,7,9', 'Hours,Int32,0,3,2,4'],
  ['query people.csv --where Agee>8', 2],
  ['query people.csv --sort Age --columns Age --limit 2', 0, '8', '10'],
  ['query jobs.csv --group-by Job --aggregate Sum(Hours) --each-row --pivot Hours', 2],
  ['group jobs.csv --by Job --aggregate Sum(Hours) --each-row --pivot Hours', 2],
  ['clean towns.csv --column Name --case upper --fill-down --rows 2-3', 0, 'CHER,Pariss', 'CHER,PARIS'],
  ['dedupe people.csv --by First --keep last', 0, 'Smith,John,11', 'Smith,Sarah,8'],
  ['dedupe mails.csv --by Mail', 0, 'Ann,', 'Bo,', 'Cy,cy@example.org'],
  ['dedupe mails.csv --by Mail --match-blanks', 0, 'Ann,', 'Cy,cy@example.org'],
  ['distinct mails.csv --by Mail --keep duplicates', 0, 'Cy,cy@example.org', 'Cyril,cy@example.org'],
  ['query mails.csv --distinct-by Mail --columns Name', 0, 'Ann', 'Bo', 'Cy'],
  ['query mails.csv --distinct-by Mail --match-blanks --columns Name', 0, 'Ann', 'Cy'],
  ['unify towns.csv --column Town', 0, `1,3,"'Paris' (1), 'PARIS' (1), 'Pariss' (1)",Paris`],
  ['unpivot jobs.csv --keep Job --where Hours>2', 0, '7,Hours,3', '9,Hours,4'],
  ['search old.csv --text bo', 0, 'old,2,2 · Bob,Name,Bob'],
  ['search old.csv --text zz', 1],
])('%s', (command, ...expected) => {
  expect(printed(command)).toEqual(expected);
});

test('unify applies a typo only in a group that is named', () => {
  const { run, read } = workspace({ 'c.csv': 'Country\nZambia\nZambia\nGambia\nIreland\nIceland\n' });
  const all = run(['unify', 'c.csv', 'all.csv', '--column', 'Country']);
  expect(read('all.csv')).toBe(read('c.csv'));
  expect(all.stderr).toContain("groups 1 ('Zambia', 'Gambia'), 2 ('Ireland', 'Iceland')");
  run(['unify', 'c.csv', 'one.csv', '--column', 'Country', '--only', '2']);
  expect(read('one.csv')).toBe('Country\nZambia\nZambia\nGambia\nIreland\nIreland\n');
});

test('delete in place takes no children with it unless forced', () => {
  const { run, read } = workspace({ 'shop.xml': fs.readFileSync(SAMPLE) });
  const remove = ['delete', 'shop.xml', 'shop.xml', '--table', 'Orders', '--where', "Status = 'Open'"];
  expect(run(remove)).toMatchObject({ status: 2, stderr: expect.stringContaining('rows of Order Lines') });
  expect(read('shop.xml')).toBe(fs.readFileSync(SAMPLE, 'utf8'));
  expect(run([...remove, '--force']).status).toBe(0);
});

test('join says when it has multiplied rows', () => {
  const { run } = workspace(FILES);
  expect(run(['join', 'jobs.csv', 'jobs.csv', '--on', 'Job']).stderr).toContain('multiplied rows: 2 rows of jobs');
  expect(run(['join', 'old.csv', 'new.csv', '--on', 'Id']).stderr).toBe('');
});

test('split keeps the rest in the last part', () => {
  expect(printed('split towns.csv --column Name --into First,Last --by', ' ')).toEqual([
    0,
    'Mary Ann Lee,Mary,Ann Lee,Paris',
    'Cher,Cher,,Pariss',
    ',,,PARIS',
  ]);
});

test.skipIf(!HAS_DOTNET)('parent and extract write files that .NET reads with their constraints on', () => {
  const { run, at } = workspace(FILES);
  run(['parent', 'people.csv', 'linked.xml', '--columns', 'Last,First', '--name', 'Names']);
  run(['extract', 'linked.xml', 'part.xml', '--table', 'people', '--where', 'Age = 10']);
  run(['extract', SAMPLE, 'amber.xml', '--table', 'Customers', '--where', "CustomerID = 'AMBER'"]);
  const [linked, part, amber] = dotnetDumps(['linked.xml', 'part.xml', 'amber.xml'].map(at)).map(({ tables }) =>
    Object.fromEntries(tables.map(({ name, rows }) => [name, rows.length])),
  );
  expect(linked).toEqual({ people: 3, Names: 2 });
  expect(part).toEqual({ people: 1, Names: 1 });
  const orders = JSON.parse(
    run(['query', SAMPLE, '--table', 'Orders', '--where', "CustomerID = 'AMBER'", '--format', 'json']).stdout,
  );
  expect(amber).toMatchObject({ Customers: 1, Orders: orders.length });
});

test('SQLite runs the INSERT statements and the IN list, and every text stays text', () => {
  const texts = ["'); DROP TABLE t; --", 'a\r\nb\\', '😀 "x"'];
  const { run, at } = workspace({ 't.json': JSON.stringify(texts.map((text) => ({ 'a"b': text }))) });
  const [inserts, list] = ['insert', 'in-list'].map((format) => run(['copy', 't.json', '--as', format]).stdout);
  sqlite3(at('t.db'), `CREATE TABLE t ("a""b"); ${inserts}`);
  expect(sqlite3(at('t.db'), `SELECT hex("a""b") FROM t WHERE "a""b" IN ${list.trim()}`)).toEqual(
    texts.map((text) => Buffer.from(text).toString('hex').toUpperCase()),
  );
});

test('a merge with a base lists its conflicts, and writes nothing until a side is preferred', () => {
  const { run, read, at } = workspace({ ...FILES, 'mine.csv': 'Id,Name,Seen\n1,Anna,1\n2,Bobby,1\n3,Cy,1\n' });
  const merge = ['merge', 'mine.csv', 'new.csv', 'out.csv', '--base', 'old.csv'];
  expect(run(merge)).toMatchObject({ status: 1, stdout: expect.stringMatching(/Id=2 +Name +Bob +Bobby +Rob/) });
  expect(fs.existsSync(at('out.csv'))).toBe(false);
  expect(run([...merge, '--prefer', 'mine']).status).toBe(0);
  expect(read('out.csv')).toBe('Id,Name,Seen\n1,Anna,2\n2,Bobby,2\n4,Di,2\n');
});

test('lookup gives the exact row, interpolates, fills a table, and says what is out of range', () => {
  expect(printed('lookup --column Length --value 46.5', GROWTH)).toEqual([0, '46.5,-0.3521,2.691,0.09094']);
  expect(printed('lookup --column Length --value 46.8', GROWTH)).toEqual([0, '46.8,-0.3521,2.742,0.090766']);
  expect(printed('lookup --column Length --fill babies.csv', GROWTH)).toEqual([
    0,
    '46.8,-0.3521,2.742,0.090766',
    '99,,,',
  ]);
  expect(workspace().run(['lookup', GROWTH, '--column', 'Length', '--value', '44'])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('out of range'),
  });
});

test.skipIf(!HAS_PUBLIC)("lookup works on the WHO's table", () => {
  const [status, row] = printed(
    'lookup --column Length --value 45.25',
    path.join(PUBLIC, 'csv/growth/who-weight-for-length-boys.txt'),
  );
  expect(status).toBe(0);
  expect(row.split(',').slice(0, 3)).toEqual(['45.25', '-0.3521', '2.4827']);
});

test('merge, update and delete write their result, and count first if given no file', () => {
  const { run, read } = workspace(FILES);
  expect(run(['merge', 'old.csv', 'new.csv', 'out.csv'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--key'),
  });
  run(['merge', 'old.csv', 'new.csv', 'out.csv', '--key', 'Id']);
  run(['update', 'out.csv', 'out.csv', '--where', 'Seen = 2', '--column', 'Seen', '--to', 'Id * 10']);
  expect(run(['delete', 'out.csv', '--where', 'Id < 3']).stderr).toBe('2 rows would be deleted.\n');
  run(['delete', 'out.csv', 'out.csv', '--where', 'Id = 1']);
  expect(read('out.csv')).toBe('Id,Name,Seen\n2,Rob,20\n3,Cy,1\n4,Di,40\n');
});

test('a warning about one of two files names it', () => {
  const { run } = workspace({ ...FILES, 'short.csv': 'Id,Name,Seen\n1,Ann,1\n2,Bob\n3,Cy,1\n' });
  expect(run(['diff', 'old.csv', 'short.csv', '--key', 'Id']).stderr).toMatch(/^warning: short\.csv: .*\b3\b/);
});

test('diff and merge take all the tables of a file', () => {
  const { run } = workspace();
  run([
    'update',
    SAMPLE,
    'dear.xml',
    '--table',
    'Products',
    '--where',
    'ProductID = 1',
    '--column',
    'Price',
    '--to',
    '99',
  ]);
  expect(run(['diff', SAMPLE, 'dear.xml']).stdout).toMatch(/Products +Changed +ProductID=1 +Price +24.50 +99/);
  run(['merge', SAMPLE, 'dear.xml', 'merged.xml']);
  expect(run(['diff', 'merged.xml', 'dear.xml']).status).toBe(0);
});

test.skipIf(process.platform === 'win32')('- reads standard input, and a closed pipe is no error', () => {
  const script = 'set -o pipefail; "$0" "$1" query - --format json | head -n 2';
  const input = `Id\n${Array.from({ length: 100_000 }, (_, at) => at).join('\n')}`;
  expect(spawnSync('bash', ['-c', script, process.execPath, CLI], { input, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/"Id": ?0/),
  });
});

test('warns of a date in a filter that may have the day first', () => {
  const { run } = workspace({ 'days.csv': 'Day\n2026-05-01\n' });
  const said = (...flags) => run(['delete', 'days.csv', '--where', "Day < '01/09/2026'", ...flags]).stderr;
  expect(said()).toContain('write #2026-09-01#');
  expect(said('--date-order', 'mdy')).not.toContain('warning');
});

test('warns of a parent table that would have a row for each row', () => {
  const { stderr } = workspace(FILES).run('parent old.csv out.xml --columns Name --name Names'.split(' '));
  expect(stderr).toContain('No two rows have the same values');
});

test('counts for the formula guard only the texts that get an apostrophe', () => {
  const { run, at } = workspace({ 'codes.csv': 'Id,Code\n1,-abc\n2,"=""001"""\n3,=1+1\n' });
  expect(run(['convert', 'codes.csv', 'out.csv']).stderr).toMatch(/\b1 text\b/);
  expect(fs.readFileSync(at('out.csv'), 'utf8').match(/'/g)).toHaveLength(1);
});
