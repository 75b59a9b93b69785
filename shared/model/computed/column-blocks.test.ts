import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatValue, group, History } from '../..';
import { aggregator, valuesOf } from '../../expression/aggregates/aggregates';
import { compile } from '../../expression/compile';
import { parseExpression } from '../../expression/syntax/parser';
import { HAS_CURRENT } from '../../storage/row-state';
import { edgePicker, edgeTable, edgeTypes, outcome, runs } from '../../testing/edge-values';
import { TableQuery } from '../queries/table-query';
import { TableScope } from './table-scope';
import { shop } from '../../testing/sets';

const numericTypes = fc.constantFrom('Byte', 'Int16', 'Int32', 'UInt32', 'Int64', 'UInt64', 'Decimal', 'Double');
const types = fc.array(fc.oneof({ arbitrary: numericTypes, weight: 4 }, edgeTypes), { minLength: 3, maxLength: 3 });
const atom = fc.constantFrom(
  'A',
  'B',
  'C',
  'A',
  'B',
  '2',
  '-3',
  '1.5',
  '0',
  '1e3',
  '3000000000',
  "'7'",
  '#2020-01-01#',
  'NULL',
  'IsNull(A, 0)',
);
const sum = (side) =>
  fc.tuple(side, fc.constantFrom('+', '-', '*', '*', '/', '%'), side).map((parts) => `(${parts.join(' ')})`);
const rounded = fc
  .tuple(fc.constantFrom('Round', 'RoundUp', 'RoundDown'), fc.oneof(atom, sum(atom)), fc.integer({ min: -1, max: 4 }))
  .map(([name, number, digits]) => `${name}(${number}, ${digits})`);
const dated = fc.tuple(fc.constantFrom('Year', 'Month', 'Int'), atom).map(([name, value]) => `${name}(${value})`);
const term = fc.oneof(atom, sum(atom), sum(fc.oneof(atom, sum(atom))), fc.oneof(rounded, rounded, dated));
const comparison = fc
  .tuple(term, fc.constantFrom('=', '<>', '<', '<=', '>', '>='), term)
  .map((parts) => parts.join(' '));
const tameness = fc.constantFrom(2, 4, Infinity);

/** Now and then more than a block, which is read in runs. */
const sizeFor = (seed) => (seed % 16 === 0 ? 2100 : 6);
const textOf = (value, type) => (value === null ? null : formatValue(value, type));
const idsOf = (table) => [...table.store.rowsIn(HAS_CURRENT)];

test('a filter keeps the same rows in blocks as one by one', () => {
  let answered = 0;
  const filters = fc.array(comparison, { minLength: 1, maxLength: 2 }).map((parts) => parts.join(' AND '));
  const property = fc.property(types, filters, fc.nat(), tameness, (columns, filter, seed, most) => {
    const table = edgeTable(columns, sizeFor(seed), seed, most);
    const query = outcome(() => new TableQuery(table, filter, [], HAS_CURRENT));
    if (query === 'fails') return;
    const expected = outcome(() => idsOf(table).filter((row) => query.includes(row)));
    expect(outcome(() => [...query.run()])).toEqual(expected);
    if (expected !== 'fails' && expected.length > 0) answered++;
  });
  fc.assert(property, runs(3000));
  expect(answered).toBeGreaterThan(250);
});

test('a computed column gets the same values in blocks as one by one', () => {
  let answered = 0;
  const property = fc.property(types, term, fc.nat(), tameness, (columns, expression, seed, most) => {
    const table = edgeTable(columns, sizeFor(seed), seed, most);
    const { type, evaluate } = outcome(() => compile(parseExpression(expression), new TableScope(table)));
    if (!type || type.name === 'Object') return;
    const expected = outcome(() => idsOf(table).map((row) => textOf(evaluate(row), type.name)));
    const found = outcome(() => {
      table.columns.add('X', type.name, expression);
      return Array.from(table.rows, (row) => textOf(row.get('X'), type.name));
    });
    expect(found).toEqual(expected);
    if (expected !== 'fails') answered++;
  });
  fc.assert(property, runs(3000));
  expect(answered).toBeGreaterThan(1000);
});

test('sums of children, of groups and of a table are those of adding one by one', () => {
  const property = fc.property(numericTypes, fc.nat(), fc.constantFrom(3, 6, Infinity), (type, seed, most) => {
    const children = edgeTable([type], 6000, seed, most);
    const parents = children.dataSet.tables.add('P');
    parents.columns.add('Id', 'Int32');
    parents.load(Array.from({ length: 2500 }, (_, id) => [id || null]));
    const { below } = edgePicker(seed);
    const key = children.columns.add('Id', 'Int32');
    for (const row of idsOf(children)) key.store.vector.set(row, below(2400) || null);
    children.rows.get(seed % 6000).delete();
    const { link } = children.dataSet.relations.add('R', parents.columns.get(0), key);
    const { valueType, store } = children.columns.get('A');
    const { type: result, reduce } = aggregator('Sum', valueType, children.store.collation);
    const added = (rows) => textOf(reduce(valuesOf(rows, (row) => store.vector.get(row))), result.name);
    const column = (table, name) => Array.from(table.rows, (row) => textOf(row.get(name), result.name));

    expect(outcome(() => textOf(children.compute('Sum(A)'), result.name))).toEqual(
      outcome(() => added(idsOf(children))),
    );
    expect(outcome(() => (parents.columns.add('X', result.name, 'Sum(Child.A)'), column(parents, 'X')))).toEqual(
      outcome(() => idsOf(parents).map((row) => added(link.childrenOf(row)))),
    );
    const members = new Map();
    for (const row of idsOf(children))
      members.set(key.store.vector.get(row), [...(members.get(key.store.vector.get(row)) ?? []), row]);
    expect(outcome(() => column(group(children, ['Id'], ['Sum(A) AS X']), 'X'))).toEqual(
      outcome(() => [...members.values()].map(added)),
    );
  });
  fc.assert(property, runs(25));
});

test('a sum over very many children follows them as they change, come, go and come back', () => {
  const { set, customers, orders } = shop();
  orders.load(Array.from({ length: 12_000 }, (_, at) => [at + 10, 2, '1.00']));
  const history = new History(set);
  const bob = customers.rows.find(2);
  const spent = [
    () => orders.rows.find(10).set('Price', '2.005'),
    () => orders.rows.find(10).set('CustomerId', 1),
    () => orders.rows.find(11).delete(),
    () => orders.rows.insertAt({ CustomerId: 2, Price: 5 }, 0),
    () => history.undo() && history.undo() && orders.rows.find(12).set('Price', 0),
  ].map((change) => (change(), String(bob.get('Spent'))));
  expect(spent).toEqual(['12002.255', '12000.25', '11999.25', '12004.25', '11999.25']);
  bob.set('Name', 'Rob');
  expect(orders.compute('Count(Id)', "Buyer = 'Rob'")).toBe(12_000);
});
