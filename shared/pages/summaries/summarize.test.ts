import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DataSet, deleteSummary, History, keepSummary, readXml, summariesOf, summarize, writeXml } from '../..';
import { HAS_CURRENT } from '../../storage/row-state';
import { cellsOf, shop, textOf } from '../../testing/sets';
import { formattedText } from '../../values/formatted-text';
import { viewQuery } from '../../protocol/views/view-query';
import { chartData } from './chart-data';
import { Headings } from './headings';
import { completed } from './stored-summaries';
import { finished } from './steps';
import { tally } from './tally';

const linesOf = (table) => {
  const columns = Array.from(table.columns, ({ name }) => [name, ...cellsOf(table, name)]);
  return columns[0].map((_, at) => columns.map((cells) => cells[at] ?? '').join('|'));
};
const by = (...expressions) => expressions.map((expression) => ({ expression }));
const sumOf = (expression, more) => [{ expression, total: 'Sum', ...more }];

function sales(rows) {
  const set = new DataSet();
  const table = set.tables.add('Sales');
  for (const [name, type] of Object.entries({ Town: 'String', Day: 'DateTime', Amount: 'Decimal' }))
    table.columns.add(name, type);
  table.load(rows);
  return set;
}
const headingsOf = (set, summary) => new Headings(finished(tally(set, completed({ table: 'Sales', ...summary }))));

const SALES = [
  ['Rye', '2024-12-30', '10.10'],
  ['Ely', '2024-03-31T23:00:00+01:00', '-2'],
  ['rye', '2023-04-01', '20.20'],
  [null, null, '5'],
];

test('has subtotals and grand totals both ways', () => {
  const summary = {
    table: 'Sales',
    rows: [...by('Town'), { expression: 'Day', period: 'quarter' }],
    columns: by('Amount > 5'),
    values: sumOf('Amount'),
  };
  expect(linesOf(summarize(sales(SALES.slice(0, 3)), summary))).toEqual([
    'Town|Day (quarter)|false|true|Total',
    'Ely|2024 Q1|-2||-2',
    'Ely total||-2||-2',
    'Rye|2023 Q2||20.20|20.20',
    'Rye|2024 Q4||10.10|10.10',
    'Rye total|||30.30|30.30',
    'Total||-2|30.30|28.30',
  ]);
});

test.each([
  [{ expression: 'Day', period: 'week' }, ['', '2023-W13', '2024-W13', '2025-W01']],
  [{ expression: 'Day', period: 'month' }, ['', '2023-04', '2024-03', '2024-12']],
  [{ expression: 'Amount', step: '10' }, ['-10 to under 0', '0 to under 10', '10 to under 20', '20 to under 30']],
])('groups by %j', (field, labels) => {
  const lines = linesOf(summarize(sales(SALES), { table: 'Sales', rows: [field], totals: false }));
  expect(lines.slice(1)).toEqual(labels.map((label) => `${label}|1`));
});

test('the top few leave the rest as Other, and shares are of all', () => {
  const values = [...sumOf('Amount'), ...sumOf('Amount', { isShare: true })];
  expect(linesOf(summarize(sales(SALES), { table: 'Sales', rows: by('Town'), values, top: 1 })).slice(1)).toEqual([
    'Rye|30.30|0.909910',
    'Other|3|0.090090',
    'Total|33.30|1',
  ]);
});

test('sums stay exact past what a Double holds, and Doubles add up to whole cents', () => {
  const set = sales([...Array(3000).fill(['A', null, '0.01']), ['B', null, '12345678901234567890.12']]);
  expect(linesOf(summarize(set, { table: 'Sales', rows: by('Town'), values: sumOf('Amount') })).at(-1)).toBe(
    'Total|12345678901234567920.12',
  );
  const floats = { table: 'Sales', filter: "Town = 'A'", values: sumOf("Convert(Amount, 'System.Double')") };
  expect(linesOf(summarize(set, floats))[1]).toBe('30');
});

