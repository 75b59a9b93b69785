import { format } from 'numfmt';
import { expect, test } from 'vitest';
import { dateCodes } from '../../shared/model/showing/date-formats';
import { detailsOf, formatChoices } from './format-choices';

const codesFor = (details, locale) =>
  Object.fromEntries(
    formatChoices({ type: 'Decimal', family: 'decimal' }, details, locale).map((one) => [one.label, one.code]),
  );

test.each([
  ['Currency', '$', 'en-US', -1234.5, '-$1,234.50'],
  ['Currency', 'CHF', 'en-US', 5, 'CHF 5.00'],
  ['Currency', '€', 'de-DE', 5, '5.00 €'],
  ['Currency', '0"', 'en-US', 5, '05.00'],
  ['Accounting', '£', 'en-GB', -5, '(£5.00)'],
  ['Accounting', '£', 'en-GB', 0, '-'],
  ['Percent', '', 'en-US', 0.125, '12.50%'],
])('%s with %s in %s', (label, currency, locale, value, shown) => {
  expect(format(codesFor({ places: 2, currency }, locale)[label], value).trim()).toBe(shown);
});

test('the dialog opens on the details that a format was made from', () => {
  const details = { places: 3, currency: 'kr' };
  for (const label of ['Currency', 'Accounting'])
    expect(detailsOf(codesFor(details, 'sv-SE')[label], 'en-US')).toEqual(details);
});

test.each([
  ['en-US', '1/31/2024'],
  ['en-GB', '31/01/2024'],
  ['de-DE', '31.01.2024'],
])('a short date in %s', (locale, shown) => {
  expect(format(dateCodes(locale).short, 45322)).toBe(shown);
});
