import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hasTool } from '../../../../e2e/testing/tools';
import { DataSet, readJson, writeJson } from '../../../../shared';
import { noteGivenKeys } from '../../../../shared/model/schema/given-keys';
import { cellsOf, textOf } from '../../../../shared/testing/sets';
import { planWrite, writeReviewed } from './reviewed-write';
import { filled } from '../../testing/databases';
import { PostgresServer } from '../../testing/postgres-server';
import { adapterFor } from '../../testing/server-calls';
import { shopSql } from '../../testing/shop';

const REVIEW = { isFromFile: true, onProgress() {} };

describe.for(['SQLite', 'PostgreSQL'])('%s', (kind) => {
  const isServer = kind === 'PostgreSQL';
  const it = test.skipIf(isServer && !hasTool('postgres'));
  let server;
  beforeAll(async () => {
    if (isServer) server = await PostgresServer.start();
  });
  afterAll(() => server?.stop());

  async function connect(more) {
    if (isServer) {
      const { url } = await server.database(shopSql('serial') + more);
      return { adapter: adapterFor(url), ask: (sql) => server.psql(url, sql) };
    }
    return filled(shopSql('INTEGER') + more, []);
  }

  async function shop(tables, more = '') {
    const { adapter, ask } = await connect(more);
    const set = new DataSet();
    await adapter.fill(set, tables);
    return {
      ...{ set, adapter, ask },
      table: (name) => set.tables.get(name),
      plan: () => planWrite(adapter.provider, set, 0, REVIEW),
      write: (accepted = [], changes = set) =>
        writeReviewed(adapter, changes, { ...REVIEW, accepts: (one) => accepted.includes(one) }),
    };
  }

  it('a cascade into rows that were not read needs consent', async () => {
    const { table, plan, write, ask } = await shop(['customers']);
    table('customers').rows.get(0).delete();
    await expect(write()).rejects.toThrow('also deletes their rows in orders: 2 rows');
    expect(ask('SELECT count(*) FROM orders')).toEqual(['3']);
    expect(await write((await plan()).consequences)).toBe(1);
    expect(ask('SELECT count(*) FROM orders')).toEqual(['1']);
  });

  it('one that reaches no row, or only rows that are deleted here, needs none', async () => {
    const childless = await shop(['customers']);
    childless.table('customers').rows.get(2).delete();
    expect(await childless.write()).toBe(1);
    const whole = await shop();
    whole.table('customers').rows.get(0).delete();
    expect(await whole.write()).toBe(5);
  });

  it('a child that someone adds after the preview stops the write', async () => {
    const { table, plan, write, ask } = await shop();
    table('customers').rows.get(0).delete();
    const { consequences } = await plan();
    ask('INSERT INTO lines VALUES (1, 3)');
    await expect(write(consequences)).rejects.toThrow(
      'Deleting rows of orders also deletes their rows in lines: 1 row',
    );
  });

  it('a changed key that sets unread children to null needs consent', async () => {
    const tags = `CREATE TABLE tags (name text PRIMARY KEY); INSERT INTO tags VALUES ('a');
      CREATE TABLE uses (tag text REFERENCES tags ON UPDATE SET NULL); INSERT INTO uses VALUES ('a')`;
    const { table, write } = await shop(['tags'], tags);
    table('tags').rows.get(0).set('name', 'b');
    await expect(write()).rejects.toThrow(/Changing keys of tags .* in uses: 1 row/);
  });

  it('new rows of a file are added once, though an older row has their values', async () => {
    const { set, table, write, ask } = await shop();
    const product = table('products').rows.add({ name: 'Tea' });
    table('lines').rows.add([1, product.get('id')]);
    const file = textOf(writeJson(set));
    expect(await write([], (await readJson(file)).dataSet)).toBe(2);
    await expect(write([], (await readJson(file)).dataSet)).rejects.toThrow(
      'products has the values of 1 new row already',
    );
    expect(ask("SELECT count(*) FROM products WHERE name = 'Tea'")).toEqual(['2']);
  });

  it('a negative key that was given is no stand-in', async () => {
    const { set, table, write, ask } = await shop(['products']);
    table('products').rows.add([-1, 'Unknown']);
    noteGivenKeys(table('products').columns.get('id'), [-1]);
    table('products').rows.add({ name: 'Salt' });
    await write([], (await readJson(textOf(writeJson(set)))).dataSet);
    expect(ask('SELECT * FROM products WHERE id NOT IN (1, 2, 3) ORDER BY id')).toEqual(['-1|Unknown', '4|Salt']);
  });

  it('a row that comes back after a conflict keeps its negative key', async () => {
    const { adapter, table, write, ask } = await shop(['products'], "INSERT INTO products VALUES (-1, 'Unknown')");
    table('products').rows.get(0).set('name', 'None');
    ask('DELETE FROM products WHERE id = -1');
    adapter.resolve((await write().catch((error) => error)).conflicts[0], 'mine');
    await write();
    expect(ask("SELECT id FROM products WHERE name = 'None'")).toEqual(['-1']);
  });

  it('a cell that lost its value to an error needs consent', async () => {
    const { table, write } = await shop();
    table('orders').rows.add({ customer: 3 }).setColumnError('total', "'abc' is not a number.");
    await expect(write()).rejects.toThrow("total has no value, because of an error. 'abc'");
  });

  it('a stand-in value that a trigger would see needs consent', async () => {
    const note = 'INSERT INTO seen VALUES (new.name);';
    const trigger = isServer
      ? `CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN ${note} RETURN new; END$$;
        CREATE TRIGGER note AFTER UPDATE ON customers FOR EACH ROW EXECUTE FUNCTION note()`
      : `CREATE TRIGGER note AFTER UPDATE ON customers BEGIN ${note} END`;
    const { table, write, ask } = await shop(['customers'], `CREATE TABLE seen (name text); ${trigger}`);
    const [ann, bob] = table('customers').rows;
    ann.set('name', 'spare');
    bob.set('name', 'Ann');
    ann.set('name', 'Bob');
    const refusal = await write().catch((error) => error);
    expect(refusal.message).toContain('triggers will see it');
    expect(ask('SELECT count(*) FROM seen')).toEqual(['0']);
    expect(await write(refusal.consequences)).toBe(2);
  });

  it('only rows that reach the database are counted', async () => {
    const { table, plan, write, ask } = await shop(['customers']);
    const [ann, bob, cy] = table('customers').rows;
    table('customers').columns.add('note');
    ann.set('town', 'Ely');
    bob.set('note', 'mine');
    cy.delete();
    expect((await plan()).writeCount).toBe(2);
    ask('DELETE FROM customers WHERE id = 3');
    expect(await write()).toBe(1);
  });

  it('every edit of the design is listed, and nothing else', async () => {
    const { set, adapter, table, plan } = await shop(['orders', 'products']);
    await adapter.fill(set, ['customers']);
    expect((await plan()).localEdits).toEqual([]);
    const town = table('customers').columns.get('town');
    town.defaultValue = 'Ely';
    town.rules = { allowedValues: cellsOf(table('customers'), 'town').filter(Boolean) };
    town.maxLength = 20;
    table('orders').columns.get('total').name = 'amount';
    table('orders').columns.get('customer').allowNull = true;
    set.relations.get('customers_orders').childKeyConstraint.deleteRule = 'None';
    table('customers').columns.get('name').unique = false;
    set.tables.remove(table('products'));
    expect((await plan()).localEdits).toEqual([
      'orders.amount keeps the name total in the database.',
      'The change to the need for a value of orders.customer is not written.',
      'The change to the foreign key on customer of orders is not written.',
      'The change to the default of customers.town is not written.',
      'The change to the rules of customers.town is not written.',
      'The change to the length limit of customers.town is not written.',
      'The removal of the key name of customers is not written.',
      'The database keeps its table products.',
    ]);
  });
});
