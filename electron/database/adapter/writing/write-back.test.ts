import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { ConcurrencyError, exportSqlite } from '../..';
import { DataSet, DateTime } from '../../../../shared';
import { cellsOf, shop } from '../../../../shared/testing/sets';
import { Connection } from '../../dialects/sqlite/connection';
import { filled } from '../../testing/databases';

describe('a row that is not found by its key', () => {
  test('is a conflict after VACUUM has numbered the rows anew, and can then be deleted', async () => {
    const { set, adapter, other, ask, tables } = await filled(
      "CREATE TABLE t (a TEXT); INSERT INTO t VALUES ('x'), ('y'), ('z'); DELETE FROM t WHERE a = 'x'",
    );
    tables[0].rows.get(1).delete();
    other.exec('VACUUM');
    const error = await adapter.update(set).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ConcurrencyError);
    adapter.resolve(error.conflicts[0], 'mine');
    await adapter.update(set);
    expect(ask('SELECT a FROM t')).toEqual(['y']);
  });

  test.each(['1', '2.5', "x'00ff'"])('is found where an untyped key holds %s among texts', async (key) => {
    const { set, adapter, ask, tables } = await filled(
      `CREATE TABLE t (k PRIMARY KEY, n); INSERT INTO t VALUES (${key}, 1), ('a', 2)`,
    );
    const [row] = tables[0].select('n = 1');
    row.set('n', 3);
    await adapter.update(set);
    expect(ask(`SELECT n FROM t WHERE k = ${key}`)).toEqual(['3']);
    row.delete();
    await adapter.update(set);
    expect(ask('SELECT k FROM t')).toEqual(['a']);
  });

  test('counts as deleted where that is sure', async () => {
    const { set, adapter, other, tables } = await filled(
      "CREATE TABLE t (k TEXT PRIMARY KEY); INSERT INTO t VALUES ('a')",
    );
    tables[0].rows.get(0).delete();
    other.exec('DELETE FROM t');
    expect(await adapter.update(set)).toBe(1);
  });

  test.each([
    [
      'a trigger passes over',
      "CREATE TRIGGER keep BEFORE DELETE ON t BEGIN SELECT RAISE(IGNORE); END; INSERT INTO t VALUES ('a')",
    ],
    ['has a key that is not UTF-8', "INSERT INTO t VALUES (CAST(x'4dfc' AS TEXT))"],
  ])('is not said to be deleted if it %s', async (_, sql) => {
    const { set, adapter, tables } = await filled(`CREATE TABLE t (k TEXT PRIMARY KEY); ${sql}`);
    tables[0].rows.get(0).delete();
    await expect(adapter.update(set)).rejects.toThrow(/Nothing was written/);
  });
});

describe("rows that stand in each other's way", () => {
  const PLACES = `CREATE TABLE t (id INTEGER PRIMARY KEY, place INTEGER NOT NULL CHECK (place > 0)); CREATE TABLE seen (place);
    INSERT INTO t VALUES (1, 1), (2, 2); CREATE TRIGGER note AFTER UPDATE ON t BEGIN INSERT INTO seen VALUES (new.place); END;`;

  test.each(['place', 'abs(place)'])('are shifted and swapped under a unique index on %s', async (indexed) => {
    const { set, adapter, ask, tables } = await filled(`${PLACES} CREATE UNIQUE INDEX one ON t (${indexed})`, ['t']);
    const [first, second] = tables[0].rows;
    second.set('place', 3);
    first.set('place', 2);
    await adapter.update(set);
    expect(ask('SELECT place FROM seen')).toEqual(['3', '2']);
    first.set('place', 9);
    second.set('place', 2);
    first.set('place', 3);
    await adapter.update(set);
    expect(ask('SELECT place FROM t ORDER BY id')).toEqual(['3', '2']);
  });

  test('may be their own parent, or each the parent of the other', async () => {
    const { set, adapter, ask, tables } = await filled(
      'CREATE TABLE t (id INTEGER PRIMARY KEY, boss INTEGER REFERENCES t DEFERRABLE INITIALLY DEFERRED)',
    );
    const [own, first, second] = [1, 2, 3].map(() => tables[0].rows.add({}));
    own.set('boss', own.get('id'));
    first.set('boss', second.get('id'));
    second.set('boss', first.get('id'));
    await adapter.update(set);
    const rows = ask('SELECT * FROM t');
    expect(rows).toEqual(['1|1', '2|3', '3|2']);
    expect(Array.from(tables[0].rows, (row) => row.itemArray.join('|')).sort()).toEqual(rows);
  });

  test('still name the row that really breaks a foreign key', async () => {
    const { set, adapter, tables } = await filled(undefined, ['Books']);
    tables[0].rows.get(1).set('AuthorId', 77);
    await expect(adapter.update(set)).rejects.toThrow(/Books row .*Moors.*FOREIGN KEY/);
  });
});

