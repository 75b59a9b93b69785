import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { workspace, workspaceWith } from '../../testing/cli';
import { FIXTURES } from '../../testing/reference';
import { hasTool } from '../../testing/tools';

const partOf = (file, name) => strFromU8(unzipSync(fs.readFileSync(file))[name]);

test('a copy of a workbook says what it lacks', () => {
  const { run } = workspaceWith('book.xlsx');
  expect(run(['convert', 'book.xlsx', 'all.json']).stderr).toContain("leaves out the workbook's formulas and comments");
  expect(run(['convert', 'book.xlsx', 'one.json', '--sheet', 'Data']).stderr).toContain('the sheets Calc and Salaries');
});

test('so does a copy of an OpenDocument sheet', () => {
  const cell = (inner, more = '') =>
    `<t:table-row><t:table-cell o:value-type="string"${more}><p>${inner}</p></t:table-cell></t:table-row>`;
  const namespaces =
    'xmlns:o="urn:oasis:names:tc:opendocument:xmlns:office:1.0" xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0"';
  const sheet = `<t:table t:name="T">${cell('name')}${cell('x', ' t:formula="of:=B1"')}</t:table>`;
  const content = `<o:document-content ${namespaces}><o:body><o:spreadsheet>${sheet}</o:spreadsheet></o:body></o:document-content>`;
  const { run } = workspace({ 'a.ods': zipSync({ 'content.xml': strToU8(content) }) });
  expect(run(['convert', 'a.ods', 'o.csv']).stderr).toContain("leaves out the workbook's formulas");
});

test('a workbook of plain values has nothing to say', () => {
  const { run } = workspace({ 'a.csv': 'id,v\n1,a\n' });
  run(['convert', 'a.csv', 'a.xlsx']);
  expect(run(['convert', 'a.xlsx', 'o.json']).stderr).toBe('');
});

test('sheets stay as hidden as they were, unless none would be shown', () => {
  const { run, at } = workspaceWith('book.xlsx');
  const sheets = (file) =>
    Array.from(partOf(at(file), 'xl/workbook.xml').matchAll(/<sheet [^>]*>/g), ([tag]) => ({
      name: /name="(.*?)"/.exec(tag)[1],
      state: /state="(.*?)"/.exec(tag)?.[1] ?? 'visible',
    }));
  run(['convert', 'book.xlsx', 'o.xlsx']);
  expect(sheets('o.xlsx')).toEqual(sheets('book.xlsx'));
  const { name } = sheets('book.xlsx').find(({ state }) => state === 'veryHidden');
  run(['convert', 'book.xlsx', 'one.xlsx', '--table', name]);
  expect(sheets('one.xlsx')).toEqual([{ name, state: 'visible' }]);
});

test('a hidden column stays hidden', () => {
  const { run, at } = workspace({ 'a.csv': 'id,pay\n1,5\n' });
  const SHEET = 'xl/worksheets/sheet1.xml';
  run(['convert', 'a.csv', 'a.xlsx']);
  const hidden = partOf(at('a.xlsx'), SHEET).replace('<col min="2"', '<col hidden="1" min="2"');
  fs.writeFileSync(at('b.xlsx'), zipSync({ ...unzipSync(fs.readFileSync(at('a.xlsx'))), [SHEET]: strToU8(hidden) }));
  expect(run(['convert', 'b.xlsx', 'o.csv']).stderr).toContain('shows what the original workbook hid: a.pay');
  run(['convert', 'b.xlsx', 'o.xlsx']);
  expect(partOf(at('o.xlsx'), SHEET).match(/<col [^>]*hidden[^>]*>/g)).toEqual([expect.stringContaining('min="2"')]);
});

describe('--link', () => {
  const relationsOf = (run, ...args) => run(['info', ...args, '--link']).stdout.includes('->');

  test.for(['xlsx', 'ods', 'xml'])(
    'does not take the stale pivot sheet of an .%s file for a parent',
    (format, { skip }) => {
      const { run, folder } = workspace({ 'a.xlsx': fs.readFileSync(path.join(FIXTURES, 'reading/stale-pivot.xlsx')) });
      if (format === 'xml') run(['convert', 'a.xlsx', 'a.xml']);
      if (format === 'ods') {
        skip(!hasTool('libreoffice'));
        const profile = `-env:UserInstallation=${pathToFileURL(path.join(folder, 'profile'))}`;
        execFileSync('soffice', [profile, '--headless', '--convert-to', 'ods', 'a.xlsx'], { cwd: folder });
      }
      expect(relationsOf(run, `a.${format}`)).toBe(false);
    },
  );

  test('refuses to delete a parent with children, unless the cascade is chosen', () => {
    const { run } = workspace({
      'in/towns.csv': 'TownID,Name\n1,York\n2,Bath\n',
      'in/streets.csv': 'StreetID,TownID\n7,1\n8,1\n',
    });
    const remove = ['delete', 'in', 'o.xml', '--table', 'towns', '--where', 'TownID = 1'];
    expect(relationsOf(run, 'in')).toBe(true);
    expect(run([...remove, '--link']).status).toBe(2);
    expect(run([...remove, '--link-cascade'])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('2 rows of streets'),
    });
  });
});
