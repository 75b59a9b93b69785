import { expect, test } from 'vitest';
import { readXml, writeXml, writeXmlSchema } from '../../..';
import { cellsOf, inPieces, shop, textOf } from '../../../testing/sets';

const XSD = textOf(writeXmlSchema(shop().set));

test('reads the same however the bytes arrive', async () => {
  const xml = textOf(writeXml(shop().set, 'diffgram')).replaceAll('Ann', 'Åsa 😀');
  expect(textOf(writeXml((await readXml(inPieces(xml, 3))).dataSet, 'diffgram'))).toBe(xml);
});

test('reports data that the schema has no place for', async () => {
  const { dataSet, warnings } = await readXml('<Shop><Customers><Id>1</Id><Phone>555</Phone></Customers></Shop>', {
    schema: XSD,
  });
  expect(cellsOf(dataSet.tables.get('Customers'), 'Id')).toEqual(['1']);
  expect(warnings.join()).toContain('Phone');
});

test('keeps annotations that it does not understand', async () => {
  const note =
    '<xs:annotation><xs:appinfo source="urn:schemas-microsoft-com:xml-msdatasource"><DataSource Kind="Adapter" /></xs:appinfo></xs:annotation>';
  const { dataSet } = await readXml(XSD.replace('<xs:element', `${note}<xs:element`));
  expect(textOf(writeXmlSchema(dataSet))).toMatch(/<DataSource[^>]* Kind="Adapter"/);
});

test('carries characters that XML forbids', async () => {
  const { set, customers } = shop();
  customers.rows.get(0).set('Name', 'a\u0000\u001fb');
  const xml = textOf(writeXml(set));
  expect(xml).toContain('a&#x0;&#x1F;b');
  expect((await readXml(xml)).dataSet.tables.get(0).rows.get(0).get('Name')).toBe('a\u0000\u001fb');
});

test.each([
  ['an entity of a DTD', '<!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]>\n<a><b><c>&e;</c></b></a>', /line 2.*&e;/i],
  ['a wrong end tag', '<a>\n<b>\n</c></a>', /line 3.*c/i],
  ['nesting past the limit', '<a>'.repeat(100_000), /256/],
  ['an empty file', '', /empty|no XML/i],
])('refuses %s', async (_, xml, message) => {
  await expect(readXml(xml)).rejects.toThrow(message);
});

test('names the line and column of a value that does not fit', async () => {
  await expect(readXml('<Shop>\n<Customers><Id>one</Id></Customers></Shop>', { schema: XSD })).rejects.toThrow(
    /line 2.*Id/i,
  );
});

test('does not load a schema that another names', async () => {
  const including = XSD.replace('<xs:element', '<xs:include schemaLocation="other.xsd" /><xs:element');
  await expect(readXml(including.replace('xs:decimal', 'Money'))).rejects.toThrow(/Money.*other (files|schemas)/);
});