describe('a value', () => {
  test.each([
    ['STRING', "'a'", '007', /turn the text '007' into the number 7/],
    ['NUMERIC', "'a'", '1e3', /into the number 1000/],
  ])('that a column declared %s would change is refused', async (declared, sample, text, reason) => {
    const { set, adapter, tables } = await filled(`CREATE TABLE t (v ${declared}); INSERT INTO t VALUES (${sample})`);
    tables[0].rows.get(0).set('v', text);
    await expect(adapter.update(set)).rejects.toThrow(reason);
  });

  test.each([
    ['2024-01-01T10:00:00.000Z', '2024-03-03T10:00:00.000Z'],
    ['2024-01-01 10:00:00.000000+00:00', '2024-03-03 10:00:00.000000+00:00'],
    ['2024-01-01 10:00', '2024-03-03 10:00'],
  ])('among dates like %s is spelt like them', async (sample, expected) => {
    const { set, adapter, ask, tables } = await filled(
      `CREATE TABLE t (d DATETIME); INSERT INTO t VALUES ('${sample}')`,
    );
    tables[0].rows.add({ d: DateTime.parse('2024-03-03T10:00:00') });
    await adapter.update(set);
    expect(ask('SELECT d FROM t')).toEqual([sample, expected]);
  });

  test('is written past a trigger that has "text" in double quotes, though a query may not', async () => {
    const { set, adapter, ask, tables } = await filled(
      'CREATE TABLE t (n); CREATE TABLE log (what); CREATE TRIGGER note AFTER INSERT ON t BEGIN INSERT INTO log VALUES ("added"); END',
    );
    tables[0].rows.add({ n: 'a' });
    await adapter.update(set);
    expect(ask('SELECT what FROM log')).toEqual(['added']);
    await expect(adapter.fillQuery(set, 'Q', 'SELECT "misspelt" FROM t')).rejects.toThrow(/no such column/);
  });
});

describe('text is compared as the database does', () => {
  test('by its checks', async () => {
    const { set, tables } = await filled(
      "CREATE TABLE t (t TEXT CHECK (length(t) <= 2), u TEXT CHECK (u <> '')); INSERT INTO t VALUES ('😀😀', ' ')",
    );
    expect(set.enforceConstraints).toBe(true);
    expect(set.getViolations()).toEqual([]);
    for (const values of [{ t: 'abc' }, { u: '' }])
      expect(() => tables[0].rows.add(values)).toThrow(/database requires/);
  });

  test("by its keys, where 'a' is not 'a '", async () => {
    const { set, adapter, ask, tables, notes } =
      await filled(`CREATE TABLE p (k TEXT PRIMARY KEY, n); CREATE TABLE c (k TEXT REFERENCES p);
      INSERT INTO p VALUES ('a', 1), ('a ', 2); INSERT INTO c VALUES ('a ')`);
    expect(set.enforceConstraints).toBe(true);
    expect(set.getViolations()).toEqual([]);
    expect(notes[0]).toEqual(expect.stringContaining('left to the database'));
    tables[0].rows.get(1).set('n', 5);
    await adapter.update(set);
    await adapter.refresh(set);
    expect(ask('SELECT * FROM p')).toEqual(['a|1', 'a |5']);
    expect(cellsOf(tables[0], 'n')).toEqual(['1', '5']);
  });

  test.each([
    ['AB', 1],
    ['ab ', 1],
    ['AB ', 0],
  ])("by an export, in which %j is the child of 'ab'", async (child, keys) => {
    const { folder } = await filled();
    const set = new DataSet();
    const [parents, children] = ['p', 'c'].map((name) => set.tables.add(name));
    set.relations.add('r', parents.columns.add('k'), children.columns.add('k'));
    parents.rows.add(['ab']);
    children.rows.add([child]);
    exportSqlite(set, path.join(folder, 'new.db'));
    const written = new Connection(path.join(folder, 'new.db'), { timeout: 0 });
    expect(written.all('PRAGMA foreign_key_check')).toEqual([]);
    expect(written.all('PRAGMA foreign_key_list(c)').length).toEqual(keys);
    written.close();
  });
});

test.runIf(process.platform === 'linux')('an export closes its file', async () => {
  const file = path.join((await filled()).folder, 'new.db');
  exportSqlite(shop().set, file);
  const links = fs.readdirSync('/proc/self/fd').map((name) => `/proc/self/fd/${name}`);
  expect(links.filter((link) => fs.existsSync(link) && fs.readlinkSync(link) === file)).toEqual([]);
});
