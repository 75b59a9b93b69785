import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CLI, SAMPLE, workspace } from '../testing/cli';
import { FIXTURES } from '../testing/reference';

const input = (name) => path.join(FIXTURES, 'inputs', name);

test('info lists tables, columns and relations', () => {
  const { status, stdout } = workspace().run(['info', SAMPLE]);
  expect(status).toBe(0);
  expect(stdout).toEqual(
    expect.stringMatching(/Customers: 16 rows[^]*CustomerID +String +key[^]*CustomerOrders: Customers/),
  );
});

test('convert chooses the format by the extension, and says what it leaves out', () => {
  const { run, read } = workspace();
  for (const args of [
    [SAMPLE, 'a.json'],
    ['a.json', 'b.xml'],
    ['b.xml', 'only.xsd'],
  ])
    expect(run(['convert', ...args]).status).toBe(0);
  expect(read('b.xml')).toBe(fs.readFileSync(SAMPLE, 'utf8'));
  expect(read('only.xsd')).not.toContain('AMBER');
  expect(run(['convert', SAMPLE, 'c.csv']).stderr).toMatch(/leaves out.*Orders/);
  expect(run(['convert', input('diffgram-alone.xml'), 'd.xml', '--xml', 'schema']).stderr).toMatch(
    /leaves out.*change/,
  );
});

test('convert keeps the form that a file came in', () => {
  const { run, read } = workspace();
  run(['convert', input('soap-reply.xml'), 'reply.xml']);
  expect(read('reply.xml')).toMatch(/Envelope[^]*diffgr:before[^]*Envelope>/);
});

test('an open question is warned of with the flag that settles it', () => {
  const { run, read } = workspace();
  expect(run(['convert', input('ambiguous-dates.csv'), 'open.jsonl']).stderr).toContain('--date-order');
  expect(
    run([
      'convert',
      input('ambiguous-dates.csv'),
      'a.jsonl',
      '--date-order',
      'dmy',
      '--rename',
      'Due=Day',
      '--exclude',
      'Id',
    ]).stderr,
  ).not.toContain('--date-order');
  expect(JSON.parse(read('a.jsonl').split('\n')[0])).toEqual({ Day: '2024-02-01T00:00:00' });
});

test('a folder becomes one linked data set, and rows can be merged into it', () => {
  const { run, read } = workspace({
    'in/towns.csv': 'TownID,Name\n1,York\n2,Bath\n',
    'in/streets.csv': 'StreetID,TownID\n7,1\n8,1\n',
    'more.csv': 'TownID,Town\n2,Hull\n3,Ely\n',
  });
  run(['convert', 'in', 'all.xml', '--link']);
  expect(run(['info', 'all.xml']).stdout).toContain('towns (TownID) -> streets (TownID)');
  expect(
    run(['import', 'more.csv', 'all.xml', 'all.xml', '--table', 'towns', '--mode', 'merge', '--map', 'Town=Name'])
      .stdout,
  ).toBe('towns: 1 row added, 1 updated.\n');
  expect(read('all.xml')).toMatch(/York[^]*Hull[^]*Ely/);
});

test('the exit code tells violations from failures, and no stack trace is shown', () => {
  const { run } = workspace();
  expect([SAMPLE, input('duplicate-key.xml')].map((file) => run(['validate', file]).status)).toEqual([0, 1]);
  for (const file of [input('cut-short.xml'), 'missing.xml'])
    expect(run(['validate', file])).toMatchObject({ status: 2, stderr: expect.stringMatching(/^error: .*\.xml.*\n$/) });
});

test('a kill in the middle of a save leaves the old file whole, and the next save clears up', async () => {
  const { at, folder, read, run } = workspace({
    'in.csv': `Id,Name\n${'1,Some name or other\n'.repeat(500_000)}`,
    'out.xml': 'old',
  });
  const child = spawn(process.execPath, [CLI, 'convert', at('in.csv'), at('out.xml'), '--force']);
  const watcher = fs.watch(folder, (event) => event === 'change' && child.kill('SIGKILL'));
  await once(child, 'exit');
  watcher.close();
  expect(read('out.xml')).toBe('old');
  expect(fs.readdirSync(folder).length).toBe(3);
  run(['convert', SAMPLE, 'out.xml', '--force']);
  expect(fs.readdirSync(folder)).toEqual(['in.csv', 'out.xml']);
});

test('refuses a file that needs more memory than there is, and writes nothing', () => {
  const lines = Array.from({ length: 600_000 }, (_, id) => `${id},${String(id).padEnd(150, 'é')}\n`);
  const { run, folder } = workspace({ 'large.csv': `Id,Text\n${lines.join('')}` });
  const { status, stderr } = run(['convert', 'large.csv', 'large.json'], {
    NODE_OPTIONS: '--max-old-space-size=80 --max-semi-space-size=2',
  });
  expect(status).toBe(2);
  expect(fs.readdirSync(folder)).toEqual(['large.csv']);
  expect(stderr).toMatch(/^error: Cannot open large.csv. This needs more memory than the 0.1 GB/);
});
