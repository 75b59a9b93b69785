import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { filledTables } from '../../electron/database/adapter/reading/filled-design';
import { joinBytes, readJson, readXml, writeJson } from '../../shared';
import { timeZoneOf } from '../../shared/model/schema/database-traits';
import { isGivenKey } from '../../shared/model/schema/given-keys';
import { partialDeleteRulesOf } from '../../shared/model/schema/partial-delete-rule';
import { NAMED_VIEWS } from '../../shared/pages/grids/named-views';
import { totalsRowOf } from '../../shared/pages/grids/totals';
import { colouringOf } from '../../shared/model/settings/column-display';
import { labelColumns } from '../../shared/model/showing/labels';
import { workspace } from '../testing/cli';
import { dotnetDump, FIXTURES, HAS_DOTNET } from '../testing/reference';
import { sqlite3 } from '../testing/sqlite3';

test.each([
  ['data-set-1.json', readJson],
  ['data-set-1.xml', readXml],
])('%s opens whole', async (name, read) => {
  const { dataSet } = await read(fs.readFileSync(path.join(FIXTURES, 'versions', name)));
  const [customers, orders] = dataSet.tables;
  const [modified, , , added] = orders.rows;
  expect(Array.from(orders.rows, (row) => row.rowState)).toEqual(['Modified', 'Deleted', 'Unchanged', 'Added']);
  expect([modified.get('Price', 'Original'), customers.rows.get(1).get('Spent')].map(String)).toEqual([
    '2.50',
    '11.15',
  ]);
  expect(added.rowError).toBe('Check this');
  expect(added.getColumnError('Price')).toBe('Too dear');
  expect(dataSet.extendedProperties.get('Owner')).toBe('Sales');
  expect(customers.columns.get('Rating').rules).toEqual({
    minimum: 0,
    maximum: 10,
    outOfRange: 'Clamp',
    allowedValues: [0, 5, 10],
    check: { expression: 'Rating > 0', message: 'Rate it.', onFailure: 'Mark' },
  });
});

const LOOKS = path.join(FIXTURES, 'versions/looks-and-summaries-1.xml');

test('looks and summaries of version 1 open whole', async () => {
  const [customers, orders] = (await readXml(fs.readFileSync(LOOKS))).dataSet.tables;
  expect(labelColumns(customers)[0].name).toBe('Spent');
  expect(colouringOf(orders.columns.get('Price'))).toEqual({
    rules: [{ when: 'Price > 3', colour: 'red', isWholeRow: true }],
    shading: 'bars',
  });
  expect(workspace().run(['summary', LOOKS]).stdout).toBe('By buyer\n');
  expect(workspace().run(['summary', LOOKS, 'By buyer', '--format', 'csv']).stdout.split('\r\n').slice(0, 3)).toEqual([
    'Who,0 to under 2,2 to under 4,4 to under 6,Total',
    'Ann,,0.322581,0.516129,0.838710',
    'Other,0.161290,,,0.161290',
  ]);
});

const TOTALS = path.join(FIXTURES, 'versions/totals-and-views-1.xml');

test('totals and named views of version 1 open whole', async () => {
  const orders = (await readXml(fs.readFileSync(TOTALS))).dataSet.tables.get('Orders');
  expect(totalsRowOf(orders)).toEqual({
    isShown: true,
    columns: [
      { column: 'Price', total: 'Avg' },
      { column: 'Parent(Placed).Name', total: 'Count' },
    ],
  });
  expect(NAMED_VIEWS.itemsOf(orders)).toMatchObject([
    {
      name: 'Dear',
      settings: { filter: 'Price > 2', search: 'Ann', columnFilters: [{ kind: 'top' }], sort: [{ column: 'Price' }] },
      columns: [
        { column: 'Price', width: 90, isPinned: true, total: 'Max' },
        { column: 'Id', isHidden: true },
      ],
    },
  ]);
});

test.skipIf(!HAS_DOTNET).each([LOOKS, TOTALS])('.NET reads a file that has settings (%#)', (file) => {
  expect(dotnetDump(file).tables.map(({ rows }) => rows.length)).toEqual([2, 3]);
});

describe('what a fill from a database has noted, in version 1', () => {
  const FILLED = path.join(FIXTURES, 'versions/filled-1.json');

  test('opens whole', async () => {
    const { dataSet } = await readJson(fs.readFileSync(FILLED));
    const [tea, cup] = dataSet.tables;
    expect(filledTables(dataSet)).toEqual(['tea', 'cup']);
    expect(tea.select("name = 'ASSAM'")).toHaveLength(1);
    expect(isGivenKey(tea.columns.get('id'), -1n)).toBe(true);
    expect(timeZoneOf(cup.columns.get('poured'))).toBe('America/New_York');
    expect(partialDeleteRulesOf(tea)).toMatchObject([{ rule: 'SetNull' }]);
  });

  test('tells a default that was edited since', async () => {
    const text = fs.readFileSync(FILLED, 'utf8');
    const { dataSet } = await readJson(text);
    dataSet.tables.get('tea').columns.get('price').defaultValue = 5n;
    const { run, at } = workspace({ 'same.json': text, 'edited.json': joinBytes(writeJson(dataSet)) });
    sqlite3(at('a.db'), 'CREATE TABLE tea(id INTEGER PRIMARY KEY, name TEXT, price INTEGER NOT NULL DEFAULT 2)');
    expect(run(['apply', 'same.json', 'a.db', '--dry-run']).stderr).not.toContain('default of tea.price');
    expect(run(['apply', 'edited.json', 'a.db', '--dry-run']).stderr).toContain('default of tea.price');
  });
});

test('a record of applied changes of version 1 still tells a second write', () => {
  const { run, at } = workspace({ 'new.csv': 'name\nAssam\n' });
  sqlite3(at('a.db'), 'CREATE TABLE tea(id INTEGER PRIMARY KEY, name TEXT)');
  run(['import', 'new.csv', 'a.db', 'c.json']);
  run(['apply', 'c.json', 'a.db']);
  const [record] = fs.readdirSync(at('state/rowhouse/applied'));
  fs.copyFileSync(path.join(FIXTURES, 'versions/applied-1.json'), at(`state/rowhouse/applied/${record}`));
  sqlite3(at('a.db'), "UPDATE tea SET id = 7, name = 'Changed since'");
  expect(run(['apply', 'c.json', 'a.db']).stderr).toContain('written to this database before');
});
