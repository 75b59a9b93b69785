import { setTimeout } from 'node:timers/promises';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { hasTool } from '../../../../e2e/testing/tools';
import { DataSet, readJson, writeJson } from '../../../../shared';
import { withoutPasswords } from '../../../../shared/protocol/messages/server-url';
import { cellsOf, shop, textOf, typesOf } from '../../../../shared/testing/sets';
import { PASSWORD, PostgresServer } from '../../testing/postgres-server';
import { shopSql } from '../../testing/shop';
import { ConcurrencyError, exportPostgres } from '.';
import { adapterFor, until } from '../../testing/server-calls';

const SHOP = shopSql('serial');
let server;
beforeAll(async () => {
  server = await PostgresServer.start();
});
afterAll(() => server.stop());
afterEach(() => vi.unstubAllEnvs());

async function filled(sql, tables) {
  const database = await server.database(sql);
  const set = new DataSet();
  const adapter = adapterFor(database.url);
  return { ...database, adapter, set, notes: await adapter.fill(set, tables), first: set.tables.items[0] };
}

const waitingOn = (event) =>
  `SELECT count(*) FROM pg_stat_activity WHERE application_name = 'Rowhouse' AND wait_event = '${event}'`;

describe.skipIf(!hasTool('postgres'))('reading', () => {
  test('finds schemas, partitions, views, enums, domains and names that differ only in case', async () => {
    const { set, notes, adapter, ask } = await filled(`
      CREATE SCHEMA other; CREATE TYPE mood AS ENUM ('sad', 'ok'); CREATE DOMAIN amount AS numeric(6,1) NOT NULL DEFAULT 2;
      CREATE TABLE other.t (id int PRIMARY KEY, mood mood DEFAULT 'ok', size amount, twice numeric GENERATED ALWAYS AS (size * 2) STORED,
        code varchar(9) CHECK (code IN ('a', 'b::text')), CHECK (id > -5 AND char_length(code) < 8));
      CREATE TABLE t (id int PRIMARY KEY, "Id" int REFERENCES other.t) PARTITION BY HASH (id);
      CREATE TABLE part PARTITION OF t FOR VALUES WITH (MODULUS 1, REMAINDER 0);
      CREATE TABLE "T" (id int PRIMARY KEY); CREATE VIEW v AS SELECT count(*) FROM t;`);
    expect(set.tables.items.map(({ name }) => name)).toEqual(['T', 't', 'v', 'other.t']);
    expect(notes).toEqual([]);
    expect(set.relations.count).toBe(1);
    const table = set.tables.get('other.t');
    for (const values of [{ id: 1, mood: 'glad' }, { id: 1, code: 'c' }, { id: -5 }])
      expect(() => table.rows.add(values)).toThrow(/glad|requires/);
    const row = table.rows.add({ id: 1, code: 'b::text' });
    set.tables.get('t').rows.add([7, 1]);
    await adapter.update(set);
    await adapter.refresh(set);
    expect(row.itemArray.join()).toBe('1,ok,2.0,4.0,b::text');
    expect(await ask('SELECT * FROM t; SELECT * FROM "T"')).toEqual(['7|1']);
    expect(cellsOf(set.tables.get('v'), 'count')).toEqual(['1']);
  });

  const VALUES = [
    ['bigint', '-9223372036854775808', 'Int64'],
    ['numeric', '-7922816251426433759354395.0330', 'Decimal'],
    ['numeric', '0.123456789012345678901234567890123', 'String'],
    ['numeric', 'NaN', 'String'],
    ['real', '1.1754944e-38', 'Single'],
    ['real', '-Infinity', 'Single'],
    ['float8', '0.30000000000000004', 'Double'],
    ['float8', '-0', 'Double'],
    ['date', '0001-01-01', 'DateTime'],
    ['date', '0044-03-15 BC', 'String'],
    ['timestamp', '2024-03-31 02:30:00.123456', 'DateTime'],
    ['timestamp', 'infinity', 'String'],
    ['timestamptz', '2024-03-31 02:30:00.000001+05:30', 'DateTimeOffset'],
    ['timestamptz', '1800-01-01 00:00:00+05:53:28', 'DateTimeOffset'],
    ['time', '23:59:59.999999', 'TimeSpan'],
    ['interval', '-100:00:00.5', 'TimeSpan'],
    ['interval', '1 mon 2 days', 'String'],
    ['jsonb', '{"n": 12345678901234567890.10}', 'String'],
    ['text[]', '{a,NULL,"b c"}', 'String'],
    ['int4range', '[1,5)', 'String'],
    ['bytea', '\\x00ff', 'Byte[]'],
    ['uuid', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', 'Guid'],
    ['boolean', 'f', 'Boolean'],
    ['text', ' 😀\\\n', 'String'],
  ];

  test('gives every value back exactly as the server had it', async () => {
    const { set, adapter, ask, first } =
      await filled(`CREATE TABLE t (id serial PRIMARY KEY, ${VALUES.map(([type], at) => `c${at} ${type}`)});
      INSERT INTO t VALUES (DEFAULT, ${VALUES.map(([, text]) => `'${text}'`)})`);
    expect(Object.values(typesOf(first)).slice(1)).toEqual(VALUES.map(([, , type]) => type));
    first.rows.add([undefined, ...first.rows.get(0).itemArray.slice(1)]);
    first.rows.get(0).delete();
    await adapter.update(set);
    expect(await ask('SELECT * FROM t')).toEqual([[2, ...VALUES.map(([, text]) => text)].join('|')]);
  });

  test('takes all tables from one snapshot', async () => {
    const { url, name } = await server.database(SHOP);
    const other = await server.client(name);
    await other.query(
      "BEGIN; LOCK orders; INSERT INTO customers (name) VALUES ('Di'); INSERT INTO orders (customer) VALUES (4)",
    );
    const set = new DataSet();
    const filling = adapterFor(url).fill(set, ['customers', 'orders']);
    while ((await other.query('SELECT FROM pg_locks WHERE NOT granted')).rowCount === 0) await setTimeout(20);
    await other.query('COMMIT').finally(() => other.end());
    await filling;
    expect(set.tables.items.map(({ rows }) => rows.count)).toEqual([3, 3]);
  });

  test.each(['SELECT pg_sleep(600)::text', 'SELECT generate_series(1, 1e12::int8)'])(
    'a cancelled %s stops on the server too',
    async (select) => {
      const { url, ask } = await server.database(`CREATE VIEW v AS ${select}`);
      let calls = 0;
      const adapter = adapterFor(url, {}, () => {
        if (++calls > 3) throw new Error('Stopped');
      });
      await expect(adapter.fill(new DataSet())).rejects.toThrow('Stopped');
      expect(
        await ask("SELECT count(*) FROM pg_stat_activity WHERE application_name = 'Rowhouse' AND state <> 'idle'"),
      ).toEqual(['0']);
      expect(await adapter.provider.tableNames()).toEqual(['v']);
    },
  );

  test('takes a SELECT with named parameters, and nothing that writes', async () => {
    const { set, adapter } = await filled(SHOP, []);
    const table = await adapter.fillQuery(set, 'Q', "SELECT total, ':least'::text FROM orders WHERE total > :least", {
      ':least': 10n,
    });
    expect(table.rows.get(0).itemArray.join()).toBe('12.00,:least');
    await expect(
      adapter.fillQuery(set, 'R', 'WITH x AS (DELETE FROM lines RETURNING 1) SELECT * FROM x'),
    ).rejects.toThrow('read-only');
  });
});

describe.skipIf(!hasTool('postgres'))('writing', () => {
  test('says first what the server would round or refuse', async () => {
    const { set, adapter, first, ask } = await filled(SHOP, ['orders', 'customers']);
    first.rows.get(0).set('placed', '2024-01-01T10:00:00.1234567');
    first.rows.get(1).set('total', '1.005');
    expect((await adapter.preview(set)).roundings).toEqual([
      expect.stringContaining('placed keeps 6 decimal places of a second'),
      expect.stringContaining('total keeps 2'),
    ]);
    await expect(adapter.update(set)).rejects.toThrow('would change');
    adapter.allowsRounding = true;
    await adapter.update(set);
    expect(cellsOf(first, 'placed')[0]).toBe('2024-01-01T10:00:00.123457');
    expect(await ask('SELECT total FROM orders WHERE id = 2')).toEqual(['1.01']);
    set.tables.get(1).rows.get(0).set('town', 'a\0b');
    await expect(adapter.update(set)).rejects.toThrow(/customers row 1.*NUL/);
  });

  test('loses no update to a writer who commits in the middle of ours', async () => {
    const { set, adapter, first, ask, name } = await filled(SHOP, ['orders']);
    const other = await server.client(name);
    await other.query('BEGIN; UPDATE orders SET total = total + 100 WHERE id = 1');
    first.rows.get(0).set('total', 10);
    const outcome = adapter.update(set).catch((error) => error);
    await until(ask, waitingOn('transactionid'));
    await other.query('COMMIT').finally(() => other.end());
    expect(await outcome).toEqual(expect.any(ConcurrencyError));
    expect(await ask('SELECT total FROM orders WHERE id = 1')).toEqual(['109.50']);
  });

  test('takes back what triggers did, to other rows too', async () => {
    const { set, adapter } = await filled(`${SHOP}
      CREATE FUNCTION mark() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN UPDATE customers SET town = 'Busy' WHERE id = new.customer; new.total = 7; RETURN new; END$$;
      CREATE TRIGGER mark BEFORE INSERT ON orders FOR EACH ROW EXECUTE FUNCTION mark()`);
    const order = set.tables.get('orders').rows.add({ customer: 3 });
    await adapter.update(set);
    expect(String(order.get('total'))).toBe('7.00');
    expect(cellsOf(set.tables.get('customers'), 'town')[2]).toBe('Busy');
    expect(set.hasChanges()).toBe(false);
  });

  test('refuses a swap of keys that a foreign key cannot wait for, and changes nothing', async () => {
    const { set, adapter, ask } = await filled(SHOP);
    const [tea, jam] = set.tables.get('products').rows;
    set.relations.get('products_lines').childKeyConstraint.updateRule = 'Cascade';
    for (const [row, id] of [
      [tea, 9],
      [jam, 1],
      [tea, 2],
    ])
      row.set('id', id);
    await expect(adapter.update(set)).rejects.toThrow('Nothing was written');
    expect(await ask('SELECT name FROM products ORDER BY id')).toEqual(['Tea', 'Jam', 'Oil']);
  });

  test('writes a table that is sharded over two more servers, once it is given a key', async () => {
    const shards = [await PostgresServer.start(), await PostgresServer.start()];
    onTestFinished(() => Promise.all(shards.map((shard) => shard.stop())));
    const parts = await Promise.all(
      shards.map((shard) => shard.database('CREATE TABLE t (id int PRIMARY KEY, n int CHECK (n < 100))')),
    );
    const links = shards.map(
      ({ port }, at) => `
      CREATE SERVER s${at} FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host '127.0.0.1', port '${port}', dbname '${parts[at].name}');
      CREATE USER MAPPING FOR ann SERVER s${at} OPTIONS (user 'ann', password '${PASSWORD}');
      CREATE FOREIGN TABLE t${at} PARTITION OF t FOR VALUES FROM (${at * 10}) TO (${at * 10 + 10}) SERVER s${at} OPTIONS (table_name 't');`,
    );
    const { set, adapter, first, url } =
      await filled(`CREATE EXTENSION postgres_fdw; CREATE TABLE t (id int, n int) PARTITION BY RANGE (id); ${links.join('')}
      INSERT INTO t VALUES (1, 1), (2, 2), (11, 11)`);
    const stored = async () => (await Promise.all(parts.map(({ ask }) => ask('SELECT * FROM t ORDER BY id')))).flat();
    first.rows.get(0).set('n', 5);
    await expect(adapter.update(set)).rejects.toThrow('Give it a primary key here');
    first.primaryKey = first.columns.get('id');
    first.rows.get(1).delete();
    const added = first.rows.add([12, 100]);
    await expect(adapter.update(set)).rejects.toThrow(/t row 12.*check/);
    expect(await stored()).toEqual(['1|1', '2|2', '11|11']);
    added.set('n', 12);
    await adapter.update(set);
    expect(await stored()).toEqual(['1|5', '11|11', '12|12']);
    const keyed = new DataSet();
    await adapterFor(url).fill(keyed, [{ source: 't', key: ['id'] }]);
    expect(keyed.tables.get(0).primaryKey).toHaveLength(1);
  });

  test('exports any set as new tables, or none', async () => {
    const { url, ask } = await server.database();
    const { set, orders } = shop();
    orders.columns.add('When', 'DateTime', { defaultValue: '2024-01-01T10:00:00.1234567' });
    expect(await exportPostgres(set, url)).toEqual([
      expect.stringContaining('Customers.Spent, Orders.Buyer, and no formulas'),
      expect.stringContaining('rounds 3 values of Orders.When'),
    ]);
    expect(
      await ask('INSERT INTO "Orders" ("CustomerId") VALUES (2) RETURNING "Id"; SELECT sum("Price") FROM "Orders"'),
    ).toEqual(['4', '7.75']);
    await expect(ask('INSERT INTO "Orders" ("CustomerId") VALUES (9)')).rejects.toThrow('foreign key');
    set.tables.get(0).name = 'Others';
    await expect(exportPostgres(set, url)).rejects.toThrow(/Orders: .*already exists.*Nothing was written/);
    expect(await ask(`SELECT to_regclass('"Others"')`)).toEqual(['']);
  });
});

describe.skipIf(!hasTool('postgres'))('when the server is killed', () => {
  const stalling = (when) => `${SHOP}
    CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN PERFORM pg_sleep(600) WHERE NOT EXISTS (SELECT FROM products WHERE name = 'Go'); RETURN new; END$$;
    CREATE CONSTRAINT TRIGGER stall AFTER INSERT ON customers INITIALLY ${when} FOR EACH ROW EXECUTE FUNCTION stall()`;
  const COUNT = "SELECT count(*) FROM customers WHERE name LIKE 'New%'";

  test.each(['IMMEDIATE', 'DEFERRED'])(
    'during a check that is %s, nothing is written and a retry writes it once',
    async (when) => {
      const { set, adapter, first, ask } = await filled(stalling(when), ['customers']);
      first.rows.add({ name: 'New' });
      const outcome = adapter.update(set).catch(({ message }) => message);
      await until(ask, waitingOn('PgSleep'));
      await server.kill();
      await server.run();
      expect(await outcome).toEqual(expect.stringContaining('Nothing was written, and the changes are still pending'));
      expect(await ask(COUNT)).toEqual(['0']);
      await ask("INSERT INTO products (name) VALUES ('Go')");
      expect(await adapter.update(set)).toBe(1);
      expect(await ask(COUNT)).toEqual(['1']);
    },
  );

  /** With a standby that never answers, a commit is on disk and still waits. */
  async function killedAfterCommit() {
    const opened = await filled('CREATE TABLE customers (id serial PRIMARY KEY, name text)');
    const { set, adapter, first, ask } = opened;
    await ask("ALTER SYSTEM SET synchronous_standby_names = 'absent'").then(() => ask('SELECT pg_reload_conf()'));
    await until(ask, "SELECT count(*) FROM pg_settings WHERE name = 'synchronous_standby_names' AND setting <> ''");
    await ask('CHECKPOINT');
    first.rows.add({ name: 'New' });
    const outcome = adapter.update(set).catch(({ message }) => message);
    await until(ask, waitingOn('SyncRep'));
    await ask('ALTER SYSTEM RESET synchronous_standby_names');
    await server.kill();
    return { ...opened, outcome };
  }

  test('after the commit, the write counts as done', async () => {
    const { outcome, first, set, ask } = await killedAfterCommit();
    await server.run();
    expect(await outcome).toBe(1);
    expect(cellsOf(first, 'id')).toEqual(['1']);
    expect(set.hasChanges()).toBe(false);
    expect(await ask(COUNT)).toEqual(['1']);
  });

  test('after the commit and for long, a later write from a saved file inserts nothing twice', async () => {
    const { outcome, set, ask, url } = await killedAfterCommit();
    expect(await outcome).toContain('cannot be reached to ask');
    await expect(adapterFor(url).provider.tableNames()).rejects.toThrow('No PostgreSQL server answers at 127.0.0.1');
    await server.run();
    const { dataSet } = await readJson(textOf(writeJson(set)));
    await adapterFor(url).update(dataSet);
    expect(cellsOf(dataSet.tables.get(0), 'id')).toEqual(['1']);
    expect(dataSet.hasChanges()).toBe(false);
    expect(await ask(COUNT)).toEqual(['1']);
  });
});

describe.skipIf(!hasTool('postgres'))('what a write must not hide', () => {
  const FAMILY = `CREATE TABLE a (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, kg real); INSERT INTO a (kg) VALUES (12.3), (1);
    CREATE TABLE b (id int PRIMARY KEY, a int REFERENCES a ON DELETE CASCADE, n int); INSERT INTO b VALUES (1, 1, 0)`;

  test.each(['?readonly', '?readonly=', '?sslmode=disable&readonly', '?readonly=true'])(
    '%s refuses it',
    async (query) => {
      const { url, set, first } = await filled(FAMILY);
      first.rows.get(0).set('kg', 5);
      await expect(adapterFor(url + query).update(set)).rejects.toThrow('marked read-only');
    },
  );

  test('a password in keywords is not repeated', () => {
    expect(withoutPasswords("host=a password='b c' user=d")).toBe('host=a password=… user=d');
  });

  test('a deletion that cascades to rows that were not read', async () => {
    const { adapter, set, first } = await filled(FAMILY, [{ source: 'a', where: 'kg = 12.3' }]);
    first.rows.get(0).delete();
    expect((await adapter.preview(set)).cascades).toEqual([expect.stringContaining('also deletes their rows in b')]);
  });

  test('mine brings a deleted row back under its own identity', async () => {
    const { adapter, set, first, ask } = await filled(FAMILY);
    first.rows.get(1).set('kg', 7);
    await ask('DELETE FROM a WHERE id = 2');
    adapter.resolve((await adapter.update(set).catch((error) => error)).conflicts[0], 'mine');
    await adapter.update(set);
    expect(await ask('SELECT kg FROM a WHERE kg = 7')).toEqual(['7']);
  });

  test('a refresh keeps the parent of an edited row, though it has left the filter', async () => {
    const { adapter, set, first, ask } = await filled(FAMILY, [
      { source: 'a', where: 'kg > 10' },
      { source: 'b', related: true },
    ]);
    set.tables.get('b').rows.get(0).set('n', 1);
    await ask('UPDATE a SET kg = 2');
    await adapter.refresh(set);
    expect(first.rows.count).toBe(1);
    expect(set.enforceConstraints).toBe(true);
  });

  test('row security is no conflict', async () => {
    const { url } =
      await server.database(`${FAMILY}; CREATE ROLE clerk; GRANT ALL ON a TO clerk; ALTER TABLE a ENABLE ROW LEVEL SECURITY;
      CREATE POLICY see ON a FOR SELECT USING (true); CREATE POLICY change ON a FOR UPDATE USING (id = 2)`);
    const adapter = adapterFor(`${url}?options=-c%20role%3Dclerk`);
    const set = new DataSet();
    await adapter.fill(set, ['a']);
    set.tables.get('a').rows.get(0).set('kg', 1);
    await expect(adapter.update(set)).rejects.toThrow('row security lets you read this row, but not change it');
  });
});
