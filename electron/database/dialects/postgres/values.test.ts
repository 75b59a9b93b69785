import { expect, test } from 'vitest';
import { moneyNumeral, moneyText } from './money';
import { roundingOf } from './rounding';

test.each([
  ['$1.00', '-$1,000.50', '-1000.50', '-1000.50'],
  ['$1.00', '($1,000.50)', '-1000.50', '-1000.50'],
  ['1,00 €', '1.000,50 €', '1000.50', '1000,50'],
  ['kr. 1,00', 'kr. -1.000,50', '-1000.50', '-1000,50'],
  ['￥1', '￥1,000', '1000', '1000'],
])('where money is spelt %s, %s is %s', (sample, text, numeral, written) => {
  expect(moneyNumeral(text, sample)).toBe(numeral);
  expect(moneyText(numeral, sample)).toBe(written);
});

test.each([
  ['numeric(8,2)', '1e-7', '1.50e-1'],
  ['numeric(8,-2)', '150', '1500'],
  ['money', '1.005', '$1,000.50'],
  ['real', '0.123456789', '12.3'],
  ['double precision', '9007199254740993', '0.30000000000000004'],
  ['date', '2025-01-01 10:00', '2025-01-01 00:00:00+02'],
  ['timestamp without time zone', '2025-01-01 10:00:00+02:00', '2025-01-01 10:00:00'],
  ['timestamp(0) with time zone', '2025-01-01 10:00:00.5+02:00', '2025-01-01 10:00:00+02:00'],
  ['interval hour to minute', '01:00:30', '01:30:00'],
  ['interval day to second(1)', '00:00:00.25', '00:00:00.5'],
  ['name', 'x'.repeat(64), 'x'.repeat(63)],
  ['"char"', 'ab', 'a'],
  ['character varying(3)', 'abc  ', 'ab '],
])('%s changes %s, and keeps %s', (declared, changed, kept) => {
  const column = { declared, sample: '$1.00', maxLength: 3 };
  expect(roundingOf(changed, column)).toMatch(/^keeps/);
  expect(roundingOf(kept, column)).toBeUndefined();
});
