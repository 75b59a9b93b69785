import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { joinBytes, readXlsx, writeCsv, writeXlsx } from '../../../shared';
import { cellsOf, textOf, typesOf } from '../../../shared/testing/sets';
import { workspace } from '../../testing/cli';
import { opener } from '../../testing/opening';
import { FIXTURES } from '../../testing/reference';

const open = opener('reading');
const bytesOf = (name) => fs.readFileSync(path.join(FIXTURES, 'reading', name));
const openText = (name, content, options) => open(workspace({ [name]: content }).at(name), options);

/** Some columns of each file, as `Type: values`, and what must be said. */
const READINGS = [
  ['semicolon-multiline-commas.csv', { Id: 'Int32: 1 2 3', Name: 'String: Firm 1 Firm 2 Firm 3' }],
  ['stray-commas.csv', { Level: 'Decimal: 2.6 2 2.2 2.3', Temp: 'Decimal: 0.75 0.72 0.78 0.79' }],
  ['semicolon-decimal-comma-no-header.csv', { Column1: 'Decimal: 1.5 3.5 5.5', Column2: 'Decimal: 2.5 4.5 6.5' }],
  ['backslash-quotes.csv', { text: 'String: say "hi", ok plain a "b"' }],
  ['single-quotes.csv', { name: 'String: Doe, Jo Roe, Al' }],
  ['comment-taken-as-header.csv', { t: `Int32: ${Array.from({ length: 20 }, (_, at) => at + 1).join(' ')}` }],
  ['two-line-header.csv', { 'Ships Count': 'Int32: 410 455 470 502' }, /take 2 lines[^]*below the table/],
  [
    'merged-header.xlsx',
    { Region: 'String: North South East', 'Sales Q2': 'Int32: 2 6 10', 'Costs Q1': 'Int32: 3 7 11' },
  ],
  ['units-row.csv', { Weight: 'Decimal: 1.5 0.4 2.0', Price: 'Decimal: 20.00 3.10 9.95' }, /units/],
  ['dates-as-header.csv', { '2024-02-29': 'Int32: 11 6' }],
  ['total-row.csv', { Amount: 'Decimal: 7.50 2.50' }, /Line 4 is a total/],
  ['ctrl-z-at-end.csv', { b: 'Int32: 2 4' }],
  ['merged-down.xlsx', { Region: 'String: North North North South South' }, /merged/],
  ['hidden-sheet.xlsx', {}, /hides 1 row and column B[^]*hides this sheet/],
  ['far-cell.xlsx', { a: 'Int32: 1', b: 'Int32: 2' }, /XFD1048576/],
  [
    'currency-percent-plus.csv',
    {
      usd: 'Decimal: 1200.50 3.00',
      neg: 'Decimal: -5.00 7.25',
      eur: 'Decimal: 12.50 3.00',
      pct: 'Decimal: 0.125 0.07',
      plus: 'Decimal: 5.00 -3.00',
      indian: 'Decimal: 123456.00 12000.00',
    },
  ],
  [
    'accounting.csv',
    { Amount: 'Decimal: -7.50 -2.50 -100.00 1200.00', Balance: 'Decimal: 92.50 90.00 -10.00 1190.00' },
  ],
  ['equals-quoted-codes.csv', { acct: 'String: 00123 00456' }],
  [
    'times-of-day.csv',
    { t12: 'TimeSpan: PT13H5M PT10M', t24: 'TimeSpan: PT6H15M PT22H45M', dur: 'TimeSpan: P1DT12H10M PT1H2M3S' },
  ],
  [
    'utc-suffix-and-compact-dates.csv',
    { utc: 'DateTime: 2023-05-01T10:11:12Z 2023-05-02T10:11:12Z', compact: 'Int32: 20230501 20230502' },
  ],
  [
    'times-and-durations.xlsx',
    {
      dur: 'TimeSpan: P1DT12H PT6H',
      ampm: 'TimeSpan: PT18H PT6H',
      dt_mmss: 'DateTime: 2013-12-01T00:51:12 2013-12-01T12:00:00',
    },
  ],
  [
    'times.xlsx',
    {
      Builtin32: 'TimeSpan: PT12H PT12H',
      Minutes: 'TimeSpan: PT1H30M PT1H30M',
      Thai81: 'DateTime: 2023-03-15T00:00:00 2023-03-15T00:00:00',
    },
  ],
  ['zero-padded-with-dashes.xlsx', { ssn: 'String: 001-23-4567 123-45-6789 987-65-4321' }],
  ['error-cells.xlsx', { ratio: 'Decimal: 2.5  4.5' }, /#DIV\/0!/],
  ['windows-1250-hungarian.csv', { Város: 'String: Győr Hódmezővásárhely Gödöllő' }],
  ['json-number-and-text.json', { zip: 'String: 10115 01067 SW1A' }],
  ['json-array-of-arrays.json', { name: 'String: a b', n: 'Int32: 1 2' }],
  ['json-keyed-by-id.json', { id: 'String: u1 u2', n: 'Int32: 1 2' }],
  ['jsonl-cut-last-line.ndjson', { a: 'Int32: 1 2' }, /Line 4 is cut short/],
  ['html-table.xls', { Name: 'String: Tea Jam', Qty: 'Int32: 1 2' }],
  ['spreadsheet-2003.xls', { Name: 'String: Tea', Qty: 'Int32: 1' }],
  ['sqltypes-schema.xml', { price: 'Decimal: 2.5000', ok: 'Boolean: true', big: 'Int64: 5' }],
  ['ns.xml', { id: 'Int32: 1' }],
  ['empty-typed-element.xml', { id: 'Int32: 1 ' }, /marked: 2 cells/],
];

test.each(READINGS)('%s', async (name, columns, words = /^/) => {
  const { table, cells, said, saved } = await open(name);
  const found = Object.keys(columns).map((column) => [column, `${typesOf(table)[column]}: ${cells(column).join(' ')}`]);
  expect(Object.fromEntries(found)).toEqual(columns);
  expect(said).toMatch(words);
  if (name.endsWith('.csv')) expect(saved().toString('latin1')).toBe(bytesOf(name).toString('latin1'));
  if (name.endsWith('.json')) expect(JSON.parse(saved())).toEqual(JSON.parse(bytesOf(name)));
});

test.each([
  ['currency-percent-plus.csv', 'usd', '-9876.5', '-$9,876.50'],
  ['currency-percent-plus.csv', 'pct', '0.3', ',30%,'],
  ['equals-quoted-codes.csv', 'acct', '00999', '="00999"'],
  ['backslash-quotes.csv', 'text', 'a "\\', String.raw`"a \"\\"`],
  ['single-quotes.csv', 'name', "O'Neil, P", "'O''Neil, P'"],
  ['times-of-day.csv', 't12', 'PT15H30M', '3:30 PM'],
])('an edit of %s in %s changes one line, in the spelling of the rest', async (name, column, value, spelt) => {
  const { table, saved } = await open(name);
  table.rows.get(0).set(column, table.columns.get(column).valueType.parse(value));
  const before = bytesOf(name).toString('latin1').split('\n');
  expect(
    saved()
      .toString('latin1')
      .split('\n')
      .filter((line, at) => line !== before[at]),
  ).toHaveLength(1);
  expect(String(saved())).toContain(spelt);
});

test('a few rare Korean syllables are shown as a guess, and are right once the encoding is given', async () => {
  const guessed = await open('cp949.csv');
  expect(guessed.said).toContain('which is a guess');
  expect(guessed.saved()).toEqual(bytesOf('cp949.csv'));
  const given = await open('cp949.csv', { encoding: 'cp949' });
  expect(given.cells('이름').join(' ')).toBe('김똠방 커피샾 서울특별시 강남구 햏자');
  expect(given.saved()).toEqual(bytesOf('cp949.csv'));
});

describe('the lines around a table', () => {
  test('units are captions, and stay when a column is renamed', async () => {
    const { table, saved } = await open('units-row.csv');
    expect(table.columns.items.map(({ caption }) => caption)).toEqual(['Item', 'Weight (kg)', 'Price (EUR)']);
    table.columns.get('Weight').name = 'Mass';
    expect(String(saved())).toMatch(/^Item,Mass,Price\r?\n,kg,EUR\r?\nTea/);
  });

  test.each([
    ['units-row.csv', { unitsRow: false }, 4],
    ['total-row.csv', { totalRow: false }, 3],
    ['total-row.csv', { detectTypes: false }, 2],
    ['merged-header.xlsx', { headerRows: 1 }, 4],
  ])('%s can be overruled with %o', async (name, options, rows) => {
    expect((await open(name, options)).table.rows.count).toBe(rows);
  });

  test.each([
    ['a stale total under a column of numbers', 'No,Sales\n1,5\n2,4\nTotal,7\n', 2],
    ['a stale total that lacks what all rows have', 'Firm,Town,Sales\nShell,Ely,5\nBP,Rye,4\nTotal,,7\n', 2],
    ['a firm named Total that lacks what others do', 'Firm,Town,Sales\nShell,Ely,5\nBP,,4\nTotal,,7\n', 3],
    ['a row named Total that is no sum', 'Firm,Sales\nShell,5\nBP,4\nTotal,7\n', 3],
    ['a first row with a word in it', 'Name,Age\nAl,unknown\nBo,5\nCy,6\n', 3],
    ['a first row of text that looks like units', 'Item,Size\nTea,L\nJam,5\nOil,6\n', 3],
  ])('%s stays a row', async (_, text, rows) => {
    expect((await openText('a.csv', text)).table.rows.count).toBe(rows);
  });

  test('a total that no longer adds up is added up again by a save', async () => {
    const { table, plan } = await open('total-row.csv');
    expect(plan().notes).toEqual([]);
    table.rows.get(0).set('Amount', 8);
    expect(plan()).toMatchObject({ cautions: [], notes: [expect.stringMatching(/added up again.*10\.5/)] });
  });

  test('a total is found at the end of a long file', async () => {
    const { table } = await openText('a.csv', `Id,Name,Amount\n${'1,a,0.10\n'.repeat(5000)}Total,all,500.00\n`);
    expect(table.rows.count).toBe(5000);
    expect(typesOf(table).Id).toBe('Int32');
  });
});

test('a few misfits are named, and marked once the type is asked for', async () => {
  const text = 'Id,Amount\n1,$5.00\n2,pending\n3,$7.50\n4,($1.00)\n';
  expect((await openText('a.csv', text)).said).toContain("1 value among its numbers: 'pending' in row 2");
  const { table, cells } = await openText('a.csv', text, { columns: { Amount: { type: 'Decimal' } } });
  expect(cells('Amount')).toEqual(['5.00', null, '7.50', '-1.00']);
  expect(table.getErrors().length).toBe(1);
});

test('formats go to a workbook and come back, and a new CSV keeps the spelling', async () => {
  const { dataSet, table } = await open('currency-percent-plus.csv');
  const back = (await readXlsx(joinBytes(writeXlsx(dataSet)))).dataSet.tables.get(0);
  const formats = ['usd', 'pct'].map((name) => back.columns.get(name).extendedProperties.get('Rowhouse_Format'));
  expect(formats).toEqual(['"$"#,##0.00', '0.0%']);
  expect(cellsOf(back, 'pct')).toEqual(['0.125', '0.07']);
  expect(textOf(writeCsv(table))).toContain('"$1,200.50"');
});

test('strings of JSON get a type only if they are written back the same', async () => {
  const text =
    '{"a":"$5.00","b":"2024-01-31","c":"123","d":"1:05 PM","e":"$5"}\n{"a":"$6.50","b":null,"c":"4","d":"2:00 AM","e":"$6.5 "}\n';
  const { table, saved } = await openText('a.jsonl', text);
  expect(Object.values(typesOf(table))).toEqual(['Decimal', 'DateTime', 'String', 'TimeSpan', 'String']);
  expect(String(saved())).toEqual(text);
  expect(new Set(Object.values(typesOf((await openText('a.jsonl', text, { detectTypes: false })).table)))).toEqual(
    new Set(['String']),
  );
});

test.each([
  ['a.csv', '%PDF-1.4\n', /PDF.*Copy its table/],
  ['a.xls', Buffer.from([0xd0, 0xcf, 0x11, 0xe0, 1, 2]), /old \.xls.*Save it/],
  ['a.csv', Buffer.from([0x1f, 0x8b, 8, 0]), /compressed.*Unpack/],
  ['a.html', '<html><body><p>Hello</p></body></html>', /no table/],
])('%s of another format is named for what it is', async (name, content, words) => {
  await expect(openText(name, content)).rejects.toThrow(words);
});

describe('XML', () => {
  test('the prefix of an attribute is written back, and declared once', async () => {
    expect(String((await open('attribute-prefix.xml')).saved())).toContain(
      '<Entry q:level="3" xmlns:q="urn:example:q"',
    );
    const { saved } = await openText('a.xml', '<L xmlns:q="u"><E q:a="1" q:b="2"/><E q:b="3"/></L>');
    expect((await openText('b.xml', saved())).cells('b')).toEqual(['2', '3']);
  });

  test.each(['../ns_app1.xsd', 'sub/ns_app1.xsd'])('a schema is not imported from %s', async (location) => {
    const schema = String(bytesOf('ns.xsd')).replace('ns_app1.xsd', location);
    const other = bytesOf('ns_app1.xsd');
    const { at } = workspace({
      'a/ns.xml': bytesOf('ns.xml'),
      'a/ns.xsd': schema,
      'ns_app1.xsd': other,
      'a/sub/ns_app1.xsd': other,
    });
    await expect(open(at('a/ns.xml'))).rejects.toThrow(/its own folder/);
  });

  test.each([
    ['key-on-absent-table.xml', ['Bird']],
    ['key-on-table-element.xml', ['Team', 'Player']],
    ['dataset-named-type.xsd', []],
  ])('%s has the tables that .NET gives it, and no keys', async (name, names) => {
    const tables = (await open(name)).dataSet.tables.items;
    expect(tables.map((table) => table.name)).toEqual(names);
    expect(tables.flatMap(({ constraints }) => constraints.items)).toEqual([]);
  });
});

test("a column's name keeps telephone numbers, ratios and doubtful durations as text", async () => {
  const { table, said } = await openText(
    'a.csv',
    'Id,Phone,Ratio,Length,Start\n1,12 345,16:10,3:45,3:45\n2,412 345,4:30,10:01,10:01\n',
  );
  expect(Object.values(typesOf(table))).toEqual(['Int32', 'String', 'String', 'String', 'TimeSpan']);
  expect(said).toEqual(expect.stringMatching(/'Length'.*minutes and seconds/));
});

test('in a page, a footnote or hidden text is no part of a number', async () => {
  const rows = '<tr><td>120<sup>1</sup><td><span style="display: none">7003</span>400<tr><td>5<td>6';
  const { cells } = await openText('a.html', `<table><tr><th>A<th>B${rows}</table>`);
  expect(cells('A')).toEqual(['120¹', '5']);
  expect(cells('B')).toEqual(['400', '6']);
});
