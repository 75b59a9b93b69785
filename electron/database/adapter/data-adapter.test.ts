import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { ConcurrencyError, DataAdapter, exportSqlite, openSqlite, UpdateError } from '..';
import { DataSet, readJson, writeJson } from '../../../shared';
import { cellsOf, shop, textOf, typesOf } from '../../../shared/testing/sets';
import { filled } from '../testing/databases';

describe('fill', () => {
  test('brings types, keys, defaults, relations and the checks that it can say', async () => {
    const {
      set,
      tables: [authors, books],
      notes,
    } = await filled();
    expect(typesOf(books)).toEqual({
      Id: 'Int64',
      AuthorId: 'Int64',
      Title: 'String',
      Price: 'Decimal',
      Added: 'DateTime',
    });
    expect(cellsOf(books, 'Price')).toEqual(['9.50', '12.00']);
    expect(authors.columns.get('Name')).toMatchObject({ unique: true, allowNull: false });
    expect(authors.rows.add({ Name: 'Cy' }).itemArray).toEqual([-1n, 'Cy', 'York']);
    expect(set.relations.get(0).childKeyConstraint.deleteRule).toBe('Cascade');
    expect(() => books.rows.get(0).set('Price', 101)).toThrow('Price BETWEEN 0 AND 100');
    books.rows.get(0).set('Price', null);
    expect(notes).toEqual(["CHECK (Title NOT LIKE '%!%') of Books is left to the database."]);
  });

  test('keeps and marks a value that does not fit, and never rewrites an untouched one', async () => {
    const {
      set,
      adapter,
      ask,
      tables: [table],
    } = await filled(`
      CREATE TABLE "odd ""one" (Size INTEGER, Big INTEGER, Day DATE, Note TEXT);
      INSERT INTO "odd ""one" VALUES (1, 9223372036854775807, '2024-01-31T00:00:00.000', 'a' || char(0) || 'b'), ('large', 2, NULL, 'c');`);
    expect(cellsOf(table, 'Size')).toEqual(['1', 'large']);
    expect(cellsOf(table, 'Big')[0]).toBe('9223372036854775807');
    expect(table.rows.get(1).getColumnError('Size')).toContain('INTEGER');
    table.rows.get(0).set('Big', 9223372036854775806n);
    table.rows.get(1).set('Note', "'); DROP TABLE x; --");
    await adapter.update(set);
    expect(ask('SELECT typeof(Size), Big, Day, hex(Note) FROM "odd ""one" LIMIT 1')).toEqual([
      'integer|9223372036854775806|2024-01-31T00:00:00.000|610062',
    ]);
    expect(ask('SELECT Size, Note FROM "odd ""one" WHERE Big = 2')).toEqual(["large|'); DROP TABLE x; --"]);
  });

  test('takes a SELECT with parameters, and nothing that writes', async () => {
    const { set, adapter, ask } = await filled();
    const table = await adapter.fillQuery(
      set,
      'Dear',
      'SELECT Title, Price * 2 AS Twice FROM Books WHERE Price > :least',
      { ':least': 10n },
    );
    expect(table.rows.get(0).itemArray).toEqual(['Moors', 24n]);
    expect(() => table.rows.get(0).set('Title', 'x')).toThrow(/read-only/);
    for (const sql of ['DELETE FROM Books', 'WITH x AS (SELECT 1) DELETE FROM Books RETURNING Id'])
      await expect(adapter.fillQuery(set, 'Bad', sql)).rejects.toThrow(/SELECT|readonly/);
    expect(ask('SELECT count(*) FROM Books')).toEqual(['2']);
  });

  test('can bring the schema alone', async () => {
    const { adapter } = await filled();
    const set = new DataSet();
    await adapter.fillSchema(set);
    expect(set.relations.count).toBe(1);
    expect(set.tables.get('Books').rows.count).toBe(0);
  });
});

