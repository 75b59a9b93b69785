import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { DataSet, getXml } from '../../../shared';
import { CLI, SAMPLE, workspace, workspaceWith } from '../../testing/cli';

const isPosix = process.platform !== 'win32';
const A = 'id,v\n1,a\n';
const B = 'id,v\n2,b\n';
const update = (file, out, ...flags) => [
  'update',
  file,
  out,
  '--where',
  'true',
  '--column',
  'v',
  '--to',
  "'z'",
  ...flags,
];

function start(folder, args, env = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd: folder, env: { ...process.env, ...env } });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  return { child, ended: once(child, 'close').then(([status, signal]) => ({ status, signal, stderr })) };
}

describe('a file that exists', () => {
  test.each([
    ['convert', 'a.csv', 'b.csv'],
    ['distinct', 'a.csv', 'b.csv'],
    ['distinct', 'b.csv', 'b.csv'],
    ['convert', 'b.csv', 'a.csv', 'b.csv'],
    ['import', 'b.csv', 'a.csv', 'b.csv'],
    ['merge', 'a.csv', 'b.csv', 'b.csv', '--key', 'id'],
    update('a.csv', 'b.csv'),
  ])('is replaced by %s %s %s only with --force', (...args) => {
    const { run, read, at } = workspace({ 'a.csv': A, 'b.csv': B });
    const before = fs.statSync(at('b.csv')).ino;
    expect(run(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/b\.csv exists already.*--force/) });
    expect(read('b.csv')).toBe(B);
    expect(run([...args, '--force']).status).toBe(0);
    expect(fs.statSync(at('b.csv')).ino).not.toBe(before);
  });

  test('is not replaced by a result or a part of itself', () => {
    const { run, read } = workspace({ 'shop.xml': fs.readFileSync(SAMPLE) });
    const group = ['group', 'shop.xml', 'shop.xml', '--table', 'Orders', '--by', 'Status', '--aggregate', 'Count(*)'];
    expect(run(group).status).toBe(2);
    expect(run(['convert', 'shop.xml', 'shop.xml', '--table', 'Orders']).status).toBe(2);
    expect(run(['convert', 'shop.xml', 'shop.xml', '--xml', 'data']).stderr).toMatch(/would lose.*the keys of/);
    expect(read('shop.xml')).toBe(fs.readFileSync(SAMPLE, 'utf8'));
  });

  test('stops the export of a whole folder', () => {
    const { run, at } = workspace({ 'shop.xml': fs.readFileSync(SAMPLE), 'out/Orders.csv': A });
    expect(run(['convert', 'shop.xml', 'out']).stderr).toContain('Orders.csv exists already');
    expect(fs.readdirSync(at('out'))).toEqual(['Orders.csv']);
  });

  test('may be the schema beside the output', () => {
    const { run, read, at } = workspace({ 'shop.xml': fs.readFileSync(SAMPLE), 'b.xsd': 'mine' });
    run(['convert', 'shop.xml', 'a.xml', '--xml', 'data']);
    run(['convert', 'shop.xml', 'a.xsd']);
    expect(run(['convert', 'a.xml', 'b.xml']).stderr).toContain('b.xsd exists already');
    expect(read('b.xsd')).toBe('mine');
    expect(fs.existsSync(at('b.xml'))).toBe(false);
    const addColumn = [
      'combine',
      'a.xml',
      'a.xml',
      '--table',
      'Customers',
      '--columns',
      'City,Country',
      '--into',
      'Place',
    ];
    expect(run(addColumn).status).toBe(0);
    expect(read('a.xsd')).toContain('"Place"');
  });

  test.each(['book.xlsx', 'data.parquet', 'data.sqlite'])(
    'is never written over if it is the %s that was read',
    (name) => {
      const { run, at } = workspaceWith('book.xlsx');
      if (name !== 'book.xlsx') run(['convert', 'book.xlsx', name, '--table', 'Data']);
      const before = fs.readFileSync(at(name));
      for (const args of [
        ['convert', name, name],
        ['delete', name, name, '--table', name === 'data.parquet' ? 'data' : 'Data', '--where', 'true'],
      ])
        expect(run([...args, '--force'])).toMatchObject({
          status: 2,
          stderr: expect.stringMatching(/never written over|the database itself/),
        });
      expect(fs.readFileSync(at(name))).toEqual(before);
    },
  );
});

