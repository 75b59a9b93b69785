import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../testing/edge-values';
import { identical, typeNamed } from '../type-list';
import { evidenceOf } from './column-evidence';
import { spellingOf } from './stored-spelling';

const two = (number) => String(number).padStart(2, '0');
const intl = (locale, options) => (cents) => new Intl.NumberFormat(locale, options).format(cents / 100);
const money = (locale, currency, more) => intl(locale, { style: 'currency', currency, ...more });
const dated = (locale, options) => (date) =>
  new Intl.DateTimeFormat(locale, { ...options, timeZone: 'UTC' }).format(date);
const PLACES = { minimumFractionDigits: 2 };

/** The platform writes these, so that they are not this code's own idea of a spelling. */
const NUMBERS = [
  money('en-US', 'USD'),
  money('en-US', 'USD', { currencySign: 'accounting' }),
  money('en-GB', 'GBP', { signDisplay: 'exceptZero' }),
  money('de-DE', 'EUR'),
  money('fr-FR', 'EUR'),
  money('nl-NL', 'EUR'),
  money('sv-SE', 'SEK'),
  money('pt-BR', 'BRL'),
  money('en-IN', 'INR'),
  intl('de-CH', PLACES),
  intl('en-US', { ...PLACES, signDisplay: 'exceptZero' }),
  intl('en-US', { ...PLACES, useGrouping: false, numberingSystem: 'fullwide' }),
  (cents) => `${cents < 0 ? '-' : ''}${Math.trunc(Math.abs(cents) / 10)}.${Math.abs(cents) % 10}%`,
];
const DATES = [
  ...['en-US', 'en-GB', 'de-DE', 'fr-FR', 'es-ES', 'it-IT', 'nl-NL', 'pt-BR'].map((locale) =>
    dated(locale, { dateStyle: 'long' }),
  ),
  dated('en-US', { dateStyle: 'medium', timeStyle: 'short' }),
  dated('en-US', { dateStyle: 'full' }),
  dated('de-DE', { dateStyle: 'medium', timeStyle: 'medium' }),
  dated('en-GB', { dateStyle: 'short' }),
  dated('ja-JP', { dateStyle: 'short' }),
  dated('en-US', { timeStyle: 'short' }),
  dated('en-GB', { timeStyle: 'medium' }),
  (date) => `${date.getUTCDate() * 7}:${two(date.getUTCMinutes())}:${two(date.getUTCSeconds())}`,
  (date) => (date.getUTCDate() % 2 ? 'Yes' : 'No'),
];

function expectWrittenBack(texts) {
  const { spelling } = evidenceOf(texts).verdict({}, '.');
  const stored = spellingOf(spelling.type.name, spelling.notation);
  expect([texts[0], spelling.type.name]).not.toEqual([texts[0], 'String']);
  expect(texts.map((text) => stored.write(stored.read(text)))).toEqual(texts);
}

test('every spelling of numbers that is read is written back as it was', () => {
  const cents = fc.array(fc.integer({ min: -1e11, max: 1e11 }), { maxLength: 6 });
  fc.assert(
    fc.property(fc.constantFrom(...NUMBERS), cents, (spell, values) =>
      expectWrittenBack([...values, 123456789, -123456789].map(spell)),
    ),
    runs(600),
  );
});

test('every spelling of dates, times and truths that is read is written back as it was', () => {
  const dates = fc.array(fc.date({ min: new Date('1950-01-01Z'), max: new Date('2200-01-01Z'), noInvalidDate: true }), {
    maxLength: 6,
  });
  const telling = [new Date('2024-01-31T03:04:05Z'), new Date('2024-02-02T15:04:05Z')];
  fc.assert(
    fc.property(fc.constantFrom(...DATES), dates, (spell, values) =>
      expectWrittenBack([...values, ...telling].map(spell)),
    ),
    runs(600),
  );
});

test('a value that is written in any spelling reads back equal', () => {
  const decimals = fc
    .stringMatching(/^-?[1-9][0-9]{0,12}\.[0-9]{3}[1-9]$/)
    .map((text) => typeNamed('Decimal').parse(text));
  fc.assert(
    fc.property(fc.constantFrom(...NUMBERS), decimals, (spell, value) => {
      const { spelling } = evidenceOf([123456789, -123456789].map(spell)).verdict({}, '.');
      return identical(spelling.read(spelling.write(value)), value);
    }),
    runs(300),
  );
});

test.each([
  ['007', '008'],
  ['12E3', '14E2'],
  ['+44 20 7946 0000'],
  ['+447946000000', '+15550100123'],
  ['1-2', '3-4'],
  ['1.2.3'],
  ['3:1', '2:2'],
  ['21:19', '21:17'],
  ['$5.00', '€6.00'],
  ['$1.200', '$990'],
  ['412 345 678', '498 765 432'],
  ['192.168.100.200', '10.100.200.123'],
  ['CAD 101', 'CAD 202'],
])('%s stays text', (...texts) => {
  expect(evidenceOf(texts).verdict({}, '.').spelling.type.name).toBe('String');
});

test.each([
  ['45000', '2023-03-15T00:00:00'],
  ['20230501', '2023-05-01T00:00:00'],
  ['1700000000', '2023-11-14T22:13:20'],
  ['42250000000', '1971-05-05T00:06:40'],
])('%s is a date on request, and is written back', (text, date) => {
  const { spelling } = evidenceOf([text], typeNamed('DateTime')).verdict({});
  expect(String(spelling.read(text))).toEqual(date);
  expect(spelling.write(spelling.read(text))).toEqual(text);
});
