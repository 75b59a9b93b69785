import { expect, test } from 'vitest';
import { groupJoin, join } from '../..';
import { check, keyOf, rowLists, rowsOf, tableOf } from '../../testing/random-tables';

const ON = ['Team', ['Name', 'Title']];
const matches = (a, b) => keyOf(a) === keyOf(b) && a[0] !== null && a[1] !== null;

test('joins as nested loops would, also across types', () => {
  check(rowLists, rowLists, (lefts, rights) => {
    const left = tableOf(lefts);
    const right = tableOf(rights, { Team: 'Int64', Title: 'String', Score: 'Int32' });
    const paired = (row) => rights.filter((other) => matches(row, other)).map((other) => [...row, other[2]]);
    const outer = lefts.flatMap((row) => (paired(row).length > 0 ? paired(row) : [[...row, null]]));
    const lone = rights
      .filter((other) => !lefts.some((row) => matches(row, other)))
      .map(([team, title, score]) => [team, title, null, score]);
    expect(rowsOf(join(left, right, ON))).toEqual(lefts.flatMap(paired));
    expect(rowsOf(join(left, right, ON, 'left'))).toEqual(outer);
    expect(rowsOf(join(left, right, ON, 'full'))).toEqual([...outer, ...lone]);
    expect(rowsOf(join(left, right, ON, 'anti'))).toEqual(lefts.filter((row) => paired(row).length === 0));
    expect(Array.from(groupJoin(left, right, ON).values(), ({ length }) => length)).toEqual(
      lefts.map((row) => paired(row).length),
    );
  });
});

test('a full join keeps a key that the left column cannot hold', () => {
  const result = join(tableOf([[1]], { Id: 'Int32' }), tableOf([['1'], ['x']], { Id: 'String' }), ['Id'], 'full');
  expect(rowsOf(result)).toEqual([
    [1, '1'],
    [null, 'x'],
  ]);
});
