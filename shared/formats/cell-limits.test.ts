import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { DataSet, getXmlSchema, readCsv, readJson, readXlsx, readXml, writeJson } from '..';
import { cellsOf, textOf } from '../testing/sets';
import { columnLetters } from './sheets/workbook';

const ROWS = 12_000;
const COLUMNS = 5000;
const TOO_SPARSE = 'needs a value for one in 100';
const TOO_REPETITIVE = 'repeats or merges cells too far';

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const objects = () => times(ROWS, (at) => ({ [`k${at % COLUMNS}`]: at }));
const names = times(COLUMNS, (at) => `k${at}`).join();

function xlsx(rows, rest = '') {
  return zipSync({
    'xl/workbook.xml': strToU8('<workbook xmlns:r="r"><sheets><sheet name="S" r:id="a"/></sheets></workbook>'),
    'xl/_rels/workbook.xml.rels': strToU8(
      '<Relationships><Relationship Id="a" Type="x/worksheet" Target="s.xml"/></Relationships>',
    ),
    'xl/s.xml': strToU8(`<worksheet><sheetData>${rows.join('')}</sheetData>${rest}</worksheet>`),
  });
}
const xlsxRow = (line, columns) =>
  `<row r="${line}">${columns.map((column) => `<c r="${columnLetters(column)}${line}"><v>1</v></c>`).join('')}</row>`;

function fods(...sheets) {
  const prefixes = ['office', 'table', 'text'].map(
    (name) => `xmlns:${name}="urn:oasis:names:tc:opendocument:xmlns:${name}:1.0"`,
  );
  const tables = sheets.map((rows, at) => `<table:table table:name="T${at}">${rows}</table:table>`).join('');
  return `<?xml version="1.0"?><office:document ${prefixes.join(' ')} office:mimetype="application/vnd.oasis.opendocument.spreadsheet"><office:body><office:spreadsheet>${tables}</office:spreadsheet></office:body></office:document>`;
}
const fodsRow = (rows, columns, text = '0') =>
  `<table:table-row table:number-rows-repeated="${rows}"><table:table-cell table:number-columns-repeated="${columns}">${text && `<text:p>${text}</text:p>`}</table:table-cell></table:table-row>`;

function spreadsheet2003(rows) {
  const uri = 'urn:schemas-microsoft-com:office:spreadsheet';
  return `<?xml version="1.0"?><Workbook xmlns="${uri}" xmlns:ss="${uri}"><Worksheet ss:Name="S"><Table>${rows.join('')}</Table></Worksheet></Workbook>`;
}
const cell2003 = (attributes) => `<Cell ${attributes}><Data ss:Type="Number">1</Data></Cell>`;

describe('a vast table with hardly a value is refused', () => {
  test.each([
    ['JSON', () => readJson(JSON.stringify(objects()))],
    ['a list inside JSON', () => readJson(JSON.stringify({ total: 1, rows: objects() }))],
    [
      'JSON Lines',
      () =>
        readJson(
          objects()
            .map((one) => JSON.stringify(one))
            .join('\n'),
        ),
    ],
    [
      'XML elements',
      () => readXml(`<d>${times(ROWS, (at) => `<r><k${at % COLUMNS}>1</k${at % COLUMNS}></r>`).join('')}</d>`),
    ],
    ['XML attributes', () => readXml(`<d>${times(ROWS, (at) => `<r k${at % COLUMNS}="1"/>`).join('')}</d>`)],
    ['CSV with one long line', () => readCsv(`a,b\n${'1,2\n'.repeat(ROWS)}${names}\n3,4\n`)],
    ['xlsx', () => readXlsx(xlsx(times(ROWS, (at) => xlsxRow(at + 1, [at % COLUMNS]))))],
    [
      'Spreadsheet 2003',
      () =>
        readXlsx(spreadsheet2003(times(ROWS, (at) => `<Row>${cell2003(`ss:Index="${(at % COLUMNS) + 1}"`)}</Row>`))),
    ],
    ['OpenDocument', () => readXlsx(fods(fodsRow(1, COLUMNS) + fodsRow(ROWS, 1)))],
  ])('%s', async (_, read) => {
    await expect(read()).rejects.toThrow(TOO_SPARSE);
  });

  test('but not a CSV file whose long line has only separators', async () => {
    const { dataSet } = await readCsv(`a,b\n${'1,2\n'.repeat(ROWS)}1,2${','.repeat(COLUMNS)}\n3,4\n`);
    expect(dataSet.tables.get(0).columns.count).toBe(2);
  });
});

