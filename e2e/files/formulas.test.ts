import { expect, test } from 'vitest';
import { formatValue, joinBytes, readXml, writeJson, writeXml } from '../../shared';
import { FUNCTIONS } from '../../shared/expression/functions/function-list';
import { cellsOf, shop, textOf } from '../../shared/testing/sets';
import { workspace } from '../testing/cli';
import { dotnetDump, HAS_DOTNET } from '../testing/reference';

function shopWithEveryFunction() {
  const { set, customers, orders } = shop();
  orders.columns.add('Item', 'String', { defaultValue: 'Tea' });
  orders.columns.add('Qty', 'Int32', { defaultValue: 2 });
  for (const { name, example } of FUNCTIONS) customers.columns.addComputed(`Of${name}`, example[0]);
  orders.columns.addComputed('Shouted', 'Upper(Parent.Name)');
  // One that .NET knows, on top of one that it does not.
  orders.columns.addComputed('Length', 'Len(Shouted)');
  return set;
}

test.skipIf(!HAS_DOTNET)('System.Data reads a file that uses every function, and has the same values', () => {
  const set = shopWithEveryFunction();
  const dump = dotnetDump(workspace({ 'all.xml': joinBytes(writeXml(set)) }).at('all.xml'));
  for (const { name, columns, rows } of dump.tables) {
    const table = set.tables.get(name);
    const textsOf = (row) =>
      columns.map((one) => (row.isNull(one.name) ? null : formatValue(row.get(one.name), one.type)));
    expect(rows.map(({ current }) => current)).toEqual(table.select().map(textsOf));
  }
  const known = dump.tables.flatMap(({ columns }) => columns.filter(({ expression }) => expression));
  expect(known.map(({ name }) => name).join()).toBe(
    'Spent,OfLen,OfTrim,OfSubstring,OfIsNull,OfIIF,OfConvert,OfDateTimeOffset,OfAvg,OfMin,OfVar,Buyer,Length',
  );
});

test.each(['schema', 'diffgram'])('formulas come back from XML with its %s', async (mode) => {
  const set = shopWithEveryFunction();
  if (mode === 'diffgram') set.tables.get(0).rows.find(1).set('Name', 'Anne');
  const { dataSet, warnings } = await readXml(textOf(writeXml(set, mode)));
  const essence = ({ tables }) =>
    tables.items.flatMap((table) =>
      table.columns.items.map(({ name, expression }) => [name, expression, cellsOf(table, name)]),
    );
  expect(essence(dataSet)).toEqual(essence(set));
  expect(warnings).toEqual([]);
  expect(textOf(writeJson(dataSet))).not.toContain('Rowhouse_Formula');
});

test.each([
  ['>ANN<', '>X<', 'In 2 rows the file had another value', 'ANN'],
  ['Upper(Parent.Name)', 'Upper(Gone)', 'its formula no longer works', 'ANN'],
  ['msprop:Rowhouse_Formula="Upper(Parent.Name)"', 'msdata:Expression="Abs(-Price)"', '.NET gives null', '2.50'],
])('a file in which %s has become %s opens, and says so', async (before, after, warning, value) => {
  const { set, orders } = shop();
  orders.columns.addComputed('Shouted', 'Upper(Parent.Name)');
  const { dataSet, warnings } = await readXml(textOf(writeXml(set)).replaceAll(before, after));
  expect(warnings).toEqual([expect.stringContaining(warning)]);
  expect(cellsOf(dataSet.tables.get(1), 'Shouted')[0]).toEqual(value);
});

test('query --add comes before the filter, the grouping and the sort', () => {
  const { run } = workspace({ 'fees.csv': 'Day,Fee\n2024-01-05,1.25\n2024-01-09,2.5\n2024-02-01,9\n2024-03-01,0\n' });
  const adds = ['--add', "Month=Text(Day, 'mmm')", '--add', 'Whole = If(Fee = 0, null, Round(Fee))'];
  const rest = ['--where', 'Whole > 0', '--group-by', 'Month', '--aggregate', 'Sum(Whole) AS N', '--sort', 'N DESC'];
  expect(run(['query', 'fees.csv', ...adds, ...rest, '--format', 'csv']).stdout).toBe('Month,N\r\nFeb,9\r\nJan,4\r\n');
  expect(run(['query', 'fees.csv', '--add', 'X=Fe']).stderr).toMatch("--add X: 'fees' has no column 'Fe'");
});
