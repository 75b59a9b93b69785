import { expect, test } from 'vitest';
import { tableOf } from '../../testing/random-tables';
import { cellsOf } from '../../testing/sets';
import { previewTool, runTool } from '../parts/running';

const COUNTRIES = ['Zambia', 'Zambia', 'zambia', 'Gambia', 'GAMBIA', 'Peru', 'peru'];

function countries(groups) {
  const table = tableOf(
    COUNTRIES.map((name) => [name]),
    { Country: 'String' },
  );
  const call = { name: 'unify', table: table.name, input: { column: 'Country', groups } };
  return { table, bench: { set: table.dataSet }, call };
}

function unified(groups) {
  const { table, bench, call } = countries(groups);
  runTool(bench, call);
  return cellsOf(table, 'Country').join(' ');
}

test('"all" unifies spellings, and leaves values apart that differ in a letter', () => {
  expect(unified({ positions: [], allBut: true })).toBe('Zambia Zambia Zambia Gambia Gambia Peru Peru');
  expect(unified({ positions: [1], allBut: true })).toBe('Zambia Zambia Zambia Gambia Gambia Peru peru');
});

test('a group that is named, or given a value, is unified with its typos', () => {
  expect(unified({ positions: [0], allBut: false })).toBe('Zambia Zambia Zambia Zambia Zambia Peru peru');
  expect(unified({ positions: [], allBut: true, texts: [[0, 'Z']] })).toBe('Z Z Z Z Z Peru Peru');
});

test('the list marks the groups with typos', () => {
  const { bench, call } = countries(undefined);
  expect(previewTool(bench, call).grids[0].lines).toMatchObject([
    { label: 'Typo?', needsOwnTick: true },
    { label: '', needsOwnTick: false },
  ]);
});
