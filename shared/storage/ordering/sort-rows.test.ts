import fc from 'fast-check';
import { expect, test } from 'vitest';
import { edgeTable, edgeTypes, runs } from '../../testing/edge-values';
import { HAS_CURRENT } from '../row-state';
import { compareRows, sortRows } from './sort-rows';

test('counting gives the order of comparing, and keeps ties as they were', () => {
  const columns = fc.array(fc.tuple(edgeTypes, fc.boolean()), { minLength: 1, maxLength: 3 });
  const property = fc.property(columns, fc.nat(), fc.constantFrom(1, 5, 11, Infinity), (given, seed, most) => {
    const { columns, store } = edgeTable(
      given.map(([type]) => type),
      300,
      seed,
      most,
    );
    const keys = given.map(([, descending], at) => ({ vector: columns.get(at).store.vector, descending }));
    const expected = [...store.rowsIn(HAS_CURRENT)].sort((a, b) => compareRows(keys, a, b, store.collation));
    expect([...sortRows(store.rowsIn(HAS_CURRENT), keys, store.collation)]).toEqual(expected);
    expect([...sortRows(Int32Array.from(expected), keys, store.collation)]).toEqual(expected);
  });
  fc.assert(property, runs(200));
});

test.each([false, true])(
  'many different texts are sorted as the culture says, with caseSensitive %s',
  (caseSensitive) => {
    const table = edgeTable(['String'], 0, 0);
    const endings = fc.sample(fc.string({ unit: fc.constantFrom(...'abAB09 _-.@é') }), { seed: 1, numRuns: 20_000 });
    table.caseSensitive = caseSensitive;
    table.load(endings.map((ending, at) => [at % 3 ? `a long beginning ${ending}` : ending]));
    const { store } = table;
    const keys = [{ vector: table.columns.get(0).store.vector, descending: false }];
    const expected = [...store.rowsIn(HAS_CURRENT)].sort((a, b) => compareRows(keys, a, b, store.collation));
    expect([...sortRows(store.rowsIn(HAS_CURRENT), keys, store.collation)]).toEqual(expected);
  },
);
