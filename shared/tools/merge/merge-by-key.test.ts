import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeByKey } from '../..';
import { check, keyedRowLists, keyOf, rowsOf, tableOf } from '../../testing/random-tables';

const key = ['Team', 'Name'];
const MINE = 99;

test('merges as a search of all rows would', () => {
  check(keyedRowLists, keyedRowLists, fc.boolean(), (mine, theirs, preserveChanges) => {
    const table = tableOf(mine);
    if (mine.length > 0) table.rows.get(0).set('Score', MINE);
    const twin = (row, rows) => rows.find((other) => keyOf(other) === keyOf(row));
    const added = theirs.filter((row) => !twin(row, mine));
    const report = mergeByKey(table, tableOf(theirs), { key, preserveChanges, matchBlanks: true });
    const merged = mine.map((row, at) =>
      at === 0 && (preserveChanges || !twin(row, theirs)) ? row.with(2, MINE) : (twin(row, theirs) ?? row),
    );
    expect(rowsOf(table)).toEqual([...merged, ...added]);
    expect(report.added.length).toEqual(added.length);
    expect(report.conflicts.length).toEqual(Number(mine.length > 0 && !!twin(mine[0], theirs)));
  });
});

test('adds new columns, follows deletions, and keeps a row deleted if told to', () => {
  const mine = tableOf([[1], [2], [3]], { Id: 'Int32' });
  const theirs = tableOf(
    [
      [1, 'a'],
      [2, 'b'],
      [3, 'c'],
    ],
    { Id: 'Int32', Note: 'String' },
  );
  mine.rows.get(0).delete();
  theirs.rows.get(1).delete();
  const { conflicts, newColumns } = mergeByKey(mine, theirs, { key: ['Id'], preserveChanges: true });
  expect(rowsOf(mine)).toEqual([[3, 'c']]);
  expect(conflicts.length).toBe(1);
  expect(newColumns.length).toBe(1);
});

test('refuses to guess at a key, and changes nothing at a value that does not fit', () => {
  const table = tableOf([
    [1, 'a', 1],
    [1, 'b', 2],
  ]);
  expect(() => mergeByKey(table, tableOf([]))).toThrow(/no primary key/);
  expect(() => mergeByKey(table, tableOf([]), { key: ['Team'] })).toThrow(/Rows 1 and 2/);
  expect(() =>
    mergeByKey(table, tableOf([['a', '1.5', 0]], { Name: 'String', Score: 'Decimal', Extra: 'Int32' }), {
      key: ['Name'],
    }),
  ).toThrow(/Score/);
  expect(table.hasChanges()).toBe(false);
  expect(table.columns.count).toBe(3);
});

test.each([null, ''])('a row whose key is %j does not overwrite another such row', (blank) => {
  const mine = tableOf([[1, blank, 1]]);
  expect(() => mergeByKey(mine, tableOf([[2, blank, 2]]), { key: ['Name'] })).toThrow('both have no Name');
  expect(rowsOf(mine)).toEqual([[1, blank, 1]]);
});
