import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinBytes, readXml, writeXml } from '../../..';
import { edgeTable, edgeTypes, runs } from '../../../testing/edge-values';
import { formFor, writeXmlForm } from './write-xml';

function written(set, encoding) {
  const form = formFor('schema');
  const style = { ...form.style, text: { encoding, byteOrderMark: false } };
  return new TextDecoder(encoding).decode(joinBytes(writeXmlForm(set, { ...form, style })));
}

test('rows written as bytes are those written as text, and read back the same', async () => {
  const property = fc.asyncProperty(
    fc.array(edgeTypes, { minLength: 1, maxLength: 4 }),
    fc.nat(),
    async (types, seed) => {
      const table = edgeTable(types, seed % 10 === 0 ? 9000 : 250, seed);
      if (seed % 2 === 0) table.rows.get(3).delete();
      if (seed % 3 === 0) table.dataSet.namespace = 'urn:é';
      const text = written(table.dataSet, 'utf-8');
      expect(text).toBe(written(table.dataSet, 'utf-16le'));
      expect(written((await readXml(text)).dataSet, 'utf-8')).toBe(text);
    },
  );
  await fc.assert(property, runs(100));
});

test('any Double is written with the digits that .NET gives it', () => {
  const short = fc.tuple(fc.maxSafeInteger(), fc.nat(20)).map(([units, scale]) => Number(`${units}e-${scale}`));
  const table = edgeTable(['Double'], 0, 0);
  table.load(
    fc
      .sample(
        fc.oneof(
          fc.double(),
          short,
          fc.integer().map((units) => units / 1000),
        ),
        { seed: 1, numRuns: 20_000 },
      )
      .map((value) => [value]),
  );
  expect(new TextDecoder().decode(joinBytes(writeXml(table.dataSet)))).toBe(written(table.dataSet, 'utf-16le'));
});
