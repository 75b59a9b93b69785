import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { CLERK, serverFixture, typesSql } from '../../../electron/database/testing/fixtures';
import { pooled } from '../../../electron/database/testing/pgbouncer';
import { PASSWORD, PostgresServer } from '../../../electron/database/testing/postgres-server';
import { until } from '../../../electron/database/testing/server-calls';
import { CLI, workspace } from '../../testing/cli';
import { hasTool } from '../../testing/tools';

describe.skipIf(!hasTool('postgres'))('the command line with a server', () => {
  let server;
  beforeAll(async () => {
    server = await PostgresServer.start({ timezone: 'America/New_York' });
    await server.database(CLERK);
  });
  afterAll(() => server.stop());

  async function start(sql, files) {
    const database = await server.database(sql);
    const { run, at } = workspace(files);
    return {
      ...database,
      run: (...args) => run(args, { XDG_STATE_HOME: at('state') }),
      runElsewhere: (...args) => run(args, { XDG_STATE_HOME: at('other') }),
      psql: (query) => server.psql(database.url, query),
    };
  }

  const setting = (column, value) => ['--table', 'ev', '--where', 'id = 1', '--column', column, '--to', value];

  test.skipIf(!hasTool('pgbouncer'))('info through PgBouncer leaves others able to write', async () => {
    const { name, run } = await start(typesSql());
    const url = await pooled(server, name);
    expect(run('info', url).status).toBe(0);
    expect(server.psql(url, "INSERT INTO log (v) VALUES ('b') RETURNING id")).toEqual(['2']);
  });

  test.each(["'2025-06-01 09:00'", '#2025-06-01 09:00#'])("the time %s is the server's", async (value) => {
    const { url, run, psql } = await start(typesSql());
    run('update', url, 'c.json', ...setting('at', value));
    expect(run('apply', 'c.json', url).status).toBe(0);
    expect(psql('SELECT at FROM ev WHERE id = 1')).toEqual(['2025-06-01 09:00:00-04']);
  });

  test('apply rounds only with --force', async () => {
    const { url, run, psql } = await start(typesSql());
    run('update', url, 'c.json', ...setting('amt', '1.015'));
    expect(run('apply', 'c.json', url, '--dry-run').stderr).toContain('needs --force');
    expect(run('apply', 'c.json', url)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/2 decimal places[^]*--force/),
    });
    expect(psql('SELECT amt FROM ev WHERE id = 1')).toEqual(['1.00']);
    expect(run('apply', 'c.json', url, '--force').status).toBe(0);
    expect(psql('SELECT amt FROM ev WHERE id = 1')).toEqual(['1.02']);
  });

  test('apply cascades into unread rows only with --force', async () => {
    const { url, run, psql } = await start(typesSql());
    run('delete', url, 'c.json', '--table', 'cust', '--where', 'id = 1');
    expect(run('apply', 'c.json', url)).toMatchObject({ status: 2, stderr: expect.stringContaining('in ord: 2 rows') });
    expect(psql('SELECT count(*) FROM ord')).toEqual(['3']);
    expect(run('apply', 'c.json', url, '--force').status).toBe(0);
    expect(psql('SELECT count(*) FROM ord')).toEqual(['1']);
  });

  test('apply adds the rows of one file again only with --force', async () => {
    const { url, run, runElsewhere, psql } = await start(typesSql(), { 'new.csv': 'v\na\nb\n' });
    run('import', 'new.csv', url, 'c.json', '--table', 'log', '--header');
    expect(run('apply', 'c.json', url)).toMatchObject({ status: 0, stderr: '2 changes written.\n' });
    expect(runElsewhere('apply', 'c.json', url).status).toBe(2);
    psql('UPDATE log SET v = upper(v)');
    expect(run('apply', 'c.json', url).status).toBe(2);
    expect(psql('SELECT count(*) FROM log')).toEqual(['3']);
    expect(run('apply', 'c.json', url, '--force').status).toBe(0);
    expect(psql('SELECT count(*) FROM log')).toEqual(['5']);
  });

  test("extract follows a partition's foreign key", async () => {
    const { url, run } = await start(serverFixture('partition-fk.sql'));
    expect(run('extract', url, 'o.json', '--table', 'client', '--where', 'id=1').stderr).toBe(
      '1 row of client, 1 row of pay.\n',
    );
  });

  test('diff and apply make two databases equal, negative keys and sequences too', async () => {
    const sql = serverFixture('negative-key.sql');
    const source = await start(
      `${sql} INSERT INTO region VALUES (-1, 'Unknown'), (0, 'None'); INSERT INTO sale VALUES (9, -1, 5)`,
    );
    const { url, run, psql } = await start(sql);
    run('diff', source.url, url, 's.json');
    expect(run('apply', 's.json', url)).toMatchObject({ status: 0, stderr: '3 changes written.\n' });
    for (const query of ['SELECT * FROM region ORDER BY id', 'SELECT * FROM sale'])
      expect(psql(query)).toEqual(source.psql(query));
    expect(run('diff', source.url, url).status).toBe(0);
    expect(psql('INSERT INTO sale (region_id) VALUES (1) RETURNING id')).toEqual(['10']);
  });

  test("an imported row keeps its negative key, and its time is the server's", async () => {
    const rows = 'id,at\n,2025-06-01T09:00:00+02:00\n-7,2025-06-01 09:00\n';
    const { url, run, psql } = await start('CREATE TABLE t (id serial PRIMARY KEY, at timestamptz)', {
      'new.csv': rows,
    });
    run('import', 'new.csv', url, 'c.json');
    expect(run('apply', 'c.json', url).status).toBe(0);
    expect(psql('SELECT * FROM t ORDER BY id')).toEqual(['-7|2025-06-01 09:00:00-04', '1|2025-06-01 03:00:00-04']);
  });

  test('validate finds a name that is too long', async () => {
    const { url, run } = await start(serverFixture('supplier.sql'), {
      'new.csv': 'sku,name,price\n00020,Thirteen lett,1\n',
    });
    run('import', 'new.csv', url, 'c.json', '--table', 'product');
    expect(run('validate', 'c.json')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('at most 12 characters'),
    });
  });

  test.each([
    ['SELECT count(*) AS broken FROM product JOIN brand ON brand = code', '2'],
    ['PIVOT (SELECT brand FROM Product) ON brand', '1,1'],
    ['SELECT 7', '7'],
    ['SELECT count(*) FROM information_schema.tables', '3'],
  ])('sql reads only the tables that %s names', async (query, answer) => {
    const { url, run } = await start(
      `${serverFixture('supplier.sql')} CREATE VIEW broken AS SELECT 1 / (id - 1) AS n FROM product`,
    );
    const { stdout, stderr } = run('sql', query, url, '--format', 'csv');
    expect(stdout.split(/\r?\n/)[1], stderr).toBe(answer);
  });

  test.runIf(process.platform === 'linux')("a URL's password is not in the list of processes", async () => {
    const { url, ask } = await start('CREATE VIEW slow AS SELECT pg_sleep(600)::text');
    const child = spawn(process.execPath, [CLI, 'info', url], { stdio: 'ignore' });
    const exited = once(child, 'exit');
    onTestFinished(async () => {
      child.kill('SIGKILL');
      await exited;
    });
    await until(ask, "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'");
    const listed = fs.readFileSync(`/proc/${child.pid}/cmdline`, 'utf8');
    expect(listed).toContain('info postgres://ann@');
    expect(listed).not.toContain(encodeURIComponent(PASSWORD));
  });
});
