import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { joinBytes, readJson, readXml, writeJson, writeXml, writeXmlSchema } from '../../../shared';
import { textOf } from '../../../shared/testing/sets';
import { expectSameSet } from '../../conformance/compare';
import { snapshotOf } from '../../conformance/snapshot';
import { workspace } from '../../testing/cli';
import { randomSets } from '../../testing/random-sets';
import { dotnetDumps, HAS_DOTNET, HAS_PUBLIC, PUBLIC, ROOT } from '../../testing/reference';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 150);

test.each([
  ['JSON', false, (set) => readJson(joinBytes(writeJson(set)))],
  ['a DiffGram', false, (set) => readXml(joinBytes(writeXml(set, 'diffgram')))],
  ['XML with its schema', true, (set) => readXml(joinBytes(writeXml(set)))],
  [
    'XML beside its schema',
    true,
    (set) => readXml(joinBytes(writeXml(set, 'data')), { schema: joinBytes(writeXmlSchema(set)) }),
  ],
])('a random set comes back whole from %s', async (_, isSettled, roundTrip) => {
  const property = fc.asyncProperty(randomSets(isSettled), async (set) => {
    const { dataSet, warnings } = await roundTrip(set);
    expect(snapshotOf(dataSet)).toEqual(snapshotOf(set));
    expect(warnings).toEqual([]);
    expect(textOf(writeJson(dataSet)).split('"rows"')[1]).toBe(textOf(writeJson(set)).split('"rows"')[1]);
  });
  await fc.assert(property, { seed: 1, numRuns: RUNS, endOnFailure: true });
});

function mismatches(name, actual, expected) {
  try {
    expectSameSet(actual, expected);
    return [];
  } catch (error) {
    return [`${name}: ${actual.error ?? expected.error ?? error.message}`];
  }
}

describe.skipIf(!HAS_DOTNET)('.NET', () => {
  test.each(['schema', 'diffgram'])('reads random sets written as %s', (mode) => {
    const sets = fc.sample(randomSets(mode === 'schema'), { seed: 2, numRuns: RUNS });
    const { at } = workspace(
      Object.fromEntries(sets.map((set, number) => [`${number}.xml`, joinBytes(writeXml(set, mode))])),
    );
    const dumps = dotnetDumps(sets.map((_, number) => at(`${number}.xml`)));
    expect(sets.flatMap((set, number) => mismatches(number, snapshotOf(set), dumps[number]))).toEqual([]);
  });

  const SAVES = [
    ['as it came', (run, file, out) => [run(['convert', file, out], { TZ: 'UTC' })]],
    [
      'by way of JSON, in other time zones',
      (run, file, out) => [
        run(['convert', file, 'way.json', '--force'], { TZ: 'Asia/Kathmandu' }),
        run([
          'convert',
          'way.json',
          out,
          ...(out.endsWith('.xml')
            ? ['--xml', /diffgr:/.test(fs.readFileSync(file, 'latin1')) ? 'diffgram' : 'schema']
            : []),
        ]),
      ],
    ],
  ];
  describe.each([
    ['its own samples', path.join(ROOT, 'e2e/conformance/xml'), true],
    ['the public files', path.join(PUBLIC, 'xml'), HAS_PUBLIC],
  ])('%s', (_, folder, isThere) =>
    test.skipIf(!isThere).each(SAVES)('are read as before when saved %s', (_, save) => {
      const all = fs.readdirSync(folder).map((name) => path.join(folder, name));
      const files = all.filter(
        (file) => file.endsWith('.xml') || (file.endsWith('.xsd') && !all.includes(file.replace(/xsd$/, 'xml'))),
      );
      const { at, run } = workspace();
      for (const file of files)
        for (const { status, stderr } of save(run, file, path.basename(file))) expect(status, stderr).toBe(0);
      const originals = dotnetDumps(files);
      const copies = dotnetDumps(files.map((file) => at(path.basename(file))));
      expect(files.length).toBeGreaterThan(5);
      expect(
        files.flatMap((file, number) => mismatches(path.basename(file), copies[number], originals[number])),
      ).toEqual([]);
    }),
  );
});
