import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { pastedCells } from '../../electron/document/clipboard/pasting';
import { DataSet, DataTable, group, readCsv, readXlsx } from '../../shared';
import { runCommand } from '../../shared/protocol/commands/command-list';
import { cellsOf } from '../../shared/testing/sets';

const tableOf = async (source, options) => (await readCsv(source, options)).dataSet.tables.get(0);

describe('a number with a point and three digits', () => {
  const tagged = 'name,tags,weight\nbolt,"1,2",1.250\nnut,"3,4",2.500\n';

  test('is a decimal between commas, whatever another column has', async () => {
    expect(cellsOf(await tableOf(tagged), 'weight')).toEqual(['1.250', '2.500']);
    expect(cellsOf(await tableOf(tagged, { decimalMark: ',' }), 'weight')).toEqual(['1250', '2500']);
  });

  test.each([';', '\t'])('follows the decimal commas of other columns between %j', async (separator) => {
    const table = await tableOf('price|count\n12,50|1.250\n3,75|2.500\n'.replaceAll('|', separator));
    expect(cellsOf(table, 'count')).toEqual(['1250', '2500']);
  });

  test('stays text between semicolons where nothing settles it', async () => {
    const { dataSet, warnings } = await readCsv('city;height\nA;52.520\nB;120\n');
    expect(dataSet.tables.get(0).columns.get('height').dataType).toBe('String');
    expect(warnings).toEqual([expect.stringContaining('decimalMark')]);
  });
});

test('None is an answer beside Yes and No, and null beside True and False', async () => {
  const table = await tableOf('name,allergies,paid\nAnn,Yes,True\nBo,No,False\nCy,None,None\n');
  expect(cellsOf(table, 'allergies')).toEqual(['Yes', 'No', 'None']);
  expect(Array.from(table.rows, (row) => row.get('paid'))).toEqual([true, false, null]);
});

test.each(['little', 'big'])('Cyrillic in %s-endian UTF-16 without a mark is read', async (order) => {
  const bytes = Buffer.from('Фамилия;Населённыйпункт\nКонстантинопольский;Петропавловск\n', 'utf16le');
  const table = await tableOf(order === 'big' ? bytes.swap16() : bytes);
  expect(cellsOf(table, 'Фамилия')).toEqual(['Константинопольский']);
});

test.each(['Oolong', 'Rooibos'])('a NUL beside the line end after %s does not make a file UTF-16', async (name) => {
  for (const ending of ['\n\0', '\0\n']) {
    const table = await tableOf(Buffer.from(`Id,Name\n1,Earl Grey\n2,${name}${ending}`));
    expect(table.rows.get(0).get('Name')).toBe('Earl Grey');
  }
});

describe('an OpenDocument spreadsheet', () => {
  const NAMESPACES = ['office', 'table', 'text', 'manifest']
    .map((prefix) => `xmlns:${prefix}="urn:oasis:names:tc:opendocument:xmlns:${prefix}:1.0"`)
    .join(' ');

  test('keeps the value of a covered cell', async () => {
    const text = (words) => `<table:table-cell><text:p>${words}</text:p></table:table-cell>`;
    const number = (value, tag = 'table-cell') => `<table:${tag} office:value-type="float" office:value="${value}"/>`;
    const rows = [text('a') + text('b'), number(1) + number(100), number(42, 'covered-table-cell') + number(200)];
    const sheet = rows.map((cells) => `<table:table-row>${cells}</table:table-row>`).join('');
    const body = `<office:body><office:spreadsheet><table:table>${sheet}</table:table></office:spreadsheet></office:body>`;
    const { dataSet } = await readXlsx(strToU8(`<office:document ${NAMESPACES}>${body}</office:document>`));
    expect(cellsOf(dataSet.tables.get(0), 'a')).toEqual(['1', '42']);
  });

  test('that has a password is refused for that', async () => {
    const entry = '<manifest:file-entry><manifest:encryption-data/></manifest:file-entry>';
    const archive = zipSync({
      'content.xml': Uint8Array.of(200, 3, 77),
      'META-INF/manifest.xml': strToU8(`<manifest:manifest ${NAMESPACES}>${entry}</manifest:manifest>`),
    });
    await expect(readXlsx(archive)).rejects.toThrow('has a password');
  });
});

test.each([
  [String.raw`(\w+), (\w+)`, '$2 $1', 'Jürgen Müller'],
  [String.raw`[\w]+`, 'x', 'x, x'],
  [String.raw`[^\w]`, '', 'MüllerJürgen'],
  [String.raw`[\W_]+`, '-', 'Müller-Jürgen'],
  [String.raw`[],]\W`, '', 'MüllerJürgen'],
  [String.raw`\\w|\Q\w\E`, '', 'Müller, Jürgen'],
])('the pattern %s knows the letters of every script', (pattern, replacement, expected) => {
  const table = DataTable.from([{ Name: 'Müller, Jürgen' }]);
  table.columns.addComputed('Result', `RegexReplace(Name, '${pattern}', '${replacement}')`);
  expect(cellsOf(table, 'Result')).toEqual([expected]);
});

test("Excel's rows without a table around them are pasted with their exact numbers", () => {
  const html = '<col width=64><tr><td x:num="1234567890123">1.23E+12</td></tr>';
  expect(pastedCells({ text: '1.23E+12\r\n', html })).toEqual([[{ text: '1.23E+12', exact: '1234567890123' }]]);
});

test('an allowed value is stored in its own capitals', () => {
  const set = new DataSet();
  const table = set.tables.add(DataTable.from([{ State: 'Open' }], 'Tasks'));
  table.columns.get('State').rules = { allowedValues: ['Open', 'Done'] };
  const input = { table: 'Tasks', rows: [0, 1], columns: ['State'], texts: [['done'], ['OPEN']] };
  runCommand(set, { name: 'setCells', input });
  expect(cellsOf(table, 'State')).toEqual(['Done', 'Open']);
});

test('a pivot names the column of empty text', async () => {
  const table = await tableOf('id,kind,amount\na,X,1\na,"",2\n');
  const result = group(table, ['id'], ['Sum(amount)'], { pivot: 'kind' });
  expect(result.columns.items.map(({ name }) => name)).toEqual(['id', '(empty)', 'X']);
});

test("DataTable.from copies a table's rows", async () => {
  const table = await tableOf('Name,Price\nTea,1.50\nJam,3.00\n');
  const copy = DataTable.from(table.select('Price > 2'));
  expect(copy.columns.items.map(({ name, dataType }) => `${name} ${dataType}`)).toEqual([
    'Name String',
    'Price Decimal',
  ]);
  expect(cellsOf(copy, 'Price')).toEqual(['3.00']);
  expect(() => DataTable.from([{ Name: 'Oil' }, table.rows.get(0)])).toThrow('all be rows of one table');
});

test("readCsv refuses a file's name", async () => {
  await expect(readCsv('data/orders.csv')).rejects.toThrow('is its name');
});
