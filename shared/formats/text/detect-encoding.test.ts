import { expect, test } from 'vitest';
import { DataTable, joinBytes, readCsv, readJson, readXml, writeCsv } from '../..';
import { cellsOf } from '../../testing/sets';

const inLatin1 = (text) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));

test.each(['\n', '\r\n', '\r'])('a guessed code page comes with a word to check, after line ends %j', async (end) => {
  const readings = [
    await readCsv(inLatin1(['Id,Name', '1,Ann', '2,Frau Müller', '3,Köhler'].join(end))),
    await readJson(inLatin1(['[', '{"Name":"Ann"},', '{"Name":"Frau Müller"}]'].join(end))),
    await readXml(inLatin1(['<Set>', '<T><Name>Ann</Name></T>', '<T><Name>Frau Müller</Name></T></Set>'].join(end))),
  ];
  for (const { warnings } of readings) expect(warnings[0]).toContain("Check 'Müller' on line 3.");
});

test('UTF-8 with a stray byte stays UTF-8, and the line is named', async () => {
  const { dataSet, warnings } = await readCsv(inLatin1('Id,Name\n1,Zo\xc3\xab\n2,K\xc3\xb6ln\n3,Caf\xe9\n'));
  expect(cellsOf(dataSet.tables.get(0), 'Name')).toEqual(['Zoë', 'Köln', 'Caf\ufffd']);
  expect(warnings).toEqual(['Some bytes on line 4 are not UTF-8, and were read as \ufffd.']);
});

test.each(['£5.00', '5 m²', '20°C', '1½'])('a short file with only %s beyond ASCII is Windows-1252', async (value) => {
  const { dataSet } = await readCsv(inLatin1(`Item,Note\nTea,${value}\nJam,${value}\n`), { detectTypes: false });
  expect(cellsOf(dataSet.tables.get(0), 'Note')).toEqual([value, value]);
});

test('a byte that Windows-1252 leaves free is read and written as .NET does', async () => {
  const bytes = inLatin1('Name\r\na\x81\x80\r\n');
  const table = (await readCsv(bytes, { encoding: 'windows-1252' })).dataSet.tables.get(0);
  expect(cellsOf(table, 'Name')).toEqual(['a\x81€']);
  expect(joinBytes(writeCsv(table, { encoding: 'windows-1252' }))).toEqual(bytes);
});

test.each(['\x80', '\ufffd', 'Ж', '😀'])('%j is refused by Windows-1252, and never becomes another sign', (value) => {
  const table = new DataTable('T');
  table.columns.add('Name');
  table.rows.add([value]);
  expect(() => joinBytes(writeCsv(table, { encoding: 'windows-1252' }))).toThrow('windows-1252 has no');
});

test.each(['utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])(
  '%s is written with its mark, and found again',
  async (encoding) => {
    const table = (await readCsv('Name\nZoë 😀\n')).dataSet.tables.get(0);
    const { dataSet } = await readCsv(joinBytes(writeCsv(table, { encoding })));
    expect(cellsOf(dataSet.tables.get(0), 'Name')).toEqual(['Zoë 😀']);
  },
);
