import { expect, test } from 'vitest';
import { destinationOf } from '../../model/schema/column-spelling';
import { textReader } from '../../values/reading/typed-text';
import { typingOf } from '../../values/reading/typing';
import { joinBytes } from '../source';
import { openCsvFile } from './csv-file';
import { readCsvFile } from './read-csv';
import { staleTotals } from './total';
import { writeCsvFile } from './write-csv';

async function opened(text, options = {}) {
  const { dataSet, form } = await readCsvFile(await openCsvFile(text, options));
  const table = dataSet.tables.get(0);
  return { table, form, saved: () => new TextDecoder().decode(joinBytes(writeCsvFile(table, { form }))) };
}

test.each([
  ['Id;Price\n1;1.234,5\n2;2,5\n', 'Id;Price;Half\n1;1.234,5;617,250\n2;2,5;1,250\n'],
  ['Id,Price\n1,"4,5 €"\n2,"2,5 €"\n', 'Id,Price,Half\n1,"4,5 €","2,250"\n2,"2,5 €","1,250"\n'],
  ['Id;Price\n1;4.5\n2;2.5\n', 'Id;Price;Half\n1;4.5;2.250\n2;2.5;1.250\n'],
])("a new column is saved with the file's decimal mark, and reads back: %j", async (text, wanted) => {
  const { table, saved } = await opened(text);
  table.columns.add('Half', 'Decimal', "Price * Convert('0.50', 'System.Decimal')");
  expect(saved()).toBe(wanted);
  expect(String((await opened(saved())).table.rows.get(1).get('Half'))).toBe('1.250');
});

test.each([true, false])('a total that an edit has made wrong is named, with detectTypes %s', async (detectTypes) => {
  const { table, form } = await opened('Name;Betrag\nA;1.000,50\nB;2,25\nC;1,00\nSumme;1.003,75\n', { detectTypes });
  expect(staleTotals(form)).toEqual([]);
  table.rows.get(2).set('Betrag', detectTypes ? 2.5 : '2,50');
  expect(staleTotals(form)).toEqual(["The total row says 1003.75 for 'Betrag', but the column adds up to 1005.25."]);
});

test("what is typed in a file's decimal comma is not taken for a thousand", async () => {
  const { table } = await opened('Id;Weight\n1;0,125\n2;1,250\n');
  const typed = (locale, text) =>
    String(
      textReader(
        destinationOf(table.columns.get('Weight'), () => [text]),
        typingOf(locale),
      )(text),
    );
  expect(() => typed('en-US', '1,375')).toThrow('Write 1375 or 1.375.');
  expect([typed('en-US', '1.375'), typed('en-US', '2,75'), typed('de-DE', '1,375')]).toEqual([
    '1.375',
    '2.75',
    '1.375',
  ]);
});
