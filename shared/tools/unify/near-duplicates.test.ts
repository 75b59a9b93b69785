import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nearDuplicates, unify } from '../..';
import { check, rowsOf, tableOf } from '../../testing/random-tables';
import { editDistance } from '../../values/edit-distance';

const townsOf = (values) =>
  tableOf(
    values.map((value) => [value]),
    { Town: 'String' },
  );
const groupsOf = (values, options) =>
  nearDuplicates(townsOf(values), 'Town', options).map((group) => group.values.map(({ value }) => value));

test('groups the words that comparing all pairs would', () => {
  check(
    fc.array(fc.string({ unit: fc.constantFrom('a', 'b', 'c'), minLength: 4, maxLength: 6 }), {
      maxLength: 60,
      size: 'max',
    }),
    (words) => {
      const countOf = (word) => words.filter((other) => other === word).length;
      const groups = [];
      for (const word of [...new Set(words)].sort((a, b) => countOf(b) - countOf(a))) {
        const near = groups.find(
          ([usual]) => Math.min(usual.length, word.length) >= 5 && editDistance(usual, word) === 1,
        );
        if (near) near.push(word);
        else groups.push([word]);
      }
      expect(groupsOf(words).sort()).toEqual(groups.filter(({ length }) => length > 1).sort());
    },
  );
});

test.each([
  [
    ['paris ', 'Pariss', 'Paris'],
    ['Paris', 'paris ', 'Pariss'],
  ],
  [
    ['Köln', 'KOLN'],
    ['Köln', 'KOLN'],
  ],
  [
    ['Doe, Jo', 'Jo  Doe'],
    ['Doe, Jo', 'Jo  Doe'],
  ],
  [
    ['U.S.A.', 'USA'],
    ['U.S.A.', 'USA'],
  ],
  [['Order 11', 'Order 12', 'Order 1.1', 'Order -11', '1 2', '2 1']],
  [['Iran', 'Iraq', 'C', 'C#', 'C++', '?', '-', '$5', '€5']],
  [['কাল', 'কল']],
  [['Group A', 'Group B', 'Group AB']],
])('%j', (values, group) => {
  expect(groupsOf(values)).toEqual(group ? [group] : []);
});

test('unifies only the groups that it is given, and counts the rows that change', () => {
  const table = townsOf(['Paris', 'paris ', 'Pariss', 'Paris', 'Lyon', 'lyon', null]);
  expect(nearDuplicates(table, 'Town', { typos: false })[0].values).toHaveLength(2);
  expect(unify(table, 'Town', nearDuplicates(table, 'Town').slice(0, 1))).toBe(2);
  expect(rowsOf(table).flat()).toEqual(['Paris', 'Paris', 'Paris', 'Paris', 'Lyon', 'lyon', null]);
});
