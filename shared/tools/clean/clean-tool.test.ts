import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clean, DataView } from '../..';
import { check, rowsOf, tableOf } from '../../testing/random-tables';

const COLUMNS = { Id: 'Int32', Text: 'String' };
const texts = fc.array(fc.option(fc.string({ unit: fc.constantFrom('a', 'B', ' '), maxLength: 6 })), { maxLength: 10 });

test('cleans the rows of a view, in its order, as a loop over them would', () => {
  check(texts, fc.boolean(), (values, fillDown) => {
    const table = tableOf(
      values.map((text, id) => [id, text]),
      COLUMNS,
    );
    const expected = [...values];
    let above = null;
    for (let id = values.length - 1; id > 0; id--) {
      const text = values[id]?.split(' ').filter(Boolean).join(' ').toUpperCase() ?? null;
      above = text || above;
      expected[id] = fillDown ? (above ?? text) : text;
    }
    const count = clean(new DataView(table, 'Id > 0', 'Id DESC'), ['Text'], {
      spaces: 'squeeze',
      case: 'upper',
      fillDown,
    });
    expect(rowsOf(table).map(([, text]) => text)).toEqual(expected);
    expect(count).toBe(values.filter((text, id) => text !== expected[id]).length);
    expect(table.getChanges()?.rows.count ?? 0).toBe(count);
  });
});

test('gives each word one capital', () => {
  const table = tableOf([[1, "mary-ANN o'neil, it's ÉMILE's 2ND"]], COLUMNS);
  clean(table, ['Text'], { case: 'proper' });
  expect(rowsOf(table)[0][1]).toBe("Mary-Ann O'Neil, It's Émile's 2nd");
});

test('changes nothing if one value is refused', () => {
  const table = tableOf(
    [
      [1, ' a'],
      [2, ' b'],
      [3, 'b'],
    ],
    COLUMNS,
  );
  table.columns.get('Text').unique = true;
  expect(() => clean(table, ['Text'], { spaces: 'trim' })).toThrow(/'b'/);
  expect(table.getChanges()).toBeNull();
});
