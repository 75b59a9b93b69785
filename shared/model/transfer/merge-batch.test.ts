import fc from 'fast-check';
import { expect, test } from 'vitest';
import { History, joinBytes, writeXml } from '../..';
import { edgePicker, edgeTable, edgeTypes, outcome, runs } from '../../testing/edge-values';
import { SMALLEST_BATCH } from './merge-batch';

const snapshot = ({ dataSet }) => new TextDecoder().decode(joinBytes(writeXml(dataSet, 'diffgram')));

function keyed(types, seed, keyAt) {
  const table = edgeTable(types, SMALLEST_BATCH, seed);
  const key = table.columns.add('Id', 'Int32');
  for (let row = 0; row < SMALLEST_BATCH; row++) key.store.vector.set(row, keyAt(row));
  return table;
}

test('a merge in a batch ends as one row by row does, and can be undone', () => {
  const property = fc.property(
    fc.array(edgeTypes, { minLength: 1, maxLength: 3 }),
    fc.nat(),
    fc.boolean(),
    (types, seed, repeats) => {
      const source = keyed(types, seed + 1, (row) => (repeats ? row % 900 : row) * 2);
      const [batched, heard] = [false, true].map((isHeard) => {
        const table = keyed(types, seed, (row) => row);
        const { below, pick } = edgePicker(seed);
        table.primaryKey = table.columns.get('Id');
        table.columns.add('Extra', 'String').defaultValue = 'usual';
        table.columns.add('Copy', types[0], 'A');
        for (let edit = 0; edit < 20; edit++) table.rows.get(below(500)).set('A', pick(types[0]));
        for (let edit = 0; edit < 20; edit++) table.rows.get(500 + below(500)).rowError = 'wrong';
        if (seed % 2) table.rows.get(below(500) * 2).delete();
        table.rows.add({ Id: 1500 });
        if (isHeard) table.on('rowChanged', () => undefined);
        const history = new History(table.dataSet);
        const before = snapshot(table);
        outcome(() => table.merge(source));
        const after = snapshot(table);
        expect(table.rows.find(1700)?.get('Extra')).toBe('usual');
        history.undo();
        expect(snapshot(table)).toEqual(before);
        expect(table.rows.find(1700)).toBe(null);
        history.redo();
        expect(snapshot(table)).toBe(after);
        return after;
      });
      expect(batched).toBe(heard);
    },
  );
  fc.assert(property, runs(15));
});

test('a row that is listed twice is merged once, and undone', () => {
  const source = keyed(['Int32'], 1, (row) => row);
  const table = edgeTable(['Int32'], 0, 0);
  table.primaryKey = table.columns.add('Id', 'Int32');
  table.load([[99, 0]]);
  const history = new History(table.dataSet);
  table.merge([0, 0, 1, 1].map((at) => source.rows.get(at)));
  expect(table.rows.count).toBe(2);
  history.undo();
  expect(Array.from(table.rows, (row) => row.itemArray)).toEqual([[99, 0]]);
});
