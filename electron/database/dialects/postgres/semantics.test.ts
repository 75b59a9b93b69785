import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hasTool } from '../../../../e2e/testing/tools';
import { DataSet, DateTime, DateTimeOffset, readJson, writeJson } from '../../../../shared';
import { cellsOf, textOf } from '../../../../shared/testing/sets';
import { planWrite } from '../../adapter/writing/reviewed-write';
import { CLERK, serverFixture, typesSql } from '../../testing/fixtures';
import { PostgresServer } from '../../testing/postgres-server';
import { adapterFor } from '../../testing/server-calls';

// What is read means here what it means on the server.

let server;

async function filled(sql, tables) {
  const { url, name } = await server.database(sql);
  const adapter = adapterFor(url);
  const set = new DataSet();
  const notes = await adapter.fill(set, tables);
  return { name, adapter, set, notes, table: (one) => set.tables.get(one), psql: (query) => server.psql(url, query) };
}

async function consequencesOf({ provider }, set) {
  return (await planWrite(provider, set, 0, { isFromFile: false, onProgress() {} })).consequences;
}

describe.skipIf(!hasTool('postgres'))('PostgreSQL in New York', () => {
  beforeAll(async () => {
    server = await PostgresServer.start({ timezone: 'America/New_York' });
    await server.database(CLERK);
  });
  afterAll(() => server.stop());

  test('SET NULL (p) resets only p, also after a day in a file', async () => {
    const { set, adapter, psql } = await filled(typesSql(), ['tp', 'tc']);
    const { dataSet } = await readJson(textOf(writeJson(set)));
    dataSet.tables.get('tp').rows.get(0).delete();
    expect(dataSet.tables.get('tc').rows.get(0).toObject()).toEqual({ id: 1, t: 7, p: null });
    expect(await consequencesOf(adapter, dataSet)).toEqual([]);
    await adapter.update(dataSet);
    expect(psql('SELECT * FROM tc')).toEqual(['1|7|']);
  });

  test('a key that is partly null leaves constraints on', async () => {
    const { set } = await filled(`CREATE TABLE a (x int, y int, PRIMARY KEY (x, y));
      CREATE TABLE b (id int PRIMARY KEY, x int, y int, FOREIGN KEY (x, y) REFERENCES a); INSERT INTO b VALUES (1, 7, NULL)`);
    expect(set.enforceConstraints).toBe(true);
  });

  test('SET DEFAULT is left to the server where only that knows the default', async () => {
    const { set, adapter, table, psql } =
      await filled(`CREATE TABLE a (id int PRIMARY KEY); INSERT INTO a VALUES (1), (2);
      CREATE TABLE b (id int PRIMARY KEY, a int DEFAULT abs(-2) REFERENCES a ON DELETE SET DEFAULT); INSERT INTO b VALUES (1, 1)`);
    table('a').rows.get(0).delete();
    await adapter.update(set);
    expect(psql('SELECT a FROM b')).toEqual(['2']);
  });

  test.each([
    ['2025-06-01 09:00', '2025-06-01 09:00'],
    [DateTime.parse('2025-03-09T02:30:00'), '2025-03-09 02:30'],
    ['2025-11-02 01:30', '2025-11-02 01:30'],
    ['1800-01-01 09:00', '1800-01-01 09:00'],
    ['2025-06-01T09:00:00Z', '2025-06-01 09:00Z'],
    [DateTimeOffset.parse('2025-06-01T09:00:00+02:00'), '2025-06-01 09:00+02'],
  ])('%s goes into a timestamptz as psql puts it there', async (value, literal) => {
    const { set, adapter, table, psql } = await filled(typesSql(), ['ev']);
    table('ev').rows.get(0).set('at', value);
    await adapter.update(set);
    expect(psql('SELECT at FROM ev WHERE id = 1')).toEqual(psql(`SELECT '${literal}'::timestamptz`));
  });

  test.each(['String', 'DateTime'])('so does a %s of a data set that was not filled', async (type) => {
    const { adapter, psql } = await filled(typesSql(), []);
    const set = new DataSet();
    const table = set.tables.add('ev');
    table.columns.add('id', 'Int32');
    table.columns.add('at', type);
    table.rows.add([3, '2025-06-01T09:00:00']);
    await adapter.update(set);
    expect(psql('SELECT at FROM ev WHERE id = 3')).toEqual(['2025-06-01 09:00:00-04']);
  });

  test('money is a number, in a table, a filter and a query', async () => {
    const { set, adapter, table, psql } = await filled(typesSql(), [{ source: 'ev', where: "m > 8.5 AND m <> '7'" }]);
    expect(String(table('ev').compute('Max(m)'))).toBe('1000.50');
    const query = await adapter.fillQuery(set, 'q', 'SELECT sum(m) AS total FROM ev');
    expect(cellsOf(query, 'total')).toEqual(['1009.50']);
    table('ev').rows.get(0).set('m', '-1234.5');
    await adapter.update(set);
    expect(psql('SELECT m FROM ev WHERE id = 1')).toEqual(['-$1,234.50']);
  });

  test('money that an earlier release kept as text is still written', async () => {
    const { set, adapter, table, psql } = await filled(typesSql(), [{ source: 'ev', types: { m: 'String' } }]);
    table('ev').rows.get(0).set('m', '$2,000.25');
    await adapter.update(set);
    expect(psql('SELECT m FROM ev WHERE id = 1')).toEqual(['$2,000.25']);
  });

  test("an inherited row is read once, and is safe from its parent table's writes", async () => {
    const { set, adapter, table, psql } = await filled(`${typesSql()} INSERT INTO capital VALUES (1, 5, 'y')`, [
      'city',
      'capital',
    ]);
    expect(cellsOf(table('city'), 'pop')).toEqual(['10']);
    expect(cellsOf(table('capital'), 'pop')).toEqual(['20', '5']);
    table('city').rows.get(0).delete();
    await adapter.update(set);
    expect(psql('SELECT pop FROM city ORDER BY 1')).toEqual(['5', '20']);
  });

  test('a policy that hides rows is named to those it applies to', async () => {
    const view = 'CREATE VIEW seen WITH (security_invoker) AS SELECT * FROM sec; GRANT SELECT ON seen TO clerk';
    const { name, notes } = await filled(`${typesSql()} ${view}`, ['sec']);
    expect(notes).toEqual([]);
    expect(await adapterFor(server.url(name, 'clerk', 'c')).fill(new DataSet(), ['sec', 'seen'])).toEqual([
      expect.stringContaining('policy may hide rows of sec'),
      expect.stringContaining('policy may hide rows of seen'),
    ]);
  });

  test('a cascade into rows that the user may not see, and a sequence that they may not move, need consent', async () => {
    const { name } = await filled(`${typesSql()} GRANT ALL ON cust, log TO clerk`, []);
    const adapter = adapterFor(server.url(name, 'clerk', 'c'));
    const set = new DataSet();
    await adapter.fill(set, ['cust', 'log']);
    set.tables.get('cust').rows.get(0).delete();
    set.tables.get('log').rows.add([50, 'b']);
    expect(await consequencesOf(adapter, set)).toEqual([
      expect.stringContaining('in ord: even those that cannot be seen from here'),
      expect.stringContaining('sequence of log.id'),
    ]);
  });

  test('a foreign key of only some partitions relates rows, and cascades only on the server', async () => {
    const more = `CREATE TABLE pay_2025 PARTITION OF pay FOR VALUES FROM ('2025-01-01') TO ('2026-01-01');
      INSERT INTO pay VALUES (2, 1, '2025-02-02'), (3, 9, '2025-02-02')`;
    const { set, adapter, table } = await filled(serverFixture('partition-fk.sql') + more);
    expect(set.enforceConstraints).toBe(true);
    expect(set.relations.count).toBe(1);
    table('client').rows.get(0).delete();
    expect(table('pay').select()).toHaveLength(3);
    expect(await consequencesOf(adapter, set)).toEqual([expect.stringContaining('in pay: 1 row')]);
  });

  test.each([
    ['serial', '11'],
    ['int GENERATED ALWAYS AS IDENTITY', '11'],
    ['int GENERATED BY DEFAULT AS IDENTITY (START 100)', '101'],
  ])('a %s goes on behind the keys that are given by hand, and never back', async (type, next) => {
    const { set, adapter, table, psql } = await filled(`CREATE TABLE t (id ${type} PRIMARY KEY, n int)`);
    for (let id = 1; id <= 9; id++) table('t').rows.add({ id });
    table('t').rows.add({ n: 1 });
    await adapter.update(set);
    expect(psql('INSERT INTO t DEFAULT VALUES RETURNING id')).toEqual([next]);
  });

  test('a refresh keeps the values of a column that was added to a table without a key', async () => {
    const { set, adapter, table } = await filled('CREATE TABLE bare (n int); INSERT INTO bare VALUES (1)');
    table('bare').columns.add('note');
    table('bare').rows.get(0).set('note', 'mine');
    set.acceptChanges();
    await adapter.refresh(set);
    expect(cellsOf(table('bare'), 'note')).toEqual(['mine']);
  });

  test('varchar(12) is a rule that counts characters, and does not pin its column', async () => {
    const { table } = await filled(serverFixture('supplier.sql'));
    const row = table('product').rows.get(0);
    expect(() => row.set('name', 'x'.repeat(13))).toThrow('at most 12 characters');
    row.set('name', '😀'.repeat(12));
    table('product').columns.remove('name');
    expect(table('product').columns.contains('name')).toBe(false);
  });
});

