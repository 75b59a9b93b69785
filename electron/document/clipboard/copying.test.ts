import { expect, test } from 'vitest';
import { DataTable } from '../../../shared';
import { clipboardContent } from './copying';
import { pastedCells } from './pasting';

const ROWS = 100_001;

/** Over 200,000 cells, of which the last but one is `text`. */
function largeCopy(text, name = 'Note') {
  const table = new DataTable('T');
  table.columns.add(name, 'String');
  table.columns.add('Count', 'Int32');
  table.load(Array.from({ length: ROWS }, (_, at) => [at === ROWS - 1 ? text : 'Tea & jam', -at]));
  return clipboardContent(table.columns.items, Int32Array.from(Array(ROWS).keys()), true, {});
}
const asText = (text) => `sdnum="1033;1033;@" style="mso-number-format:&quot;\\@&quot;">${text}<`;

test.each(['=1+1', ' +A1', '-2+3', '@SUM(A1)', '007', 'MARCH1'])('in a large copy, %j is marked as text', (text) => {
  expect(largeCopy(text).html?.slice(-200)).toContain(asText(text));
});

test('in a large copy, a heading that looks like a formula is marked as text', () => {
  expect(largeCopy('Tea', '=1+1').html?.slice(0, 1000)).toContain(asText('=1+1'));
});

test('a large copy comes back to Rowhouse as it was', () => {
  expect(pastedCells(largeCopy('=1+1')).at(-1)).toEqual([{ text: '=1+1' }, { text: '-100000' }]);
});

test('a large copy with no text to mistake is plain text alone', () => {
  expect(largeCopy('Tea').html).toBeUndefined();
});
