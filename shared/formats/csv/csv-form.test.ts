import { expect, test } from 'vitest';
import { destinationOf } from '../../model/schema/column-spelling';
import { textReader } from '../../values/reading/typed-text';
import { typingOf } from '../../values/reading/typing';
import { joinBytes } from '../source';
import { openCsvFile } from './read/csv-file';
import { readCsvFile } from './read/read-csv';
import { staleSums, wrongTotalText } from '../tabular/total-row';
import { mayBecomeRow, updateTotal } from './write/update-total';
import { writeCsvFile } from './write/write-csv';

const staleTotals = ({ total, columns }) => staleSums(total, columns).map(wrongTotalText);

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

test.each([
  ['N;A;B\nx;1.000,50;1\ny;2,25;2\nSumme;1.002,75;3\n', '2000.25', 'Summe;3.000,75;3\n'],
  ['N,A\r\nx,$1.50\r\ny,"$1,002.00"\r\n\r\n"Total","$1,003.50"', '-5000', '\r\n"Total","-$4,998.50"'],
  [
    'N,A\nx,"$1,500.00"\ny,-$1500.00\nz,$3.00\nTotal,$3.00\nSource: $& Sons\n',
    '0',
    'Total,"$1,503.00"\nSource: $& Sons\n',
  ],
  ['N,A\nx,2000000000\ny,1\nTotal,2000000001\n', '2000000000', 'Total,4000000000\n'],
  ['N,A\nx,0.1\ny,0.7\nTotal,0.8\n', '0.2', 'Total,0.3\n'],
  ['N,A\nx,1200\ny,300.5\nTotal:,"$1,500.50"\n', '0.1', 'Total:,"$1,200.10"\n'],
  ['N,A\nx,\ny,1.00\nz,2\nTotal,3.00\n', null, 'Total,2.00\n'],
  ['N,B,A\nx,1,\ny,2,\nTotal,3,0.00\n', '41', 'Total,3,41.00\n'],
])('a total is added up again in its own spelling: %j', async (text, value, ending) => {
  const { table, form } = await opened(text);
  expect(updateTotal(form).form.footer).toBe(form.footer);
  table.rows.get(1).set('A', value);
  const updated = updateTotal(form).form;
  const saved = new TextDecoder().decode(joinBytes(writeCsvFile(table, { form: updated })));
  expect(saved.slice(-ending.length)).toBe(ending);
  const again = await opened(saved);
  expect(staleTotals(updated)).toEqual([]);
  expect(staleTotals(again.form)).toEqual([]);
  expect(again.table.rows.count).toEqual(table.rows.count);
});

test('a number that was no sum is named once its column changes, and is replaced only if that is asked for', async () => {
  const { table, form } = await opened('N,A,B\nx,10,1\ny,20,2\nTotal,15,3\n');
  expect(staleTotals(form)).toEqual([]);
  table.rows.get(0).setValues({ A: 11, B: 2 });
  expect(staleTotals(form)).toHaveLength(2);
  expect([false, true].map((all) => updateTotal(form, all).form.footer)).toEqual(['Total,15,4\n', 'Total,31,4\n']);
});

test.each([
  ['N,A\nx,1\ny,2\nTotal,3\n', true],
  ['N,A,B\nx,1,5\ny,2,5\nTotal,3,10\n', false],
  ['Day,A\n2024-01-01,1\n2024-01-02,2\nTotal,3\n', false],
])('it is known whether a stale total will be read as a row: %j', async (text, becomesRow) => {
  const { table, form, saved } = await opened(text);
  table.rows.get(0).set('A', 7);
  expect(mayBecomeRow({ form, stale: staleSums(form.total, form.columns) }, table)).toEqual(becomesRow);
  expect((await opened(saved())).table.rows.count === 3).toEqual(becomesRow);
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
  expect(typed('en-US', '1.375')).toBe('1.375');
  expect(typed('en-US', '2,75')).toBe('2.75');
  expect(typed('de-DE', '1,375')).toBe('1.375');
});
