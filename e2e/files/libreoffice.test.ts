import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { DataSet, DateTime, joinBytes, readXlsx, writeXlsx } from '../../shared';
import { cellsOf, typesOf } from '../../shared/testing/sets';
import { workspace } from '../testing/cli';

function convert({ at, folder }, file, to) {
  execFileSync(
    'soffice',
    [`-env:UserInstallation=${pathToFileURL(at('profile'))}`, '--headless', '--convert-to', to, file],
    { cwd: folder, stdio: 'ignore' },
  );
}

describe.skipIf(spawnSync('soffice', ['--version']).status !== 0)('LibreOffice', () => {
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

  test('saves a workbook whose dates and formulas are read as values', async () => {
    const place = workspace({ 'theirs.csv': 'Name,Day,Count,Twice\nTea,2024-02-29,3,=C2*2\nJam,1999-12-31,4,=C3*2\n' });
    convert(place, 'theirs.csv', 'xlsx');
    const table = (await readXlsx(fs.readFileSync(place.at('theirs.xlsx')))).dataSet.tables.get(0);
    expect(typesOf(table)).toEqual({ Name: 'String', Day: 'DateTime', Count: 'Int32', Twice: 'Int32' });
    expect([cellsOf(table, 'Day'), cellsOf(table, 'Twice')]).toEqual([
      ['2024-02-29T00:00:00', '1999-12-31T00:00:00'],
      ['6', '8'],
    ]);
  });
});
