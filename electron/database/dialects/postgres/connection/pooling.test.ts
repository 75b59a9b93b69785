import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hasTool } from '../../../../../e2e/testing/tools';
import { DataSet } from '../../../../../shared';
import { pooled } from '../../../testing/pgbouncer';
import { PostgresServer } from '../../../testing/postgres-server';
import { adapterFor } from '../../../testing/server-calls';

const TABLE = `CREATE TABLE t (id serial PRIMARY KEY, b bytea, f float8, i interval);
  INSERT INTO t (b, f, i) VALUES ('abc\\001', 0.1::float8 + 0.2::float8, '1 day 2 hours')`;
const SETTINGS = `SELECT current_setting('default_transaction_read_only'), current_setting('bytea_output'),
  current_setting('extra_float_digits'), current_setting('IntervalStyle')`;

describe.skipIf(!hasTool('postgres') || !hasTool('pgbouncer'))('behind PgBouncer in transaction mode', () => {
  let server;
  beforeAll(async () => {
    server = await PostgresServer.start({ bytea_output: 'escape', extra_float_digits: '0', IntervalStyle: 'iso_8601' });
  });
  afterAll(() => server.stop());

  test("a read leaves the next client's connection as it was", async () => {
    const url = await pooled(server, (await server.database(TABLE)).name);
    const adapter = adapterFor(url, { readOnly: true });
    await adapter.provider.tableNames();
    await adapter.fill(new DataSet());
    expect(server.psql(url, SETTINGS)).toEqual(['off|escape|0|iso_8601']);
    expect(server.psql(url, 'INSERT INTO t DEFAULT VALUES RETURNING id')).toEqual(['2']);
  });

  test('values are exact and can be written, whatever other clients set in between', async () => {
    const url = await pooled(server, (await server.database(TABLE)).name);
    const adapter = adapterFor(url);
    const set = new DataSet();
    await adapter.provider.tableNames();
    server.psql(url, 'RESET ALL');
    await adapter.fill(set);
    const row = set.tables.get('t').rows.get(0);
    expect([...row.get('b')]).toEqual([97, 98, 99, 1]);
    expect(row.get('f')).toBe(0.30000000000000004);
    expect(String(row.get('i'))).toBe('1.02:00:00');
    expect(await adapter.provider.run({ sql: 'SELECT b FROM t', parameters: [] })).toEqual([['\\x61626301']]);

    row.set('f', 1);
    await adapter.update(set);
    expect(server.psql(url, 'SELECT f FROM t')).toEqual(['1']);
  });

  test('a read-only connection refuses a statement outside a transaction', async () => {
    const url = await pooled(server, (await server.database(TABLE)).name);
    const { provider } = adapterFor(url, { readOnly: true });
    await expect(provider.run({ sql: 'DELETE FROM t', parameters: [] })).rejects.toThrow('read-only');
  });
});
