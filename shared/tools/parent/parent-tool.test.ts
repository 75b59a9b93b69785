import { expect, test } from 'vitest';
import { rowsOf, tableOf } from '../../testing/random-tables';
import { runTool } from '../parts/running';

function people() {
  return tableOf([
    [1, 'a', 1],
    [1, 'b', 2],
    [2, 'c', 3],
  ]);
}

function moveTeams(table, onDelete) {
  const input = { columns: ['Team'], name: 'Teams', onDelete };
  return runTool({ set: table.dataSet }, { name: 'parent', table: table.name, input });
}

test('the new relation refuses to delete a parent that has children', () => {
  const table = people();
  moveTeams(table);
  expect(() => table.dataSet.tables.get('Teams').rows.get(0).delete()).toThrow('People');
  expect(rowsOf(table)).toHaveLength(3);
});

test('the new relation cascades when that is chosen', () => {
  const table = people();
  moveTeams(table, 'cascade');
  table.dataSet.tables.get('Teams').rows.get(0).delete();
  expect(rowsOf(table)).toHaveLength(1);
});

test("a deleted row's values in the moved columns are a loss", () => {
  const table = people();
  table.rows.get(2).delete();
  expect(moveTeams(table).losses).toHaveLength(1);
  expect(moveTeams(people()).losses).toEqual([]);
});
