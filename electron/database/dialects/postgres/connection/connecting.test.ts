import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { hasTool } from '../../../../../e2e/testing/tools';
import { DataSet } from '../../../../../shared';
import { mayHavePassword } from '../../../../../shared/protocol/messages/server-url';
import { PASSWORD, PostgresServer } from '../../../testing/postgres-server';
import { addressOf } from './address';
import { adapterFor, until } from '../../../testing/server-calls';
import { shopSql } from '../../../testing/shop';

let server;
beforeAll(async () => {
  server = await PostgresServer.start();
});
afterAll(() => server.stop());
afterEach(() => vi.unstubAllEnvs());

describe.skipIf(!hasTool('postgres'))('connecting', () => {
  test('verifies the certificate of any host that is not local, unless told otherwise', () => {
    const modeOf = (url, environment = {}) => addressOf(url, environment).sslmode;
    expect(modeOf('postgres://db.example/x')).toBe('verify-full');
    expect(modeOf('postgres://localhost/x')).toBe('prefer');
    expect(modeOf('postgres://', { PGHOST: 'db.example' })).toBe('verify-full');
    expect(modeOf('postgres://db.example/x', { PGSSLMODE: 'require' })).toBe('require');
  });

  test('takes the variables of libpq, and a password from its file', async () => {
    const file = path.join(server.folder, 'pgpass');
    fs.writeFileSync(file, `*:${server.port}:*:ann:${PASSWORD.replace(':', '\\:')}\n`, { mode: 0o600 });
    for (const [name, value] of Object.entries({
      PGHOST: '127.0.0.1',
      PGPORT: server.port,
      PGUSER: 'ann',
      PGDATABASE: 'postgres',
      PGPASSFILE: file,
    }))
      vi.stubEnv(name, String(value));
    expect(await adapterFor('postgres://').provider.tableNames()).toEqual([]);
  });

  test('has a plain message for each thing that can be wrong', async () => {
    const { name, url } = await server.database(
      `${shopSql('serial')} CREATE USER bob PASSWORD 'b'; GRANT SELECT ON products TO bob`,
    );
    const fill = (given, tables) => adapterFor(given).fill(new DataSet(), tables);
    await expect(fill(server.url(name, 'ann', 'wrong'))).rejects.toThrow("The password for 'ann' is wrong");
    await expect(fill(server.url(name, 'ann', ''))).rejects.toThrow("asks for the password of 'ann'");
    await expect(fill(server.url('nothing'))).rejects.toThrow("has no database 'nothing'");
    await expect(fill(`${url}?sslmode=require`)).rejects.toThrow('does not offer encryption');
    await expect(fill(server.url(name, 'bob', 'b'), ['orders'])).rejects.toThrow(
      "orders cannot be read. 'bob' has no right to read it.",
    );
    for (const [given, refusal] of [
      [server.url(name, 'bob', 'b'), "'bob' has no right to do that"],
      [`${url}?readonly=true`, 'marked read-only'],
    ]) {
      const adapter = adapterFor(given);
      const set = new DataSet();
      await adapter.fill(set, ['products']);
      set.tables.get(0).rows.get(0).set('name', 'Mate');
      await expect(adapter.update(set)).rejects.toThrow(refusal);
    }
  });

  test.skipIf(!hasTool('openssl'))('trusts a certificate only with its authority, and only for its host', async () => {
    const [key, certificate] = ['server.key', 'server.crt'].map((name) => path.join(server.data, name));
    execFileSync(
      'openssl',
      ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-subj', '/CN=elsewhere', '-keyout', key, '-out', certificate],
      { stdio: 'pipe' },
    );
    const { uid, gid } = fs.statSync(server.data);
    fs.chownSync(key, uid, gid);
    const { url, ask } = await server.database();
    const setTls = async (state) => {
      await ask(`ALTER SYSTEM SET ssl = ${state}`).then(() => ask('SELECT pg_reload_conf()'));
      await until(ask, `SELECT count(*) FROM pg_settings WHERE name = 'ssl' AND setting = '${state}'`);
    };
    await setTls('on');
    const reach = (query) =>
      adapterFor(`${url}?${query}`).provider.run({
        sql: 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()',
        parameters: [],
      });
    for (const query of ['sslmode=verify-ca', `sslmode=verify-full&sslrootcert=${certificate}`])
      await expect(reach(query)).rejects.toThrow('cannot be trusted');
    for (const query of ['sslmode=prefer', 'sslmode=require', `sslmode=verify-ca&sslrootcert=${certificate}`])
      expect(await reach(query)).toEqual([['t']]);
    expect(await reach('channel_binding=require')).toEqual([['t']]);
    await expect(reach('channel_binding=require&sslmode=disable')).rejects.toThrow('does not offer channel binding');
    await setTls('off');
  });

  test.each(['scram-sha-256', 'password', 'trust'])(
    'refuses %s without TLS if channel binding is required',
    async (method) => {
      const { name, url, ask } = await server.database();
      const rules = path.join(server.data, 'pg_hba.conf');
      fs.writeFileSync(rules, `host ${name} all 127.0.0.1/32 ${method}\n${fs.readFileSync(rules, 'utf8')}`);
      const [before] = await ask('SELECT pg_conf_load_time()');
      await ask('SELECT pg_reload_conf()');
      await until(ask, `SELECT (pg_conf_load_time() > '${before}')::int`);
      const demanding = `${url}?channel_binding=require`;
      expect(() => server.psql(demanding, 'SELECT')).toThrow('channel binding');
      await expect(adapterFor(demanding).provider.tableNames()).rejects.toThrow('does not offer channel binding');
      expect(await adapterFor(`${url}?channel_binding=prefer`).provider.tableNames()).toEqual([]);
    },
  );

  test('ignores no demand on the connection', () => {
    expect(() => addressOf('postgres://db/x?channel_binding=required', {})).toThrow('must be one of');
    expect(() => addressOf('postgres://db/x', { PGREQUIREAUTH: 'scram-sha-256' })).toThrow('PGREQUIREAUTH');
    expect(() => addressOf('postgres://db/x', { PGGSSENCMODE: 'require' })).toThrow('PGGSSENCMODE');
  });

  test.each([
    ['postgres://ann:s', true],
    ['postgres://ann:1234', true],
    ['postgres://ann:s@db/shop', true],
    ['postgres://db/shop?password=s', true],
    ['host=db password=s', true],
    ['postgres://ann@db:5432', false],
    ['postgres://db:5432/shop', false],
    ['postgres://[::1]:5432/shop', false],
  ])('tells whether %s may show a password', (text, answer) => {
    expect(mayHavePassword(text)).toBe(answer);
  });
});
