import { expect, test } from 'vitest';
import { DataTable } from '../../../shared';
import { clipboardContent } from './copying';
import { cellsFor, pastedCells } from './pasting';

function columnsOf(...types) {
  const table = new DataTable('T');
  return types.map((type, at) => table.columns.add(`C${at}`, type));
}

const pasted = (content, ...types) => cellsFor(pastedCells(content), columnsOf(...types)).texts;
const row = (cells) => `<table><tr>${cells}</tr></table>`;

test.each([
  [
    'LibreOffice',
    '<td sdval="1234567890123" sdnum="1033;0;0.00E+00">1.23E+12</td><td sdval="45000" sdnum="1031;0;TT.MM.JJ">15.03.23</td>',
  ],
  [
    'Excel',
    '<td x:num="1234567890123">1.23E+12</td><td x:num="45000" style=\'mso-number-format:"Short Date"\'>15.03.23</td>',
  ],
  [
    'Google',
    `<td data-sheets-value='{"1":3,"3":1234567890123}'>1.23E+12</td><td data-sheets-value='{"1":3,"3":45000}' data-sheets-numberformat='{"1":5,"2":"dd.mm.yy"}'>15.03.23</td>`,
  ],
])("%s's exact values are taken", (_, cells) => {
  const content = { text: '1.23E+12\t15.03.23\n', html: row(cells) };
  expect(pasted(content, 'Int64', 'DateTime')).toEqual([['1234567890123', '2023-03-15']]);
  expect(pasted(content, 'String', 'String')).toEqual([['1234567890123', '15.03.23']]);
});

test.each([undefined, row('<td>&quot;</td><td>&quot;</td>')])('two cells that hold a quote stay two', (html) => {
  expect(pasted({ text: '"\t"\n', html }, 'String', 'String')).toEqual([['"', '"']]);
});

test("Rowhouse's own copy comes back as it was, and its text is never markup", () => {
  const columns = columnsOf('String');
  const texts = ['\n', '"', '', null, ' a  b ', '<img src=x>'];
  columns[0].table.load(texts.map((text) => [text]));
  const content = clipboardContent(columns, Int32Array.from(texts.keys()), false);
  expect(pasted(content, 'String').flat()).toEqual(texts);
  expect(content.html).not.toContain('<img');
});
