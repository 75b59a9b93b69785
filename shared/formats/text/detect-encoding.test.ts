import { expect, test } from 'vitest';
import { readCsv, readJson, readXml } from '../..';

const inLatin1 = (text) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));

test.each(['\n', '\r\n', '\r'])('a guessed code page comes with a word to check, after line ends %j', async (end) => {
  const readings = [
    await readCsv(inLatin1(['Id,Name', '1,Ann', '2,Frau Müller', '3,Köhler'].join(end))),
    await readJson(inLatin1(['[', '{"Name":"Ann"},', '{"Name":"Frau Müller"}]'].join(end))),
    await readXml(inLatin1(['<Set>', '<T><Name>Ann</Name></T>', '<T><Name>Frau Müller</Name></T></Set>'].join(end))),
  ];
  for (const { warnings } of readings) expect(warnings[0]).toContain("Check 'Müller' on line 3.");
});

test('a line that ends in an accented letter is not taken for the one with stray bytes', async () => {
  const { warnings } = await readCsv(inLatin1('Id,Name\n1,Zo\xc3\xab\n2,b\n3,Caf\xe9\n'));
  expect(warnings[0]).toContain('except for bytes on line 4. ');
});
