import { expect, test } from 'vitest';
import { markedParts } from '../marked-parts';
import { followingColumns, moved, rangeOf, tabbed } from './selection';

const at = (row, column) => ({ row, column });
const EXTENT = { rows: 100, columns: 4, pageRows: 20 };

test('a range is the same from either corner', () => {
  expect(rangeOf({ active: at(5, 0), corner: at(2, 3) })).toEqual({ top: 2, bottom: 5, left: 0, right: 3 });
});

test.each([
  ['ArrowDown', false, at(6, 1)],
  ['ArrowDown', true, at(99, 1)],
  ['ArrowRight', true, at(5, 3)],
  ['Home', false, at(5, 0)],
  ['End', true, at(99, 3)],
  ['PageDown', false, at(25, 1)],
  ['a', false, undefined],
])('%s, with Ctrl %s', (key, toEdge, wanted) => {
  expect(moved(at(5, 1), key, toEdge, EXTENT)).toEqual(wanted);
});

test('Tab goes on to the next row, and never before the first cell', () => {
  expect(tabbed(at(0, 3), 1, 4)).toEqual(at(1, 0));
  expect(tabbed(at(1, 0), -1, 4)).toEqual(at(0, 3));
  expect(tabbed(at(0, 0), -1, 4)).toEqual(at(0, 0));
});

test('the cursor stays with a column that is pinned, and a torn range shrinks to it', () => {
  const selection = { active: at(1, 2), corner: at(4, 1) };
  expect(followingColumns(selection, [10, 11, 12], [12, 10, 11])).toEqual({ active: at(1, 0), corner: at(4, 0) });
  expect(followingColumns(selection, [10, 11, 12], [11, 12, 10])).toEqual({ active: at(1, 1), corner: at(4, 0) });
  expect(followingColumns(selection, [10, 11, 12], [10, 11])).toBe(selection);
});

test('the words of a search are marked in any case, and as text', () => {
  expect(markedParts('Leonie Köhler (a.b)', ['köh', '(a.'])).toEqual(['Leonie ', 'Köh', 'ler ', '(a.', 'b)']);
});