describe('an edit in place', () => {
  test.each([
    ['a.jsonl', '{"v":"a"}\n{"v":"b"}\n{"v":"c', [], 'line 3, which is cut short'],
    ['a.json', Buffer.from('[{"v":"a","w":"M\xfcller"}]', 'latin1'), [], 'bytes that are not UTF-8'],
    ['a.csv', A, ['--exclude', 'id'], 'not imported of the file: id'],
    ['a.csv', `Stock list\n\n${A}2,b\n`, ['--out-separator', ';'], '1 line around the table'],
    ['a.csv', `${A}x,b\n`, ['--type', 'id=Int32', '--out-separator', ';'], 'what did not fit in 1 row'],
    ['a.xml', '<r><t v="a"><b>1</b>loose text</t><t v="b"/></r>', [], '1 value of the original file'],
    ['a.xml', '<r><t v="a"/><u w="1"/><t v="b"/></r>', ['--table', 't'], 'order of elements'],
  ])('of %s is refused where it would lose something: %j', (name, text, flags, lost) => {
    const { run, read } = workspace({ [name]: text });
    expect(run(update(name, name, ...flags))).toMatchObject({ status: 2, stderr: expect.stringContaining(lost) });
    expect(read(name)).toBe(String(text));
    expect(run(update(name, `copy-${name}`, ...flags))).toMatchObject({
      status: 0,
      stderr: expect.stringContaining(lost),
    });
    expect(run(update(name, name, ...flags, '--force')).status).toBe(0);
    expect(read(name)).toContain('z');
  });

  test.each([
    ['a.txt', '[\n  {"v":"a"}\n]\n'],
    ['a.tsv', 'id,v\n1,a\n'],
  ])('keeps the format that %s has, whatever its name says', (name, text) => {
    const { run, read } = workspace({ [name]: text });
    run(update(name, name));
    expect(read(name)).toBe(text.replace('a', 'z'));
  });

  test('is refused where another name of the file would be left stale', () => {
    const { run, read, at } = workspace({ 'a.csv': A });
    fs.linkSync(at('a.csv'), at('twin.csv'));
    expect(run(update('a.csv', 'a.csv'))).toMatchObject({ status: 2, stderr: expect.stringContaining('hard link') });
    expect(read('a.csv')).toBe(A);
  });

  // The verb reads its second file from a pipe, and so waits for as long as the test likes.
  test.runIf(isPosix).each([[[]], [['--force']]])(
    'does not replace a file that changed after it was read %j',
    async (flags) => {
      const { folder, at, read } = workspace({ 'a.csv': A });
      spawnSync('mkfifo', [at('pipe.csv')]);
      const { ended } = start(folder, ['merge', 'a.csv', 'pipe.csv', 'a.csv', '--key', 'id', ...flags]);
      const pipe = await fs.promises.open(at('pipe.csv'), 'w');
      fs.appendFileSync(at('a.csv'), '3,c\n');
      await pipe.writeFile(B);
      await pipe.close();
      expect(await ended).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('Another program changed a.csv'),
      });
      expect(read('a.csv')).toBe(`${A}3,c\n`);
    },
  );

  test('of several at once, each is either in the file or refused', async () => {
    const columns = ['a', 'b', 'c', 'd'];
    const { folder, read } = workspace({ 'f.csv': `${columns}\n${'0,0,0,0\n'.repeat(10_000)}` });
    const results = await Promise.all(
      columns.map(
        (column) =>
          start(folder, ['update', 'f.csv', 'f.csv', '--where', 'true', '--column', column, '--to', '1']).ended,
      ),
    );
    expect(read('f.csv').split('\n')[1]).toBe(results.map(({ status }) => (status === 0 ? 1 : 0)).join());
    expect(results.map(({ status }) => status)).toContain(0);
  });
});

describe('the values that an edit replaces', () => {
  function masked(input, out, ...flags) {
    const { run, read } = workspace({ 'a.csv': 'id,v\n1,secret\n' });
    run(['convert', 'a.csv', input, ...(input.endsWith('.xml') ? ['--xml', 'diffgram'] : [])]);
    expect(run(update(input, out, ...flags)).status).toBe(0);
    return read(out);
  }

  test.each([
    ['a.json', 'o.xml'],
    ['a.json', 'o.json'],
    ['a.xml', 'o.xml'],
    ['a.sqlite', 'o.xml'],
  ])('go from %s into %s only when asked for', (input, out) => {
    expect(masked(input, out)).not.toContain('secret');
    expect(masked(input, out, '--keep-changes')).toContain('secret');
  });

  test('are in the JSON that takes the edit of a database to apply', () => {
    expect(masked('a.sqlite', 'o.json')).toContain('"original":{"v":"secret"}');
  });

  test.each(['a.json', 'a.xml'])('stay in the %s that is edited in place, whose form records them', (name) => {
    expect(masked(name, name)).toContain('secret');
  });

  test('stay in a file that came with pending changes, but are not put into XML unasked', () => {
    const { run, read } = workspace({ 'a.csv': 'id,v\n1,secret\n' });
    run(update('a.csv', 'changes.json', '--keep-changes'));
    run(update('changes.json', 'changes.json'));
    expect(read('changes.json')).toContain('secret');
    expect(run(['convert', 'changes.json', 'o.xml']).stderr).toContain('leaves out the record of what 1 changed row');
    expect(read('o.xml')).not.toContain('secret');
  });

  test('cannot be asked of a format that has no place for them', () => {
    const { run } = workspace({ 'a.csv': A });
    expect(run(update('a.csv', 'o.csv', '--keep-changes'))).toMatchObject({ status: 2 });
  });
});

