import fc from 'fast-check';
import { expect, test } from 'vitest';
import { History, moveToParent } from '../..';
import { check, keyOf, rowsOf, tableOf } from '../../testing/random-tables';

const flatRows = fc.array(fc.tuple(fc.constantFrom(1, 2, null), fc.constantFrom('a', 'A', 'a ', '', null), fc.nat(9)), {
  maxLength: 12,
});

test('makes one parent for each different set of values, and joining gives every value back', () => {
  check(flatRows, (rows) => {
    const table = tableOf(rows);
    const history = new History(table.dataSet);
    const relation = moveToParent(table, ['Team', 'Name'], 'Companies');
    const joined = [...table.rows].map((row) => [
      ...(row.getParentRow(relation)?.itemArray.slice(1) ?? [null, null]),
      row.get('Score'),
    ]);
    expect(joined).toEqual(rows);
    expect(relation.parentTable.rows.count).toBe(new Set(rows.map(keyOf)).add('[null,null]').size - 1);
    expect(relation.childColumns[0].name).toBe('CompanyId');
    expect(relation.childKeyConstraint?.deleteRule).toBe('Cascade');
    history.undo();
    expect(rowsOf(table)).toEqual(rows);
    expect(table.dataSet.tables.count).toBe(1);
  });
});

test('keeps a given key in both tables, and refuses one that does not settle the rest', () => {
  const table = tableOf([
    [1, 'a', 5],
    [2, 'b', 6],
    [1, 'a', 7],
    [null, null, 8],
  ]);
  expect(() => moveToParent(table, ['Score'], 'Teams', { key: 'Team' })).toThrow(
    'Rows 1 and 3 both have Team 1, but Score is 5 in one and 7 in the other',
  );
  const { parentTable } = moveToParent(table, ['Team', 'Name'], 'Teams', { key: 'Team' });
  expect(rowsOf(parentTable)).toEqual([
    [1, 'a'],
    [2, 'b'],
  ]);
  expect(rowsOf(table)).toEqual([
    [1, 5],
    [2, 6],
    [1, 7],
    [null, 8],
  ]);
});
