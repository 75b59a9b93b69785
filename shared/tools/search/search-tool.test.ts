import fc from 'fast-check';
import { expect, test } from 'vitest';
import { search } from '../..';
import { check, rowLists, tableOf } from '../../testing/random-tables';

test('finds the cells that reading each would', () => {
  check(rowLists, fc.constantFrom('A', '1', '-', '.'), (rows, text) => {
    const table = tableOf(rows);
    table.dataSet.tables.add(Object.assign(table.copy(), { name: 'Copy' }));
    const expected = ['People', 'Copy'].flatMap((name) =>
      rows.flatMap((row, at) =>
        row.flatMap((cell, place) => (`${cell ?? ''}`.toUpperCase().includes(text) ? `${name} ${at} ${place}` : [])),
      ),
    );
    const found = Array.from(
      search(table.dataSet, text),
      ({ row, column }) => `${row.table.name} ${row.table.rows.indexOf(row)} ${column.ordinal}`,
    );
    expect(found).toEqual(expected);
  });
});
