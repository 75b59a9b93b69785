import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitColumn } from '../..';
import { check, rowsOf, tableOf } from '../../testing/random-tables';

const texts = fc.array(fc.option(fc.string({ unit: fc.constantFrom('a', 'b', ',', ' '), maxLength: 9 })), {
  maxLength: 6,
});
const split = (values, ...rest) => {
  const table = tableOf(
    values.map((text) => [text, 1]),
    { Name: 'String', Last: 'Int32' },
  );
  splitColumn(table, 'Name', ...rest);
  return rowsOf(table).map((row) => row.slice(1, -1));
};

test('gives the parts that splitting and joining again would', () => {
  check(texts, (values) => {
    const expected = values.map((text) => {
      const [a, b = '', ...rest] = (text ?? '').split(',');
      return [a, b, rest.join(',')].map((part) => part.trim() || null);
    });
    expect(split(values, ',', ['A', 'B', 'C'])).toEqual(expected);
  });
});

test('keeps the rest in the last part, or in the first, and takes a run of spaces as one', () => {
  const names = [' Mary  Ann Lee', 'Cher', null];
  expect(split(names, ' ', ['First', 'Family'])).toEqual([
    ['Mary', 'Ann Lee'],
    ['Cher', null],
    [null, null],
  ]);
  expect(split(names, ' ', ['First', 'Family'], { fromEnd: true })[0]).toEqual(['Mary  Ann', 'Lee']);
  expect(split(names, ' ')).toEqual([
    ['Mary', 'Ann', 'Lee'],
    ['Cher', null, null],
    [null, null, null],
  ]);
  expect(() => split(['a,'.repeat(200)], ',')).toThrow('more than 100 parts');
});
