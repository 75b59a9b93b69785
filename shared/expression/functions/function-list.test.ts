import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { DataSet } from '../..';
import { cellText } from '../../protocol/messages/row-text';
import { FUNCTION_GROUPS, FUNCTIONS, signatureOf } from './function-list';

const PAGE = new URL('../../../docs/functions.md', import.meta.url).pathname;
const INTRODUCTION = `# Functions

Names ignore case, and an argument in [brackets] may be left out. A null argument gives null unless the entry says
otherwise. [Expressions](expressions.md) has the rest of the language.`;
const NOTES = {
  Aggregates: 'The examples are for an order whose lines are 2 of Tea at 3.00, and 1 of Jam at 5.00.',
};

test.each(FUNCTIONS)('the example of $name', ({ name, example: [formula, result] }) => {
  const set = new DataSet();
  const orders = set.tables.add('Orders');
  const lines = set.tables.add('Lines');
  set.relations.add(null, orders.columns.add('Id', 'Int32'), lines.columns.add('Order', 'Int32'));
  for (const [column, type] of Object.entries({ Item: 'String', Qty: 'Int32', Price: 'Decimal' }))
    lines.columns.add(column, type);
  orders.rows.add([1]);
  lines.load([
    [1, 'Tea', 2, '3.00'],
    [1, 'Jam', 1, '5.00'],
  ]);
  const column = orders.columns.addComputed('Example', formula);
  expect(formula).toContain(`${name}(`);
  expect(cellText(column, orders.rows.get(0).get(column))).toBe(result);
});

test('the reference page is made of the entries; `npx vitest run function-list -u` renews it', async () => {
  const lineOf = (one) =>
    `| \`${signatureOf(one)}\` | ${one.help} | \`${one.example[0]}\` gives \`${one.example[1]}\` |`;
  const parts = Object.entries(FUNCTION_GROUPS).flatMap(([heading, group]) => [
    `## ${heading}`,
    NOTES[heading] ?? '',
    ['| Function | Gives | Example |', '|-|-|-|', ...group.map(lineOf)].join('\n'),
  ]);
  const page = await format([INTRODUCTION, ...parts].join('\n\n'), { ...(await resolveConfig(PAGE)), filepath: PAGE });
  await expect(page).toMatchFileSnapshot(PAGE);
});
