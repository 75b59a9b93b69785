import fc from 'fast-check';
import { expect, test } from 'vitest';
import { profile } from '..';
import { check, sum, tableOf } from '../testing/random-tables';

test('counts as a search of all rows would', () => {
  check(
    fc.array(fc.option(fc.integer({ min: -20, max: 20 })), { minLength: 5, maxLength: 40, size: 'max' }),
    (cells) => {
      const values = cells.filter((value) => value !== null).sort((a, b) => a - b);
      const { bars, ...facts } = profile(
        tableOf(
          cells.map((value) => [value]),
          { N: 'Int32' },
        ).columns.get(0),
      );
      expect(facts).toMatchObject({
        nulls: cells.length - values.length,
        distinct: new Set(values).size,
        minimum: values[0] ?? null,
        maximum: values.at(-1) ?? null,
      });
      expect(bars.map(({ count }) => count)).toEqual(
        bars.map(({ from, to }) => values.filter((value) => value >= from && value <= to).length),
      );
      expect(sum(bars.map(({ count }) => count))).toBe(values.length);
    },
  );
});
