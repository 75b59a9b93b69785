import { expect, test } from 'vitest';
import { DataSet, readJson, writeJson } from '../..';
import { cellsOf, inPieces, shop, textOf, typesOf } from '../../testing/sets';

test('writes one row to a line', () => {
  expect(textOf(writeJson(shop().set))).toContain('\n      [1,"Ann","6.50"],\n      [2,"Bob","1.25"]\n');
});

test('refuses a file of a later version', async () => {
  await expect(readJson(textOf(writeJson(shop().set)).replace('"version": 1', '"version": 2'))).rejects.toThrow(
    /newer/,
  );
});

test.each([
  ['an array', '[{"id":9007199254740993,"price":0.10},{"id":2,"price":1234567890.123456789}]'],
  ['tables', '{"Items":[{"id":9007199254740993,"price":0.10},{"id":2,"price":1234567890.123456789}]}'],
  ['lines', '\uFEFF{"id":9007199254740993,"price":0.10}\r\n\r\n{"price":1234567890.123456789,"id":2}\r\n'],
])('keeps long numbers exact in %s', async (_, json) => {
  const table = (await readJson(inPieces(json, 2))).dataSet.tables.get(0);
  expect(typesOf(table)).toEqual({ id: 'Int64', price: 'Decimal' });
  expect(cellsOf(table, 'id')).toEqual(['9007199254740993', '2']);
  expect(cellsOf(table, 'price')).toEqual(['0.10', '1234567890.123456789']);
});

test('makes related tables of nested lists, and writes them nested again', async () => {
  const orders = [
    { no: 1, lines: [{ item: 'Tea' }, { item: 'Jam' }] },
    { no: 2, lines: [{ item: 'Oat' }] },
  ];
  const { dataSet } = await readJson(JSON.stringify(orders));
  expect(
    dataSet.tables
      .get(0)
      .rows.get(0)
      .getChildRows(dataSet.relations.get(0))
      .map((row) => row.get('item')),
  ).toEqual(['Tea', 'Jam']);
  expect(JSON.parse(textOf(writeJson(dataSet, { layout: 'array' })))).toEqual(orders);
});

test.each([
  ['[{"a":1},\n{"a":2', /line 2/i],
  ['[\n\n{"a":tru}]', /line 3/i],
  ['['.repeat(100_000), /256/],
])('refuses broken JSON, case %#', async (json, message) => {
  await expect(readJson(json)).rejects.toThrow(message);
});

test.each([
  ['[{"p":3.0},{"p":2.49},{"p":5.0}]', '[{"p":4.0},{"p":2.49},{"p":5.0}]'],
  ['[{"p":3},{"p":2.49},{"p":5}]', '[{"p":4.0},{"p":2.49},{"p":5}]'],
  ['[{"p":3},{"p":1E-3},{"p":5}]', '[{"p":4.0},{"p":1E-3},{"p":5}]'],
  ['[{"p":3},{"p":2}]', '[{"p":4},{"p":2}]'],
])('a whole number that is put among the fractions of %s gets a point, for Json.NET', async (text, saved) => {
  const { dataSet } = await readJson(text);
  dataSet.tables.get(0).rows.get(0).set('p', 4);
  expect(textOf(writeJson(dataSet, { layout: 'array' })).replace(/\s/g, '')).toBe(saved);
});

test.each([1, 500])('so do the Doubles and Decimals of an export of %i rows', (count) => {
  const set = new DataSet();
  const table = set.tables.add('T');
  for (const type of ['Int32', 'Single', 'Double', 'Decimal']) table.columns.add(type, type);
  table.load(Array.from({ length: count }, () => [4, 4, 4, 4]));
  const lines = textOf(writeJson(set, { layout: 'lines' })).trimEnd();
  expect(new Set(lines.split('\n'))).toEqual(new Set(['{"Int32":4,"Single":4.0,"Double":4.0,"Decimal":4.0}']));
});
