import { expect, test } from 'vitest';
import { DataSet, deleteWhere, updateWhere } from '../..';
import { check, rowLists, rowsOf, sum, tableOf } from '../../testing/random-tables';

test('updates from the values as they were, and deletes, as a loop would', () => {
  check(rowLists, (rows) => {
    const table = tableOf(rows);
    const passes = (row) => row[2] > 0;
    const total = sum(rows.map((row) => row[2]));
    expect(updateWhere(table, 'Score > 0', 'Score', 'Sum(Score) - Score')).toBe(rows.filter(passes).length);
    expect(rowsOf(table)).toEqual(rows.map((row) => (passes(row) ? row.with(2, total - row[2]) : row)));
    table.rejectChanges();
    expect(deleteWhere(table, 'Score > 0')).toBe(rows.filter(passes).length);
    expect(rowsOf(table)).toEqual(rows.filter((row) => !passes(row)));
  });
});

test('an update that one row refuses changes none', () => {
  const table = tableOf([
    [1, 'a', 1],
    [2, 'b', 9],
  ]);
  table.columns.get('Score').rules = { maximum: 10 };
  expect(() => updateWhere(table, '', 'Score', 'Score * 2')).toThrow(/10/);
  expect(table.hasChanges()).toBe(false);
});

test('deletes a parent together with its children, where the relation refuses to leave them behind', () => {
  const staff = new DataSet().tables.add('Staff');
  staff.primaryKey = staff.columns.add('Id', 'Int32');
  staff.constraints.addForeignKey(staff.primaryKey, [staff.columns.add('Boss', 'Int32')], { deleteRule: 'None' });
  staff.rows.add([1, null]);
  staff.rows.add([2, 1]);
  expect(deleteWhere(staff, 'true')).toBe(2);
  expect(staff.rows.count).toBe(0);
});
