import { expect, test } from 'vitest';
import { tableOf } from '../../../testing/random-tables';
import { cellsOf } from '../../../testing/sets';
import { settingsOf } from './columns';
import { runCommand } from '../command-list';

function quantities() {
  const table = tableOf([[3], [7]], { Qty: 'Int32' });
  const run = (name, input) =>
    table.dataSet.transaction(() => runCommand(table.dataSet, { name, input: { table: table.name, ...input } }));
  const save = (name, expression) =>
    run('saveFormula', { name, expression, column: table.columns.contains(name) ? name : undefined });
  return { table, run, save };
}

test('a type follows its formula, and those that it reads, unless it was chosen', () => {
  const { table, run, save } = quantities();
  save('Price', 'Qty * 2');
  save('Total', 'Price + 1');
  table.columns.add('Chosen', 'Int64', 'Price + 1');
  save('Price', 'Qty * 1.25');
  expect(cellsOf(table, 'Total')).toEqual(['4.75', '9.75']);
  expect(cellsOf(table, 'Chosen')).toEqual(['5', '10']);
  save('Twice', 'Qty * 2');
  const settings = { ...settingsOf(table.columns.get('Qty'), {}), type: 'Decimal' };
  run('saveColumn', { column: 'Qty', settings });
  table.rows.get(0).set('Qty', '1.3');
  expect(cellsOf(table, 'Twice')).toEqual(['2.6', '14']);
});

test('empty text among numbers is no value', () => {
  const { table, save } = quantities();
  save('Large', "If(Qty > 5, Qty, '')");
  expect(table.columns.get('Large').dataType).toBe('Int32');
  expect(cellsOf(table, 'Large')).toEqual([null, '7']);
});

test.each([
  ['Qty*10%+5', 'Write a percentage as a fraction'],
  ['VLOOKUP(Qty, Prices, 2)', 'Use Parent.Name'],
  ['Int((Today() - #2000-01-01#) / 365.25)', 'DateDiff'],
])('%s is refused', (expression, advice) => {
  expect(() => quantities().save('X', expression)).toThrow(advice);
});