describe('update', () => {
  test('writes parents before children, and hands generated keys on', async () => {
    const {
      set,
      adapter,
      ask,
      tables: [authors, books],
    } = await filled();
    const book = books.rows.add({ AuthorId: authors.rows.add({ Name: 'Cy' }).get('Id'), Title: 'Fens' });
    books.rows.get(0).set('AuthorId', -1);
    authors.rows.get(0).delete();
    expect(await adapter.update(set)).toBe(4);
    expect(ask('SELECT Name, Title FROM Books JOIN Authors a ON a.Id = AuthorId ORDER BY Books.Id')).toEqual([
      'Cy|Tides',
      'Bob|Moors',
      'Cy|Fens',
    ]);
    expect(book.get('Id')).toEqual(3n);
    expect(book.get('AuthorId')).toEqual(3n);
    expect(book.isNull('Added')).toBe(false);
    expect(set.hasChanges()).toBe(false);
    expect(set.enforceConstraints).toBe(true);
  });

  test("copes with a table's own children, and with a key that the database cascades", async () => {
    const {
      set,
      adapter,
      ask,
      tables: [staff, tasks],
    } = await filled(`
      CREATE TABLE Staff (Id INTEGER PRIMARY KEY, Boss INTEGER REFERENCES Staff);
      CREATE TABLE Tasks (Owner INTEGER REFERENCES Staff ON UPDATE CASCADE, No INTEGER, Done BOOLEAN, PRIMARY KEY (Owner, No));
      INSERT INTO Staff VALUES (1, NULL); INSERT INTO Tasks VALUES (1, 1, 0);`);
    const junior = staff.rows.add({});
    junior.set('Boss', staff.rows.add({}).get('Id'));
    tasks.rows.add([junior.get('Id'), 1, false]);
    staff.rows.get(0).set('Id', 10);
    tasks.rows.get(0).set('Done', true);
    await adapter.update(set);
    expect(ask('SELECT * FROM Staff')).toEqual(['10|', '11|', '12|11']);
    expect(ask('SELECT * FROM Tasks ORDER BY Owner')).toEqual(['10|1|1', '12|1|0']);
    expect(cellsOf(tasks, 'Owner')).toEqual(['10', '12']);
  });

  test('follows mappings and renames, also after a day as JSON, and lists what it cannot write', async () => {
    const { set, adapter, ask } = await filled(undefined, [
      { source: 'Authors', name: 'Writers', columns: { Name: 'Surname' } },
    ]);
    const writers = set.tables.get('Writers');
    writers.rows.get(0).set('Surname', 'Ash');
    writers.columns.get('Town').name = 'City';
    writers.columns.add('Age', 'Int32');
    const { dataSet: later } = await readJson(textOf(writeJson(set)));
    const { statements, localEdits } = await adapter.preview(later);
    expect(statements).toEqual([
      { sql: 'UPDATE "Authors" SET "Name" = ? WHERE "Id" IS ? RETURNING "Id"', parameters: ['Ash', 1n] },
    ]);
    expect(localEdits.join()).toMatch(/City keeps the name Town.*Age is not a column/);
    await adapter.update(later);
    expect(ask('SELECT Name FROM Authors ORDER BY Id')).toEqual(['Ash', 'Bob']);
  });

  test('leaves both sides as they were when the last row fails', async () => {
    const {
      set,
      adapter,
      ask,
      tables: [authors, books],
    } = await filled();
    authors.rows.add({ Name: 'Cy' });
    books.rows.get(0).delete();
    const last = books.rows.add({ AuthorId: -1, Title: 'Wow!' });
    const before = textOf(writeJson(set));
    await expect(adapter.update(set)).rejects.toThrow(UpdateError);
    expect(last.rowError).toContain('CHECK constraint failed');
    last.clearErrors();
    expect(textOf(writeJson(set))).toEqual(before);
    expect(ask('SELECT count(*) FROM Authors UNION ALL SELECT count(*) FROM Books')).toEqual(['2', '2']);
  });

  test("a write clears the mark of an earlier refusal, also in a saved file, and keeps the user's own errors", async () => {
    const { set, adapter, tables } = await filled();
    tables[1].rows.get(0).set('Title', 'Wow!');
    tables[1].rows.get(1).set('Title', 'Fine');
    tables[1].rows.get(1).rowError = 'Check this';
    await expect(adapter.update(set)).rejects.toThrow(UpdateError);
    const { dataSet: later } = await readJson(textOf(writeJson(set)));
    const [refused, noted] = later.tables.get('Books').rows;
    expect(refused.rowError).toContain('The database refused this row');
    refused.set('Title', 'Wow');
    expect(await adapter.update(later)).toBe(2);
    expect(refused.rowError).toBe('');
    expect(noted.rowError).toBe('Check this');
  });

  test('refuses a number that the database would round', async () => {
    const { set, adapter, tables } = await filled();
    tables[1].rows.get(0).set('Price', '1.00000000000000000001');
    await expect(adapter.update(set)).rejects.toThrow(/rounded/);
  });

  test('waits for a lock, says so, and works once it is gone', async () => {
    const {
      set,
      adapter,
      other,
      tables: [authors],
    } = await filled();
    authors.rows.get(0).set('Town', 'Ely');
    other.exec('BEGIN IMMEDIATE');
    await expect(adapter.update(set)).rejects.toThrow(/locked by another program/);
    other.exec('COMMIT');
    expect(await adapter.update(set)).toBe(1);
  });
});

