import fs from 'node:fs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { workspace, workspaceWith } from '../testing/cli';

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
  run(['convert', 'b.xlsx', 'o.xlsx']);
  expect(partOf(at('o.xlsx'), SHEET).match(/<col [^>]*hidden[^>]*>/g)).toEqual([expect.stringContaining('min="2"')]);
});
