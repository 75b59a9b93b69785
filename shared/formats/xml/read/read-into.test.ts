import { expect, test } from 'vitest';
import { DataSet, getXml, readXmlInto, ViolationsError } from '../../..';
import { cellsOf } from '../../../testing/sets';

function made(...values) {
  const set = new DataSet('S');
  const table = set.tables.add('T');
  table.primaryKey = table.columns.add('Id', 'Int32');
  table.columns.add('N');
  if (values.length > 2) table.columns.add('X', 'Int32');
  table.load([values]);
  return set;
}

function shown({ tables }) {
  const rowsOf = ({ rows }) => Array.from(rows, (row) => `${row.rowState}(${row.itemArray})`).join(' ');
  return tables.items
    .map((table) => `${table.columns.items.map((one) => one.name + one.dataType[0])} ${rowsOf(table)}`)
    .join('; ');
}

// The answers are System.Data's.
test.each([
  ['data', 'Auto', 'IdI,NS Unchanged(1,a) Added(2,b)'],
  ['data', 'ReadSchema', 'IdI,NS Unchanged(1,a) Added(2,b)'],
  ['data', 'InferSchema', 'IdI,NS,XS Unchanged(1,a,) Added(2,b,7); VS Added(5)'],
  ['schema', 'Auto', 'IdI,NS Unchanged(1,a) Added(2,b); VI Added(5)'],
  ['schema', 'IgnoreSchema', 'IdI,NS Unchanged(1,a) Added(2,b)'],
  ['schema', 'InferSchema', 'IdI,NS,XS Unchanged(1,a,) Added(2,b,7); VS Added(5)'],
])('XML of %s is read into a set with %s', async (written, mode, expected) => {
  const set = made(1, 'a');
  const other = made(2, 'b', 7);
  other.tables.add('U').columns.add('V', 'Int32').table.rows.add(5);
  const warnings = await readXmlInto(set, getXml(other, written), mode);
  expect(shown(set)).toBe(expected);
  expect(warnings.length > 0).toBe(mode !== 'InferSchema');
});

test('a DiffGram is merged, and plain rows with a taken key are refused', async () => {
  const set = made(1, 'a');
  const other = made(1, 'a');
  other.tables.get(0).rows.get(0).set('N', 'q');
  await expect(readXmlInto(set, getXml(other))).rejects.toThrow(ViolationsError);
  await expect(readXmlInto(set, getXml(other), 'DiffGram')).rejects.toThrow('no DiffGram');
  await readXmlInto(set, getXml(other, 'diffgram'));
  expect(shown(set)).toBe('IdI,NS Modified(1,q)');
});

test('nested rows of a second file stay with their own parents', async () => {
  const set = new DataSet();
  for (const name of ['a', 'b']) await readXmlInto(set, `<S><P N="${name}"><C V="${name}"/></P><P N="x"/></S>`);
  expect(set.name).toBe('S');
  expect(cellsOf(set.tables.get('P'), 'P_Id')).toEqual(['0', '1', '2', '3']);
  expect(cellsOf(set.tables.get('C'), 'P_Id')).toEqual(['0', '2']);
});
