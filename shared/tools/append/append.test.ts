import { expect, test } from 'vitest';
import { append } from '../..';
import { check, rowLists, rowsOf, tableOf } from '../../testing/random-tables';

test('appends by column name, in a type that holds every value', () => {
  check(rowLists, rowLists, (firsts, seconds) => {
    const result = append([tableOf(firsts), tableOf(seconds, { score: 'Decimal', Team: 'String', Extra: 'Int32' })]);
    const expected = [
      ...firsts.map(([team, name, score]) => [team && String(team), name, score, null]),
      ...seconds.map(([score, team, extra]) => [team, null, score, extra]),
    ];
    expect(rowsOf(result)).toEqual(expected);
  });
});