describe.skipIf(!hasTool('postgres18'))('PostgreSQL 18', () => {
  beforeAll(async () => {
    server = await PostgresServer.start({}, 'postgres18');
  });
  afterAll(() => server.stop());
  const SQL = serverFixture('postgres-18.sql');

  test('a PERIOD key leaves constraints on, and brings related rows', async () => {
    expect((await filled(SQL)).set.enforceConstraints).toBe(true);
    const { table } = await filled(SQL, [
      { source: 'stay', where: 'id = 1' },
      { source: 'room', related: true },
    ]);
    expect(cellsOf(table('room'), 'price')).toContain('10');
  });

  test('a key that is NOT ENFORCED neither cascades nor refuses', async () => {
    const { set, adapter, table, psql } = await filled(SQL);
    table('p').rows.get(0).delete();
    table('c').rows.add([3, 9]);
    expect(await consequencesOf(adapter, set)).toEqual([]);
    await adapter.update(set);
    expect(psql('SELECT * FROM c ORDER BY id')).toEqual(['1|1', '2|2', '3|9']);
  });

  test.each(["e = 'ann'", "'ANN' = e", "e IN ('ann')", "e LIKE 'a%'", "e <> 'ann'", "ch = 'abc'"])(
    '%s takes the rows that the server takes',
    async (where) => {
      const sql = `${SQL} CREATE UNIQUE INDEX ON d (e); ALTER TABLE d ALTER e SET NOT NULL; UPDATE d SET ch = 'ABC'`;
      const { table, psql } = await filled(sql, ['d']);
      const wanted = psql(`SELECT id FROM d WHERE ${where}`);
      expect(
        table('d')
          .select(where)
          .map((row) => String(row.get('id'))),
      ).toEqual(wanted);
      expect(cellsOf((await filled(sql, [{ source: 'd', where }])).table('d'), 'id')).toEqual(wanted);
    },
  );

  test("a domain's check is a rule, and NOT NULL NOT VALID is none", async () => {
    const { set, table } = await filled(`${SQL} ALTER TABLE d ADD NOT NULL r NOT VALID`, ['d']);
    expect(set.enforceConstraints).toBe(true);
    expect(() => table('d').rows.get(0).set('x', 0)).toThrow('database requires');
  });
});