describe('cells that are repeated without end are refused', () => {
  const wide = times(2000, (at) => at);
  test.each([
    ['in one row', () => fods(fodsRow(1_048_576, 1024))],
    ['in many rows', () => fods(fodsRow(100, 1024).repeat(1000))],
    ['in many sheets', () => fods(...times(100, () => fodsRow(1000, 1024)))],
    ['with a long text', () => fods(fodsRow(100_000, 1, 'x'.repeat(30_000)))],
    ['as spaces', () => fods(fodsRow(1, 1, 'a<text:s text:c="32767"/>'.repeat(50_000)))],
    [
      'by merging in xlsx',
      () =>
        xlsx(
          [xlsxRow(1, wide), ...times(ROWS, (at) => xlsxRow(at + 2, [wide.length]))],
          wide.map((at) => `<mergeCell ref="${columnLetters(at)}1:${columnLetters(at)}1048576"/>`).join(''),
        ),
    ],
    [
      'by merging in Spreadsheet 2003',
      () =>
        spreadsheet2003([
          `<Row>${cell2003('ss:MergeDown="1000000"').repeat(wide.length)}</Row>`,
          `<Row>${cell2003(`ss:Index="${wide.length + 1}"`)}</Row>`.repeat(ROWS),
        ]),
    ],
    [
      'by spans in HTML',
      () =>
        `<html><table>${`<tr>${'<td colspan=1000 rowspan=1000>x'.repeat(15)}${'<tr><td>1'.repeat(999)}`.repeat(2)}</table>`,
    ],
  ])('%s', async (_, make) => {
    await expect(readXlsx(make())).rejects.toThrow(TOO_REPETITIVE);
  });

  test('but not the empty ones that LibreOffice writes to the end of a sheet', async () => {
    const { dataSet } = await readXlsx(fods(fodsRow(1, 1, 'n') + fodsRow(3, 1) + fodsRow(1_048_572, 16_384, '')));
    expect(cellsOf(dataSet.tables.get(0), 'n')).toEqual(['0', '0', '0']);
  });
});

test('a sparse column of JSON has its values in their rows, and is written back as it was', async () => {
  const rare = { whole: '7', price: '2.50', text: '"a"', day: '"2024-01-31T00:00:00"', power: '1e3', cost: '"$5.00"' };
  const members = Object.entries(rare).map(([name, json]) => `,"${name}":${json}`);
  const lineAt = (at) =>
    `{"id":${at}${at % 150 === 0 ? `${members.join('')},"mixed":${at === 300 ? 1 : '"1"'}` : ''}}\n`;
  const lines = times(500, lineAt).join('');
  const { dataSet } = await readJson(lines);
  const filledRows = cellsOf(dataSet.tables.get(0), 'price').flatMap((price, at) => (price === '2.50' ? at : []));
  expect(filledRows).toEqual([0, 150, 300, 450]);
  expect(textOf(writeJson(dataSet, { layout: 'lines' }))).toBe(lines);
});

test('XML is refused for sparseness also where its schema gives the columns', async () => {
  const set = new DataSet('D');
  const { columns } = set.tables.add('T');
  for (let at = 0; at < 15_000; at++) columns.add(`c${at}`, 'Int32');
  const rows = Array.from({ length: 60_000 }, (_, at) => `<T><c${at % 15_000}>1</c${at % 15_000}></T>`);
  await expect(readXml(`<D>${getXmlSchema(set)}${rows.join('')}</D>`)).rejects.toThrow(
    /Nearly all cells of T are empty/,
  );
});
