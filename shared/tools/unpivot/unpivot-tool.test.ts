import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unpivot } from '../..';
import { check, rowLists, rowsOf, tableOf } from '../../testing/random-tables';
import { cellsOf, typesOf } from '../../testing/sets';

test('gives a row for each cell, as two loops would', () => {
  check(rowLists, fc.boolean(), (rows, skipNulls) => {
    const all = rows.flatMap(([team, name, score]) => [
      [name, 'Team', team],
      [name, 'Score', score],
    ]);
    expect(rowsOf(unpivot(tableOf(rows), ['Name'], { skipNulls }))).toEqual(
      all.filter((row) => !skipNulls || row[2] !== null),
    );
  });
});

test('finds a type that holds every value, and passes over an empty column', () => {
  const table = tableOf([['Tea', 1, '2.50', null]], { Item: 'String', Jan: 'Int32', Feb: 'Decimal', Mar: 'String' });
  const result = unpivot(table, ['Item']);
  expect(typesOf(result).Value).toBe('Decimal');
  expect(cellsOf(result, 'Value')).toEqual(['1', '2.50', null]);
  expect(cellsOf(unpivot(table, []), 'Value')).toEqual(['Tea', '1', '2.50', null]);
});
