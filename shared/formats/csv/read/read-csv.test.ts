import { describe, expect, test } from 'vitest';
import { joinBytes, readCsv, writeCsv } from '../../..';
import { cellsOf, textOf, typesOf } from '../../../testing/sets';

async function tableOf(source, options) {
  return (await readCsv(source, options)).dataSet.tables.get(0);
}

describe('one table, however it was saved', () => {
  const NUMBERS = [
    ['1234.50', '0.99'],
    ['1,234.50', '0.99'],
    ['1.234,50', '0,99'],
    ['1 234,50', '0,99'],
  ];
  const DATES = [
    ['2024-01-31', '2024-02-01'],
    ['31.01.2024', '01.02.2024'],
    ['1/31/2024', '2/1/2024'],
    ['31/01/2024', '01/02/2024'],
    ['31 Jan 2024', '1 Feb 2024'],
    ['2024/1/31', '2024/2/1'],
  ];
  const ENCODERS = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\uFEFF${text}`),
    (text) => Buffer.from(text, 'latin1'),
    (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    (text) => Buffer.from(text, 'utf16le').swap16(),
  ];

  test.each([',', ';', '\t', '|'])('with %j between the fields', async (separator) => {
    let turn = 0;
    for (const prices of NUMBERS) {
      for (const days of DATES) {
        for (const end of ['\n', '\r\n', '\r']) {
          const rows = [
            ['Name', 'Price', 'Day'],
            ['Größe; "groß", schön', prices[0], days[0]],
            ['Café crème', prices[1], days[1]],
          ];
          const field = (text) =>
            text.includes(separator) || text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
          const text = rows.map((row) => row.map(field).join(separator) + end).join('');
          const table = await tableOf(ENCODERS[turn++ % ENCODERS.length](text));
          expect(
            ['Name', 'Price', 'Day'].map((name) => cellsOf(table, name)),
            text,
          ).toEqual([
            ['Größe; "groß", schön', 'Café crème'],
            ['1234.50', '0.99'],
            ['2024-01-31T00:00:00', '2024-02-01T00:00:00'],
          ]);
        }
      }
    }
  });

  test.each([
    ['shift_jis', '東京都の天気はとても良いです'],
    ['gbk', '北京的天气非常好我们去公园'],
    ['windows-1251', 'Сегодня в Москве хорошая погода'],
  ])('in %s, also when the first block is plain ASCII', async (encoding, text) => {
    const table = await tableOf(`Id,Text\n${'1,plain text\n'.repeat(120_000)}2,${text}\n`);
    expect(cellsOf(await tableOf(joinBytes(writeCsv(table, { encoding }))), 'Text').at(-1)).toBe(text);
  });
});

test.each([
  ['a sep= line', 'sep=;\nId;Name\n1;a,b\n2;c\n', ['a,b', 'c']],
  ['comment lines', '# made today\n# by hand\nId,Name\n1,a\n2,c\n', ['a', 'c']],
  ['blank rows', 'Id,Name\n1,a\n\n,\n2,c\n\n', ['a', 'c']],
  ['padding', 'Id , Name\n1  , a\n2  , c\n', ['a', 'c']],
  ['trailing separators', 'Id,Name,\n1,a,\n2,c,\n', ['a', 'c']],
  ['a stray quote', 'Id,Name\n1,5" nail\n2,c\n', ['5" nail', 'c']],
  ['a footer', 'Id,Name\n1,a\n2,c\n\nSource: our own count\n', ['a', 'c']],
])('reads a file with %s', async (_, text, names) => {
  const table = await tableOf(text);
  expect(typesOf(table)).toEqual({ Id: 'Int32', Name: 'String' });
  expect(cellsOf(table, 'Name')).toEqual(names);
});

test('says what it skipped', async () => {
  const { warnings } = await readCsv('Yearly count\n\nId,Name\n1,a\n2,c\n\nSource: our own\n');
  expect(warnings.join()).toMatch(/Yearly count.*Source: our own/);
});

test('keeps the first line of a file with no header', async () => {
  expect((await tableOf('1,2.5\n2,3.5\n')).rows.count).toBe(2);
});

test('takes a marker for null only where it cannot be a value, or when told', async () => {
  const text = 'Country,Count\nNA,1\nDE,NA\n';
  const guessed = await tableOf(text);
  const told = await tableOf(text, { nullMarkers: ['NA'] });
  expect(cellsOf(guessed, 'Country')).toEqual(['NA', 'DE']);
  expect(cellsOf(guessed, 'Count')).toEqual(['1', null]);
  expect(cellsOf(told, 'Country')).toEqual([null, 'DE']);
});

test('writes null apart from empty text', async () => {
  expect(textOf(writeCsv(await tableOf('Id,Note\n1,\n2,""\n'))).replaceAll('\r', '')).toBe('Id,Note\n1,\n2,""\n');
});