describe('with someone else at work', () => {
  test.each([
    ['mine', ['1|Anna|Ely', '2|Bob|Rye']],
    ['theirs', ['1|Anna|Leek']],
  ])('conflicts are found, and settled as %s', async (side, rows) => {
    const {
      set,
      adapter,
      other,
      ask,
      tables: [authors],
    } = await filled(undefined, ['Authors']);
    authors.rows.get(0).set('Town', 'Ely');
    authors.rows.get(1).set('Town', 'Rye');
    other.exec("UPDATE Authors SET Name = 'Anna', Town = 'Leek' WHERE Id = 1; DELETE FROM Authors WHERE Id = 2");
    const error = await adapter.update(set).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ConcurrencyError);
    expect(error.conflicts.map(({ theirs }) => theirs && [...theirs.values()])).toEqual([[1n, 'Anna', 'Leek'], null]);
    for (const conflict of error.conflicts) adapter.resolve(conflict, side);
    await adapter.update(set);
    expect(ask('SELECT * FROM Authors')).toEqual(rows);
    expect(Array.from(authors.rows, (row) => row.itemArray.join('|'))).toEqual(rows);
  });

  test('a refresh takes their rows in, and keeps my edits and their conflict', async () => {
    const {
      set,
      adapter,
      other,
      tables: [authors, books],
    } = await filled();
    authors.rows.get(0).set('Town', 'Ely');
    other.exec(
      "UPDATE Authors SET Town = 'Leek'; INSERT INTO Authors VALUES (3, 'Cy', NULL); DELETE FROM Books WHERE Id = 1",
    );
    await adapter.refresh(set);
    expect(cellsOf(authors, 'Town')).toEqual(['Ely', 'Leek', null]);
    expect(cellsOf(books, 'Title')).toEqual(['Moors']);
    await expect(adapter.update(set)).rejects.toThrow(ConcurrencyError);
  });
});

test('an exported set has its keys and exact values', async () => {
  const { folder } = await filled();
  const { set, orders } = shop();
  const back = new DataSet();
  const values = {
    Decimal: '1234567890.1234567890123',
    UInt64: '18446744073709551615',
    Boolean: 'true',
    DateTime: '2024-02-29T01:02:03.5',
    Guid: '01234567-89ab-cdef-0123-456789abcdef',
    TimeSpan: 'PT1H',
    'Byte[]': 'AP8=',
  };
  for (const [type, text] of Object.entries(values))
    orders.rows.get(0).set(orders.columns.add(type, type), orders.columns.get(type).valueType.parse(text));
  exportSqlite(set, path.join(folder, 'new.sqlite'));
  const provider = openSqlite(path.join(folder, 'new.sqlite'));
  await new DataAdapter(provider).fill(back);
  await provider.close();
  for (const name of ['Price', ...Object.keys(values)])
    expect(cellsOf(back.tables.get('Orders'), name), name).toEqual(cellsOf(orders, name));
  expect(back.tables.get('Customers').rows.find(1).getChildRows(back.relations.get(0))).toHaveLength(2);
});

test.each(['REPLACE', 'IGNORE'])('a table with ON CONFLICT %s loses no row to a clash', async (policy) => {
  const { set, adapter, other, ask, tables } = await filled(
    `CREATE TABLE Tags (Id INTEGER PRIMARY KEY, Name TEXT NOT NULL UNIQUE ON CONFLICT ${policy}); INSERT INTO Tags VALUES (1, 'a')`,
  );
  other.exec("INSERT INTO Tags VALUES (2, 'b')");
  tables[0].rows.get(0).set('Name', 'b');
  await expect(adapter.update(set)).rejects.toThrow(/UNIQUE/);
  set.rejectChanges();
  tables[0].rows.add({ Name: 'b' });
  await expect(adapter.update(set)).rejects.toThrow(/UNIQUE/);
  expect(ask('SELECT * FROM Tags')).toEqual(['1|a', '2|b']);
});

test('a query without end can be cancelled, and leaves the database usable', async () => {
  const { set, adapter } = await filled();
  const cancelling = new DataAdapter(adapter.provider, () => {
    throw new Error('Cancelled');
  });
  const endless = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n';
  await expect(cancelling.fillQuery(set, 'Numbers', endless)).rejects.toThrow('Cancelled');
  set.tables.get(0).rows.get(0).set('Name', 'Zed');
  expect(set.tables.contains('Numbers')).toBe(false);
  expect(await adapter.update(set)).toBe(1);
});
