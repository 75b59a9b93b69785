import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { DataSet, Decimal } from '../../shared';
import { HAS_CURRENT } from '../../shared/storage/row-state';
import { EDGE_TEXTS, runs } from '../../shared/testing/edge-values';
import { VALUE_TYPES } from '../../shared/values/type-list';
import { Duck, literal } from './duck';
import { parquetColumns, readParquet, writeParquet } from './parquet';
import { SqlSession } from './sql-session';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-sql-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));
const quiet = () => undefined;

function shop(megabytes) {
  const set = new DataSet();
  const towns = set.tables.add('Towns');
  const sales = set.tables.add('Sales');
  towns.primaryKey = towns.columns.add('Code');
  sales.columns.add('Town');
  sales.columns.add('Price', 'Decimal');
  sales.columns.add('Twice', 'Decimal', 'Price * 2');
  for (const Code of ['007', 'Oslo', 'Ｒome']) towns.rows.add({ Code });
  for (const [Town, Price] of [
    ['007', '0.10'],
    ['OSLO ', '0.20'],
    ['rome', '0.3'],
  ])
    sales.rows.add([Town, Price]);
  set.relations.add('In', towns.columns.get('Code'), sales.columns.get('Town'));
  const session = new SqlSession(set, megabytes);
  onTestFinished(() => session.close());
  const ask = async (sql) => linesOf((await session.query(sql)).table);
  return { set, sales, session, ask };
}
const linesOf = (table) => table.select().map(({ itemArray }) => itemArray.join('|'));

