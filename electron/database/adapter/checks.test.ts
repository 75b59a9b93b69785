import { expect, test } from 'vitest';
import { checksIn, translateCheck } from './checks';

const COLUMNS = [
  { name: 'n', dataType: 'Int64', allowNull: false },
  { name: 'my m', dataType: 'Int64', allowNull: true },
  { name: 's', dataType: 'String', allowNull: false },
];

test('finds checks, but not in text or comments', () => {
  expect(
    checksIn("CREATE TABLE t (a DEFAULT 'CHECK (1)' CHECK (a IN (')', 2)), -- CHECK (2)\n CONSTRAINT c check(a > 0))"),
  ).toEqual(["a IN (')', 2)", 'a > 0']);
});

test.each([
  ['n != 3', 'n <> 3'],
  ['length(s) BETWEEN 1 AND 5', '(Characters ( s ) >= 1 AND Characters ( s ) <= 5)'],
  ["s != ''", 'Characters ( s ) > 0'],
  ["s <> 'a'", null],
  ["s NOT IN ('a')", null],
  ["s IN ('a', 'it''s')", "s IN ( 'a' , 'it''s' )"],
  ['"my m" > 0 OR n > 0', '[my m] > 0 OR n > 0 OR [my m] IS NULL'],
  ['n / 2 > 0', null],
  ["s > 'a'", null],
  ['abs(n) < 5', null],
  ['n + 1 BETWEEN 1 AND 2', null],
])('%s', (sql, expression) => {
  expect(translateCheck(sql, (name) => COLUMNS.find((column) => column.name === name))).toBe(expression);
});
