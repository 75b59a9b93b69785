import { afterAll, beforeAll, expect, test } from 'vitest';
import { PostgresServer } from '../../../electron/database/testing/postgres-server';
import { shopSql } from '../../../electron/database/testing/shop';
import { SAMPLE, workspace } from '../../testing/cli';
import { hasTool } from '../../testing/tools';

let server;
beforeAll(async () => {
  server = await PostgresServer.start();
});
afterAll(() => server.stop());

test.skipIf(!hasTool('postgres'))('extracts from a server, changes the file, and applies it', async () => {
  const { run } = workspace();
  const { url, ask } = await server.database(shopSql('serial'));
  expect(run(['extract', url, 'ann.json', '--table', 'customers', '--where', "name = 'Ann'"])).toMatchObject({
    status: 0,
    stderr: '1 row of customers, 2 rows of lines, 2 rows of orders, 2 rows of products.\n',
  });
  run([
    'update',
    'ann.json',
    'ann.json',
    '--table',
    'orders',
    '--where',
    'id = 3',
    '--column',
    'total',
    '--to',
    '0.125',
  ]);
  expect(run(['apply', 'ann.json', url]).status).toBe(2);
  expect(run(['apply', 'ann.json', url, '--force']).stderr).toMatch(
    /warning: orders row 3: total keeps 2 decimal places[^]*1 change written/,
  );
  expect(await ask('SELECT total FROM orders WHERE id = 3')).toEqual(['0.13']);
  expect(run(['apply', 'ann.json', url]).status).toBe(1);
});

test.skipIf(!hasTool('postgres'))('converts a file to a server and back, with the same rows', async () => {
  const { run } = workspace();
  const { url } = await server.database();
  expect(run(['convert', SAMPLE, url])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: .* no formulas\.\n$/),
  });
  const lines = (source) => run(['query', source, '--table', 'Orders', '--format', 'csv']).stdout;
  expect(lines(url)).toBe(lines(SAMPLE));
  expect(run(['convert', SAMPLE, url]).stderr).toContain('already exists');
});

test.skipIf(!hasTool('postgres'))('never prints a password', () => {
  const { run } = workspace();
  const url = server.url('postgres', 'ann', 'hunter2');
  for (const args of [
    ['info', url],
    [url],
    ['info', SAMPLE, url],
    ['info', SAMPLE, '--schema', url],
    ['diff', SAMPLE, url],
    ['info', url.replace('//', '/')],
  ]) {
    const { status, stdout, stderr } = run(args);
    expect(status, stderr).toBe(2);
    expect((stdout + stderr).includes('hunter2'), stderr).toBe(false);
  }
});