describe('a query', () => {
  test('sums money exactly, and joins the rows that the relation does', async () => {
    const { ask } = shop();
    expect(await ask('SELECT sum(Price), sum(Twice), min(Code) FROM Sales JOIN Towns ON Code = Town')).toEqual([
      '0.60|1.20|007',
    ]);
    expect(
      await ask("SELECT Code FROM towns WHERE Code = 'OSLO' AND Code LIKE '%SL%' AND Code IN ('oslo', 'x')"),
    ).toEqual(['Oslo']);
    expect(
      await ask("SELECT upper(Code), length(Code), replace(Code, 's', 'z') FROM Towns WHERE Code LIKE 'O_lo'"),
    ).toEqual(['OSLO|4|Ozlo']);
  });

  test('copies only what it names, and again only after a change', async () => {
    const { session, sales, set, ask } = shop();
    const copies = () => [...session.opened.copies.copies.values()];
    await ask('FROM Sales');
    const [first, ...others] = copies();
    await ask('FROM Sales');
    expect(first.name).toBe('Sales');
    expect(others).toEqual([]);
    expect(copies()[0] === first).toBe(true);
    sales.rows.get(0).set('Price', 5);
    sales.rows.get(1).delete();
    expect(await ask('SELECT Twice FROM Sales')).toEqual(['10.0', '0.6']);
    sales.name = 'a.csv';
    expect(await ask('SELECT count(*) FROM "a.csv"')).toEqual(['2']);
    await expect(ask('FROM Sales')).rejects.toThrow('There is no table');
    set.tables.get('Towns').columns.add('Sold', 'Decimal', 'Sum(Child.Price)');
    await ask('FROM Towns');
    sales.rows.get(0).set('Price', 7);
    expect(await ask('SELECT max(Sold) FROM Towns')).toEqual(['7.0']);
  });

  test.each([
    ['SELECT 170141183460469231731687303715884105727 AS a', 'String', '170141183460469231731687303715884105727', 1],
    ['SELECT sum(a) FROM range(4) t(a)', 'Int64', '6', 0],
    ['SELECT 9223372036854775807::HUGEINT + 1', 'Decimal', '9223372036854775808', 0],
    ['SELECT INTERVAL 1 MONTH', 'String', '1 month', 1],
    ["SELECT DATE '1969-12-31'", 'DateTime', '1969-12-31T00:00:00', 0],
    ["SELECT 'infinity'::DATE", 'String', 'infinity', 1],
    [
      `SELECT {a: [1.10, NULL], 'b"': MAP {1: 'x'}, c: 9007199254740993}`,
      'String',
      '{"a":[1.10,null],"b\\"":{"1":"x"},"c":9007199254740993}',
      0,
    ],
  ])('%s', async (sql, type, text, noteCount) => {
    const { table, notes } = await shop().session.query(sql);
    expect(table.columns.get(0).dataType).toEqual(type);
    expect(linesOf(table)).toEqual([text]);
    expect(notes.length).toEqual(noteCount);
  });

  test('says where its fault is', async () => {
    const error = await shop()
      .ask("SELECT 'é',\n  Prize FROM Sales")
      .catch((thrown) => thrown);
    expect(error.position).toBe(14);
    expect(error.message).toEqual(expect.stringMatching(/^Line 2, column 3: .*Prize.*Price/s));
  });

  test('only reads, and only the tables', async () => {
    const { ask } = shop();
    const file = path.join(folder, 'own.csv');
    fs.writeFileSync(file, 'a\n1\n');
    for (const sql of [
      ...[
        'DELETE FROM Sales',
        'DROP TABLE Sales',
        'FROM Sales; DELETE FROM Sales',
        'SET enable_external_access = true',
      ],
      ...[
        'WITH gone AS (DELETE FROM Sales RETURNING *) FROM gone',
        'FROM enable_logging()',
        'LOAD httpfs',
        'CREATE TABLE t AS SELECT 1',
      ],
      ...[
        `FROM read_csv(${literal(file)})`,
        `FROM ${literal(file)}`,
        `COPY Sales TO ${literal(file)}`,
        `ATTACH ${literal(`${file}.db`)}`,
      ],
    ])
      await expect(ask(sql), sql).rejects.toThrow(/only|one query|read-only/i);
    expect(await ask('SELECT count(*) FROM Sales')).toEqual(['3']);
    expect(fs.readFileSync(file, 'utf8')).toBe('a\n1\n');
    expect(await ask("PIVOT (SELECT 'a' k, 1 v) ON k USING sum(v)")).toEqual(['1']);
  });

  test('stops when it is cancelled or short of memory, and the next one runs', async () => {
    const { session, ask } = shop(30);
    const cancel = () => {
      throw new Error('Enough');
    };
    await expect(session.query('SELECT sum(hash(a)) FROM range(1000000000000) t(a)', cancel)).rejects.toThrow('Enough');
    await expect(ask('SELECT list(a) FROM range(100000000) t(a)')).rejects.toThrow('memory');
    expect(await ask('SELECT 1')).toEqual(['1']);
  });

  test('is cancelled while its rows arrive, and the next one runs', async () => {
    const { session, ask } = shop();
    let reports = 0;
    const cancelLater = () => {
      if (++reports > 20) throw new Error('Enough');
    };
    await expect(session.query('SELECT * FROM Sales, range(1000000000)', cancelLater)).rejects.toThrow('Enough');
    expect(await ask('SELECT count(*) FROM Sales')).toEqual(['3']);
  });

  test('names the limit on its rows, and the next one runs', async () => {
    const { ask } = shop();
    await expect(ask('SELECT true FROM range(1000000000)')).rejects.toThrow('at most 16,000,000 rows');
    expect(await ask('SELECT 1')).toEqual(['1']);
  });
});

const OTHER_TEXTS = {
  SByte: ['-128', '127'],
  UInt16: ['0', '65535'],
  Char: ['a', ' ', 'é'],
  Guid: [
    '00000000-0000-0000-0000-000000000000',
    'ffffffff-ffff-ffff-ffff-ffffffffffff',
    '80000000-0000-0000-0000-000000000001',
  ],
  'Byte[]': ['', 'AA==', '/wD/AP8A/wD/AP8A/wD/AA=='],
  Object: ['a'],
  Decimal: ['0.0000000000000000000000000001', '-79228162514264337593543950335'],
  DateTime: ['1969-12-31T23:59:59.9999999', '2020-02-29T01:02:03.1234567'],
  DateTimeOffset: ['1969-12-31T23:59:59.9999999+00:00'],
  TimeSpan: ['23:59:59.9999999'],
};

