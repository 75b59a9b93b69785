import { expect, test } from 'vitest';
import { DataSet, History } from '..';

test('the oldest steps are forgotten once they hold too much memory, and the latest never', () => {
  const set = new DataSet();
  const table = set.tables.add('T');
  table.columns.add('Id', 'Int32');
  table.columns.add('Picture', 'Byte[]');
  table.load(Array.from({ length: 20_000 }, (_, id) => [id]));
  const column = table.columns.add('Twice', 'Double', 'Id * 2');
  const history = Object.assign(new History(set), { mostBytes: 2 ** 21 });
  const undoAll = () => {
    let steps = 0;
    while (history.undo()) steps++;
    return steps;
  };

  for (let factor = 3; factor < 13; factor++) column.expression = `Id * ${factor}`;
  expect(undoAll()).toBe(3);
  expect(column.expression).toBe('Id * 9');
  for (let size = 1; size <= 3; size++) table.rows.get(0).set('Picture', new Uint8Array(size * 2 ** 21));
  expect(undoAll()).toBe(1);
  expect(table.rows.get(0).get('Picture').length).toEqual(2 ** 22);
});
