import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinBytes } from '../../..';
import { runs } from '../../../testing/edge-values';
import { cellsOf, typesOf } from '../../../testing/sets';
import { openCsvFile } from './csv-file';
import { readCsvFile } from './read-csv';
import { writeCsvFile } from '../write/write-csv';

const KINDS = [
  ['1', '42', '-7', '500', ''],
  ['1.50', '0.25', '-3.125', '12', ''],
  ['1.5', '2.5e-7', '0.1'],
  ['1.234', '2.666'],
  ['2024-01-31', '1999-12-01', ''],
  ['2024-01-31 10:00:00', '2024-02-01 00:00:00'],
  ['2024-01-31T10:00:05', '2024-02-01'],
  ['13/01/2024', '01/02/2024'],
  ['abc', 'é ü', 'x y', ''],
  ['"abc"', '"a,b"', '""'],
  ['"1"', '"20"'],
  ['true', 'false'],
  [''],
];
const ODD = [
  '007',
  '-0',
  '1.',
  '.5',
  '1.50',
  '0.00001',
  '3000000000',
  '1,234',
  '"2,666"',
  'NULL',
  '-',
  ' 5',
  '5 ',
  ' ',
  '"a""b"',
  '"two\nlines"',
  '"open',
  'a"b',
  '"a" ',
  '2024-02-30',
  '2024-1-5',
  '2024-01-31 10:00',
  'TRUE',
  'c0',
  '#',
  '\u00a0',
];

const files = fc.array(fc.constantFrom(...KINDS), { minLength: 1, maxLength: 4 }).chain((kinds) => {
  const header = kinds.map((_, at) => `c${at}`).join();
  const field = (kind) =>
    fc.oneof({ arbitrary: fc.constantFrom(...kind), weight: 40 }, fc.constantFrom(...ODD, ...KINDS.flat()));
  const line = fc.oneof(
    { arbitrary: fc.tuple(...kinds.map(field)).map(String), weight: 30 },
    fc.constantFrom('', header, 'Total: 5', '1,2,3,4,5'),
  );
  const lineEnd = fc.constantFrom('\n', '\r\n');
  return fc
    .tuple(fc.array(line, { minLength: 6, maxLength: 14 }), lineEnd, fc.boolean())
    .map(([lines, end, isClosed]) => [header, ...lines].join(end) + (isClosed ? end : ''));
});

async function reading(text, options, settings) {
  const { dataSet, form, warnings } = await readCsvFile(await openCsvFile(text, options), settings);
  const table = dataSet.tables.get(0);
  const saved = new TextDecoder().decode(joinBytes(writeCsvFile(table, { form, guardFormulas: false })));
  const errors = table
    .getErrors()
    .map((row) => [row.id, row.rowError, row.getColumnsInError().map((column) => row.getColumnError(column))]);
  return {
    types: typesOf(table),
    cells: Array.from(table.columns, ({ name }) => cellsOf(table, name)),
    errors,
    warnings,
    saved,
  };
}

test('loading by a guess, line by line in place, gives what surveying first and splitting each line does', async () => {
  const options = fc.constantFrom(
    {},
    {},
    { trim: true },
    { nullMarkers: ['abc'] },
    { columns: { c0: { type: 'Double' } } },
    { columns: { c0: { type: 'String' } } },
  );
  const property = fc.asyncProperty(files, options, async (text, given) => {
    const settled = { separator: ',', header: true, startLine: 1, ...given };
    expect(await reading(text, settled, { guessedRows: 3 })).toEqual(await reading(text, settled, { mostRows: 1000 }));
  });
  await fc.assert(property, runs(1500));
});