describe.each(VALUE_TYPES)('edge values of $name', (type) => {
  const isSame = (a, b) =>
    a === null || b === null
      ? a === b
      : a instanceof Decimal
        ? a.equals(b)
        : type.name === 'Object'
          ? false
          : textOf(a) === textOf(b);
  // An offset of none may be spelt either way.
  const textOf = (value) =>
    Object.is(value, -0) ? '-0' : type.format(value).replace(type.name === 'DateTimeOffset' ? /Z$/ : /$^/, '+00:00');

  test('go through SQL and Parquet unchanged, or with a warning', async () => {
    const set = new DataSet();
    const session = new SqlSession(set);
    onTestFinished(() => session.close());
    const edges = [...(EDGE_TEXTS[type.name] ?? []), ...(OTHER_TEXTS[type.name] ?? [])].map((text) => type.parse(text));
    let exact = 0;
    const check = async (values) => {
      if (set.tables.count > 0) set.tables.remove(set.tables.get(0));
      const table = set.tables.add('T');
      const column = table.columns.add('V', type.name);
      for (const V of values) table.rows.add({ V });
      const file = path.join(folder, `it's [${type.name}]*.parquet`);
      const rows = table.store.rowsIn(HAS_CURRENT);
      const columns = parquetColumns([column], rows);
      await writeParquet(file, columns, rows, quiet);
      const filed = await readParquet(file, {}, quiet);
      filed.notes.push(...columns[0].plan.notes);
      for (const { table: back, notes } of [await session.query('SELECT * FROM T'), filed]) {
        if (notes.length > 0 && !/spaces at the end/.test(notes)) continue;
        exact++;
        expect(back.columns.get(0).dataType).toBe(type.name === 'Char' ? 'String' : type.name);
        table
          .select()
          .forEach((row, at) => expect([row.get('V'), back.rows.get(at).get('V')]).toSatisfy(([a, b]) => isSame(a, b)));
      }
    };
    // Together where that is exact, and else each by itself, so that one value's warning excuses no other.
    await check(edges);
    if (exact < 2) for (const one of edges) await check([one]);
    await fc.assert(
      fc.asyncProperty(fc.array(fc.constantFrom(null, ...edges), { minLength: 1, maxLength: 4 }), check),
      runs(3),
    );
    expect(exact > 0).toBe(type.name !== 'Object');
  });
});

test('texts keep a leading byte-order mark and a NUL', async () => {
  const { ask, set } = shop();
  const texts = ['\ufeffa', 'a\0b', '\ufeffa text that is too long to be inlined'];
  const table = set.tables.add('T');
  table.columns.add('V');
  for (const V of texts) table.rows.add({ V });
  expect(await ask('FROM T')).toEqual(texts);
});

describe('Parquet', () => {
  async function made(name, select) {
    const file = path.join(folder, name);
    const duck = await Duck.open([file]);
    await duck.connection.run(`COPY (${select}) TO ${literal(file)} (FORMAT parquet)`);
    duck.close();
    return file;
  }

  test('reads only the chosen columns and rows', async () => {
    const file = await made(
      'part.parquet',
      "SELECT i AS Id, 'N' || i AS Name, DATE '2024-01-01' + i::INT AS Day, [i] AS Tags FROM range(99) t(i)",
    );
    const choice = {
      columns: { Day: { include: false }, Id: { name: 'No' } },
      where: "Day >= #2024-02-01# AND Name LIKE 'n3*' AND Name <> 'n32' AND Id < 34",
    };
    const { table, rowsInFile } = await readParquet(file, choice, quiet);
    expect(table.columns.get(0).name).toBe('No');
    expect(linesOf(table)).toEqual(['31|N31|[31]', '33|N33|[33]']);
    expect(rowsInFile).toBe(99);
  });

  test('filters as the table will, and gives an instant to a DateTime column', async () => {
    const file = await made('at.parquet', "SELECT 'Oslo  ' AS Town, TIMESTAMPTZ '2024-01-31 10:00:00+00' AS Seen");
    const { table } = await readParquet(
      file,
      { where: "Town = 'oslo'", columns: { Seen: { type: 'DateTime' } } },
      quiet,
    );
    expect(linesOf(table)).toEqual(['Oslo  |2024-01-31T10:00:00+00:00']);
  });

  test('refuses a damaged file, and one with too many rows at once', async () => {
    const file = await made('many.parquet', 'SELECT true AS a FROM range(16000001)');
    await expect(readParquet(file, {}, quiet)).rejects.toThrow('That is 16,000,001 rows');
    fs.truncateSync(file, 100);
    await expect(readParquet(file, {}, quiet)).rejects.toThrow('It cannot be read as Parquet');
  });
});
