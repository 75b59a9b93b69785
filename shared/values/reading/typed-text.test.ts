import { expect, test } from 'vitest';
import { typeNamed } from '../type-list';
import { textReader } from './typed-text';
import { asTyped, typingOf } from './typing';

function typed(locale, name, text, format) {
  const type = typeNamed(name);
  const value = textReader(
    { type, format, neighbours: () => [text] },
    locale ? { ...typingOf(locale), year: 2025 } : {},
  )(text);
  return value === null ? null : type.format(value);
}

test.each([
  ['en-US', 'Decimal', '1,200', '1200'],
  ['de-DE', 'Decimal', '1,200', '1.200'],
  ['de-DE', 'Decimal', '1.200', '1200'],
  ['de-DE', 'Decimal', '1.5', '1.5'],
  ['en-US', 'Decimal', '1,5', '1.5'],
  ['en-US', 'Decimal', '($1,200.50)', '-1200.50'],
  ['en-US', 'Int32', '１２', '12'],
  ['en-US', 'Int32', 'NA', null],
  ['en-US', 'DateTime', '3/4/2025', '2025-03-04T00:00:00'],
  ['en-GB', 'DateTime', '3/4/2025', '2025-04-03T00:00:00'],
  ['en-US', 'DateTime', 'Jan 5', '2025-01-05T00:00:00'],
  ['en-US', 'DateTime', '5. März 2024', '2024-03-05T00:00:00'],
  ['en-US', 'TimeSpan', '1:05 PM', 'PT13H5M'],
  ['en-US', 'TimeSpan', '2pm', 'PT14H'],
  ['de-DE', 'DateTime', '3.4.25', '2025-04-03T00:00:00'],
  ['en-US', 'Boolean', 'yes', 'true'],
])('in %s, a %s typed as %s is %s', (locale, type, text, value) => {
  expect(typed(locale, type, text)).toBe(value);
});

test('in a percent column 12 and 12% are the same', () => {
  expect(['12', '12%'].map((text) => typed('en-US', 'Decimal', text, '0%'))).toEqual(['0.12', '0.12']);
});

test.each([
  ['', 'Decimal', '1,200', undefined, /decimal mark/],
  ['ja-JP', 'DateTime', '3/4/2025', undefined, /day or the month/],
  ['en-US', 'Decimal', '€5', '"$"0.00', /currency/],
  ['en-US', 'Decimal', '$5', '0%', /percentages/],
  ['en-US', 'Decimal', '12%', '"$"0.00', /amounts/],
  ['en-US', 'Int32', '1.5', undefined, /1\.5/],
])('in "%s", a %s typed as %s is refused', (locale, type, text, format, words) => {
  expect(() => typed(locale, type, text, format)).toThrow(words);
});

test.each(['1.234', '-0.125', '1234.5'])('%s is edited as a text that gives it back', (text) => {
  for (const locale of ['en-US', 'de-DE'])
    for (const format of [undefined, '0%'])
      expect(
        Number(typed(locale, 'Decimal', asTyped(text, typeNamed('Decimal'), format, typingOf(locale)), format)),
      ).toBe(Number(text));
});

test("an amount that is typed as its column shows it is read so, whatever the user's locale", () => {
  const read = textReader({ type: typeNamed('Decimal'), mark: '.', neighbours: () => [] }, typingOf('de-DE'));
  expect(['$1,200', '1.125%', '1,125%', '1,200'].map((text) => String(read(text)))).toEqual([
    '1200',
    '0.01125',
    '0.01125',
    '1.200',
  ]);
});

test.each([
  ['en-US', ',', '1,250', 'Write 1250 or 1.250.'],
  ['de-DE', '.', '1.250', 'Write 1250 or 1,250.'],
])('in %s, what a column with the mark %s shows is not taken for a thousand', (locale, mark, text, advice) => {
  const read = textReader({ type: typeNamed('Decimal'), mark, neighbours: () => [] }, typingOf(locale));
  expect(() => read(text)).toThrow(advice);
});