describe('an output', () => {
  const TABLES = '{"pay":[{"id":1,"salary":90000}],"rooms":[{"id":1,"v":"a"}]}';

  test.each(['a.json', 'a.xml', 'a.sqlite'])(
    'lacks a column of %s that is excluded, and a misspelt one is refused',
    (name) => {
      const { run, read } = workspace({ 'a.json': TABLES });
      run(['convert', 'a.json', name]);
      expect(run(['convert', name, 'o.xml', '--exclude', 'salery']).stderr).toContain("Did you mean 'salary'");
      expect(run(['convert', name, 'o.xml', '--exclude', 'salary', '--rename', 'v=room']).status).toBe(0);
      expect(read('o.xml')).not.toMatch(/salary|90000/);
      expect(read('o.xml')).toContain('<room>a</room>');
    },
  );

  test.each(['o.csv', 'o.jsonl'])('of one table, such as %s, has the one that was edited', (out) => {
    const { run, read } = workspace({ 'a.json': TABLES });
    run(update('a.json', out, '--table', 'rooms'));
    expect(read(out)).toContain('z');
    expect(read(out)).not.toContain('90000');
  });

  test('of an edit does not quote old values in the filter that its table was read by', () => {
    const set = new DataSet();
    const table = set.tables.add('T');
    table.columns.add('v');
    table.rows.add(['secret']);
    table.extendedProperties.set('Rowhouse_Where', "v = 'secret'");
    set.acceptChanges();
    const { run, read } = workspace({ 'a.xml': getXml(set, 'schema') });
    run(update('a.xml', 'o.xml'));
    expect(read('o.xml')).not.toContain('secret');
  });

  test('of an import is not written with empty cells for values that do not fit', () => {
    const { run, read } = workspace({ 'a.csv': 'id,qty\n1,5\n', 'b.csv': 'id,qty\n2,pending\n' });
    expect(run(['import', 'b.csv', 'a.csv', 'a.csv'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/1 value would be left out.*pending/),
    });
    expect(read('a.csv')).toBe('id,qty\n1,5\n');
  });

  test('that is a database made from another says what it lacks', () => {
    const { run } = workspace({ 'a.csv': A });
    run(['convert', 'a.csv', 'a.sqlite']);
    expect(run(['convert', 'a.sqlite', 'b.sqlite']).stderr).toContain('indexes, triggers');
  });
});

describe.runIf(isPosix)('a private file', () => {
  test.each([
    [0o600, 'o.csv'],
    [0o640, 'o.sqlite'],
    [0o600, 'folder/'],
    [0o600, 'old.csv'],
  ])('of mode %i gives an output %s that is no wider', (mode, out) => {
    const { run, at } = workspace({ 'a.csv': A, 'old.csv': B });
    fs.chmodSync(at('a.csv'), mode);
    expect(run(['convert', 'a.csv', out, '--force']).status).toBe(0);
    expect(fs.statSync(at(out.replace('/', '/a.csv'))).mode & 0o777).toBe(mode);
  });

  test('narrows what is made from it together with another, but not a file that is edited with it', () => {
    const { run, at } = workspace({ 'a.csv': A, 'b.csv': B });
    fs.chmodSync(at('a.csv'), 0o644);
    fs.chmodSync(at('b.csv'), 0o600);
    run(['import', 'b.csv', 'a.csv', 'o.csv']);
    run(['import', 'b.csv', 'a.csv', 'a.csv']);
    expect(fs.statSync(at('o.csv')).mode & 0o777).toBe(0o600);
    expect(fs.statSync(at('a.csv')).mode & 0o777).toBe(0o644);
  });

  test.each(['SIGTERM', 'SIGKILL'])('leaves nothing in the temporary folder for long after %s', async (signal) => {
    const { folder, run, at } = workspace({ 'a.csv': `id,v\n${'1,some text\n'.repeat(400_000)}`, 'b.csv': B });
    const env = { TMPDIR: at('tmp') };
    fs.mkdirSync(at('tmp'));
    const watcher = fs.watch(at('tmp'));
    const { child, ended } = start(folder, ['convert', 'a.csv', 'o.sqlite'], env);
    await once(watcher, 'change');
    child.kill(signal);
    watcher.close();
    await ended;
    if (signal === 'SIGKILL') run(['convert', 'b.csv', 'c.csv'], env);
    expect(fs.readdirSync(at('tmp'))).toEqual([]);
    expect(fs.readdirSync(folder).filter((name) => name.startsWith('.'))).toEqual([]);
  });
});

test.runIf(process.platform === 'linux')('a result that cannot be printed says why', () => {
  const { folder } = workspace({ 'a.csv': A });
  const full = fs.openSync('/dev/full', 'w');
  const options = { cwd: folder, encoding: 'utf8', stdio: ['ignore', full, 'pipe'] };
  const result = spawnSync(process.execPath, [CLI, 'query', 'a.csv', '--format', 'csv'], options);
  fs.closeSync(full);
  expect(result).toMatchObject({ status: 2, stderr: 'error: Cannot write the result. The disk is full.\n' });
});
