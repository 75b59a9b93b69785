import { expect, test } from 'vitest';
import { combineColumns } from '../..';
import { check, rowLists, rowsOf, tableOf } from '../../testing/random-tables';

test('joins the values that are there, as a loop would', () => {
  check(rowLists, (rows) => {
    const table = tableOf(rows);
    combineColumns(table, ['Name', 'Team'], '-', 'Both');
    expect(rowsOf(table)).toEqual(
      rows.map(([team, name, score]) => [team, name, [name, team].filter(Boolean).join('-') || null, score]),
    );
  });
});
