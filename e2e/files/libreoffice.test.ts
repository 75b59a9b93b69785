import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { DataSet, DateTime, joinBytes, readCsv, readXlsx, writeXlsx } from '../../shared';
import { cellsOf, typesOf } from '../../shared/testing/sets';
import { workspace } from '../testing/cli';
import { hasTool } from '../testing/tools';

function convert({ at, folder }, file, to) {
  execFileSync(
    'soffice',
    [`-env:UserInstallation=${pathToFileURL(at('profile'))}`, '--headless', '--convert-to', to, file],
    { cwd: folder, stdio: 'ignore' },
  );
}

describe.skipIf(!hasTool('libreoffice'))('LibreOffice', () => {
  test('opens a workbook with typed cells, a frozen header and nothing rounded', () => {
    const set = new DataSet();
    const table = set.tables.add('Items');
    for (const [name, type] of Object.entries({
      Text: 'String',
      Price: 'Decimal',
      Card: 'Int64',
      Day: 'DateTime',
      Paid: 'Boolean',
    }))
      table.columns.add(name, type);
    table.rows.add(['=1+1', '12.5', 4000123412341234567n, DateTime.parse('2024-02-29 13:45'), true]);
    const place = workspace({ 'ours.xlsx': joinBytes(writeXlsx(set)) });
    convert(place, 'ours.xlsx', 'fods');
    const sheet = place.read('ours.fods');
    for (const part of [
      '<text:p>=1+1<',
      'office:value="12.5"',
      '<text:p>4000123412341234567<',
      'date-value="2024-02-29T13:45:00"',
      'of:=TRUE()',
    ])
      expect(sheet.includes(part), part).toBe(true);
    expect(sheet.includes('of:=1+1')).toBe(false);
    expect(strFromU8(unzipSync(fs.readFileSync(place.at('ours.xlsx')))['xl/worksheets/sheet1.xml'])).toMatch(
      /<pane [^>]*state="frozen"/,
    );
  });

  test('reads text that looks like an escape as it was', () => {
    const texts = ['_x0041\u0001', '_x0041_', '_x41_', '_X0041_', '_x005F_x0041_'];
    const set = new DataSet();
    const table = set.tables.add('Items');
    table.columns.add('Text');
    table.load(texts.map((text) => [text]));
    const place = workspace({ 'ours.xlsx': joinBytes(writeXlsx(set)) });
    convert(place, 'ours.xlsx', 'csv');
    expect(place.read('ours.csv').trimEnd().split(/\r?\n/)).toEqual(['Text', ...texts]);
  });

  test('saves a workbook whose dates and formulas are read as values', async () => {
    const place = workspace({ 'theirs.csv': 'Name,Day,Count,Twice\nTea,2024-02-29,3,=C2*2\nJam,1999-12-31,4,=C3*2\n' });
    convert(place, 'theirs.csv', 'xlsx');
    const table = (await readXlsx(fs.readFileSync(place.at('theirs.xlsx')))).dataSet.tables.get(0);
    expect(typesOf(table)).toEqual({ Name: 'String', Day: 'DateTime', Count: 'Int32', Twice: 'Int32' });
    expect(cellsOf(table, 'Day')).toEqual(['2024-02-29T00:00:00', '1999-12-31T00:00:00']);
    expect(cellsOf(table, 'Twice')).toEqual(['6', '8']);
  });

  test.each([
    ['ods', 'ods'],
    ['fods', 'fods'],
    ['xlsx', 'xlsx'],
    ['html', 'html'],
  ])('shows our formats, and its .%s gives the same values back', async (extension, filter) => {
    const text =
      'Name,Code,Price,Share,Day,At,Paid\n"Tea  & <b>",007,"$1,200.50",12.5%,2024-02-29,1:05 PM,true\nJam,012,($3.00),7.25%,1999-12-31,9:00 AM,false\n';
    const { dataSet } = await readCsv(text);
    const place = workspace({ 'in/ours.xlsx': joinBytes(writeXlsx(dataSet)) });
    convert(place, 'in/ours.xlsx', filter);
    if (extension === 'fods')
      for (const shown of ['$1,200.50', '($3.00)', '12.50%', '1:05 PM'])
        expect(place.read('ours.fods')).toContain(`<text:p>${shown}<`);
    const back = (await readXlsx(fs.readFileSync(place.at(`ours.${extension}`)))).dataSet.tables.get(0);
    const table = dataSet.tables.get(0);
    expect(typesOf(back)).toEqual(typesOf(table));
    for (const name of ['Code', 'Day', 'At', 'Paid']) expect(cellsOf(back, name)).toEqual(cellsOf(table, name));
    for (const name of ['Price', 'Share'])
      expect(cellsOf(back, name).map(Number)).toEqual(cellsOf(table, name).map(Number));
    expect(back.columns.get('Share').extendedProperties.get('Rowhouse_Format')).toBe('0.00%');
  });
});