test('each cell is the total of just the rows that are shown behind it', () => {
  const row = fc.tuple(
    fc.constantFrom(null, '', 'a', 'A', 'a ', 'null', 'Other'),
    fc.constantFrom(null, '2024-01-31', '2024-01-31T10:00:00Z', '2024-02-01', '1969-12-31T23:59:59.9999999'),
    fc.constantFrom(null, '1', '1.0', '-0.5', '25'),
  );
  const fields = fc.subarray(
    [
      ...by('Town', 'Day', 'Amount', 'Len(Town)'),
      { expression: 'Day', period: 'month' },
      { expression: 'Amount', step: '2.5' },
    ],
    { maxLength: 2 },
  );
  const NAIVE = {
    Sum: (all) => all.reduce((sum, one) => sum + one),
    Avg: (all) => expect.closeTo(NAIVE.Sum(all) / all.length, 1),
    Min: (all) => Math.min(...all),
    Max: (all) => Math.max(...all),
    Count: (all) => all.length,
    DistinctCount: (all) => new Set(all).size,
  };
  const values = Object.keys(NAIVE).map((total) => ({ expression: 'Amount', total }));
  const property = fc.property(fc.array(row), fields, fields, fc.nat(2), (given, rows, columns, top) => {
    const set = sales(given);
    const headings = headingsOf(set, { rows, columns, values, top });
    const valuesOf = headings.across(headings.columns());
    for (const line of headings.rows()) {
      const wanted = headings.columns().flatMap((column) => {
        const slices = [line, column].flatMap((one) => headings.slicesOf(one));
        const view = { filter: '', search: '', columnFilters: [], sort: [], shows: 'current', slices };
        const behind = [...viewQuery(set.tables.get(0), view, {}, HAS_CURRENT).run()];
        const amounts = behind.flatMap((id) => (given[id][2] === null ? [] : Number(given[id][2])));
        const isCounted = behind.length > 0 || rows.length + columns.length === 0;
        return Object.entries(NAIVE).map(([name, total]) =>
          amounts.length > 0 ? total(amounts) : isCounted && name.endsWith('Count') ? 0 : null,
        );
      });
      expect(valuesOf(line).map((value) => (value === null ? null : Number(String(value))))).toEqual(wanted);
    }
  });
  fc.assert(property, { seed: 18, numRuns: 150 });
});

test('a chart has dates in order, and folds many series into Other', () => {
  const set = sales(Array.from({ length: 12 }, (_, at) => [`Town ${at}`, `202${2 - (at % 2)}-01-01`, at]));
  const chart = chartData(
    headingsOf(set, { rows: [{ expression: 'Day', period: 'year' }], columns: by('Town'), values: sumOf('Amount') }),
  );
  expect([chart.kind, ...chart.points.map(({ x }) => x)]).toEqual(['line', Date.UTC(2021, 0), Date.UTC(2022, 0)]);
  expect(chart.series.length).toBe(8);
  expect(chart.series[0].label).toBe('Town 11');
  expect(chart.series.at(-1)).toMatchObject({ label: 'Other', numbers: [4, 6] });
});

test('a line goes through the periods that have no rows', () => {
  const set = sales([
    ['Ely', '2026-11-30', 5],
    ['Ely', '2027-02-01', 7],
  ]);
  const values = [...sumOf('Amount'), ...sumOf('Amount', { total: 'Max' })];
  const { points, series } = chartData(headingsOf(set, { rows: [{ expression: 'Day', period: 'month' }], values }));
  expect(points.map(({ label }) => label)).toEqual(['2026-11', '2026-12', '2027-01', '2027-02']);
  expect(series.map(({ numbers }) => numbers)).toEqual([
    [5, 0, 0, 7],
    [5, null, null, 7],
  ]);
});

test('a kept summary follows renames, is undone, goes through XML and names what it has lost', async () => {
  const { set, customers, orders } = shop();
  orders.columns.remove('Buyer');
  const history = new History(set);
  keepSummary(set, {
    name: 'Mine',
    table: 'Orders',
    rows: by('Parent.Name'),
    values: sumOf('Price * 2', { label: 'Twice' }),
    filter: 'Price > 2',
  });
  customers.columns.get('Name').name = 'Who';
  orders.columns.get('Price').name = 'Unit price';
  orders.name = 'Sales';
  const { dataSet } = await readXml(textOf(writeXml(set)));
  expect(linesOf(summarize(dataSet, 'mine'))).toEqual(['Customers Who|Twice', 'Ann|13.00', 'Total|13.00']);
  deleteSummary(set, 'Mine');
  expect(() => summarize(set, 'Mine')).toThrow('There is no summary');
  history.undo();
  expect(summariesOf(set)[0].filter).toBe('[Unit price] > 2');
  customers.constraints.remove(customers.constraints.uniqueOn([customers.columns.get('Who')]));
  customers.columns.remove('Who');
  expect(() => summarize(set, 'Mine')).toThrow(/cannot use 'Parent.Who'. 'Customers' has no column/);
});

test('summaries of a later version are left as they are', () => {
  const { set } = shop();
  set.extendedProperties.set('Rowhouse_Summaries', '{"version":2}');
  expect(summariesOf(set)).toEqual([]);
  expect(() => keepSummary(set, { name: 'A', table: 'Orders' })).toThrow('later Rowhouse');
});

test('a pie keeps a group below zero out of Other, and says so', () => {
  const set = sales(Array.from({ length: 10 }, (_, at) => [`Town ${at}`, null, at || -100]));
  const { series, note } = chartData(headingsOf(set, { rows: by('Town'), values: sumOf('Amount'), chart: 'pie' }));
  expect(series[0].numbers.at(-1)).toBe(3);
  expect(note).toBe('A pie cannot show the 1 group below zero.');
});

test('times add up to more than a day, whatever format their column has', () => {
  const set = sales([[], []]);
  const hours = set.tables.get(0).columns.add('Hours', 'TimeSpan', { defaultValue: '13:30:00' });
  hours.extendedProperties.set('Rowhouse_Format', 'hh:mm');
  const [{ of, type, format }] = headingsOf(set, { values: sumOf('Hours') }).tally.figures;
  expect(formattedText(of([0]), type, format)).toBe('27:00:00');
});
