import { expect, test } from 'vitest';
import { addRunningTotal, numberRows } from '../..';
import { check, rowLists, rowsOf, sum, tableOf } from '../../testing/random-tables';

test('numbers and adds up as counting the earlier rows would', () => {
  check(rowLists, (rows) => {
    const table = tableOf(rows);
    numberRows(table, 'Number', { by: ['Team'] });
    addRunningTotal(table, 'Total', 'Score', { by: ['Team'], sort: 'Name DESC' });
    const expected = rows.map((row, at) => {
      const isEarlier = (other, place) => (other[1] ?? '') > (row[1] ?? '') || (other[1] === row[1] && place <= at);
      const counted = rows.filter((other, place) => other[0] === row[0] && place <= at);
      return [
        ...row,
        counted.length,
        sum(rows.filter((other, place) => other[0] === row[0] && isEarlier(other, place)).map((other) => other[2])),
      ];
    });
    expect(rowsOf(table)).toEqual(expected);
  });
});

test('letters go on past Z', () => {
  const table = tableOf([...Array(28).fill([7]), [9]]);
  numberRows(table, 'Label', { by: ['Team'], style: 'letters', prefix: true });
  expect(
    rowsOf(table)
      .map((row) => row[3])
      .slice(-4),
  ).toEqual(['7Z', '7AA', '7AB', '9A']);
});
