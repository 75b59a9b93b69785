import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { joinBytes, readXlsx, writeCsv, writeXlsx } from '../../../shared';
import { cellsOf, textOf, typesOf } from '../../../shared/testing/sets';
import { opener } from '../../testing/opening';
import { FIXTURES, HAS_PUBLIC, PUBLIC } from '../../testing/reference';

const open = opener('inputs');

test('codes stay text', async () => {
  const { table, cells } = await open('codes.csv');
  expect(Object.values(typesOf(table))).toEqual([...Array(7).fill('String'), 'Decimal']);
  expect(table.rows.get(0).itemArray.slice(0, 7)).toEqual([
    '01234',
    '001100',
    '12E3',
    '4000123412341234567890',
    'SEPT2',
    'NA',
    '+4930123',
  ]);
  expect(cells('Amount')).toEqual(['1.50', '20.00']);
});

test('null differs from empty text', async () => {
  expect((await open('null-or-empty.csv')).cells('Note')).toEqual([null, '', 'text']);
});

test('title lines are passed over, and brackets stripped only when asked', async () => {
  const { table, cells } = await open('title-and-brackets.csv');
  expect(typesOf(table)).toEqual({ Name: 'String', Checked: 'DateTime', Count: 'Int32', Price: 'Decimal' });
  expect(cells('Name')[1]).toBe('[Nut]');
  expect(cells('Checked')[1]).toBe(null);
  expect(cells('Count')).toEqual(['123', '2', null]);
  expect((await open('title-and-brackets.csv', { stripBrackets: true })).cells('Name')[1]).toBe('Nut');
});

test("German Excel's spellings are read", async () => {
  const { cells } = await open('german-excel.csv');
  expect(cells('Größe')).toEqual(['2', '10']);
  expect(cells('Preis')).toEqual(['1234.50', '0.99']);
  expect(cells('Datum')).toEqual(['2024-01-31T00:00:00', '2024-02-01T00:00:00']);
});

test('dates that could be read two ways stay text', async () => {
  const { cells, said } = await open('ambiguous-dates.csv');
  expect(cells('Due')[0]).toBe('01/02/2024');
  expect(said).toEqual(expect.stringContaining('Due'));
});

test('ragged lines are kept, marked and reported', async () => {
  const { table, said } = await open('ragged.csv');
  expect(Array.from(table.rows, (row) => row.hasErrors)).toEqual([false, true, true, false]);
  expect(table.rows.get(1).itemArray).toContain('York');
  expect(said).toMatch(/3[^]*4/);
});

test('the last row counts for the type', async () => {
  const { table } = await open('late-text.csv');
  expect(table.rows.count).toBe(5000);
  expect(typesOf(table).Size).toBe('String');
});

test('repeated and empty headers get names of their own', async () => {
  const { table } = await open('headers.csv');
  expect(new Set(Array.from(table.columns, ({ name }) => name)).size).toBe(6);
  expect(table.rows.get(0).itemArray).toEqual([1, 'a', 'b', 'c', 'd', 'e']);
});

test('text that looks like a formula is exported as text', async () => {
  const { dataSet, table, cells } = await open('formulas.csv');
  expect(textOf(writeCsv(table))).toContain("1,'=1+1,-5");
  expect(textOf(writeCsv(table, { guardFormulas: false }))).toContain('1,=1+1,-5');
  expect(cellsOf((await readXlsx(joinBytes(writeXlsx(dataSet)))).dataSet.tables.get(0), 'Text')).toEqual(cells('Text'));
});

test.each(fs.readdirSync(path.join(FIXTURES, 'inputs')).filter((name) => name.endsWith('.csv')))(
  '%s is saved as it was',
  async (name) => {
    expect((await open(name)).saved().toString('latin1')).toBe(
      fs.readFileSync(path.join(FIXTURES, 'inputs', name), 'latin1'),
    );
  },
);

test.each(['diffgram-alone.xml', 'soap-reply.xml'])('%s has its pending changes', async (name) => {
  const { table } = await open(name);
  expect([table.name, ...Array.from(table.rows, (row) => row.rowState)]).toEqual([
    'Part',
    'Modified',
    'Deleted',
    'Added',
  ]);
  expect(table.rows.get(0).get('Name', 'Original')).toBe('Bolt');
});

test('rows that share a key are both there', async () => {
  const { table } = await open('duplicate-key.xml');
  expect(Array.from(table.rows, (row) => row.getViolations().length)).toEqual([1, 1]);
});

test('a type that is not known is kept as text, under its name', async () => {
  const { cells, said, saved } = await open('unknown-type.xml');
  expect(cells('Shape')).toEqual(['round']);
  expect(said).toEqual(expect.stringContaining('Example.Shape'));
  expect(saved().toString()).toContain('msdata:DataType="Example.Shape, Example"');
});

test('times are shown and saved as written', async () => {
  const { cells, saved } = await open('offset.xml');
  expect(cells('Made')).toEqual(['2020-01-01T00:00:00+09:00', '2021-03-14T02:30:00']);
  expect(saved().toString()).toMatch(/>2020-01-01T00:00:00\+09:00<[^]*>2021-03-14T02:30:00</);
});

test('a declared code page is followed', async () => {
  expect((await open('latin1.xml')).cells('Name')).toEqual(['Türgriff', 'Écrou']);
});

test('a file that is cut short is refused with its line', async () => {
  await expect(open('cut-short.xml')).rejects.toThrow(/line 3/i);
});

const PUBLIC_CSV = HAS_PUBLIC
  ? fs
      .readFileSync(path.join(PUBLIC, 'sources.tsv'), 'utf8')
      .split('\n')
      .map((line) => line.split('\t'))
      .filter(([file]) => file.startsWith('csv/'))
  : [];

test.skipIf(!HAS_PUBLIC)(
  'the public CSV files have their header line, rows and columns, and are saved as they were',
  async () => {
    expect(PUBLIC_CSV.length).toBeGreaterThan(0);
    for (const [name, ...facts] of PUBLIC_CSV) {
      const [startLine, rows, columns] = facts.slice(-3).map(Number);
      const file = path.join(PUBLIC, name);
      const { table, saved, form } = await open(file);
      const told = await open(file, { startLine, header: true });
      // The list counts a total as a row.
      expect(name).toEqual(name);
      expect(table.rows.count + (form.csv.total ? 1 : 0)).toEqual(rows);
      expect(table.columns.count).toEqual(columns);
      expect(typesOf(table)).toEqual(typesOf(told.table));
      expect(saved().equals(fs.readFileSync(file)), name).toBe(true);
    }
  },
);
