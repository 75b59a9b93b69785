import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readXml, writeXml } from '../../../shared';
import { numberRange } from '../../../shared/model/showing/extremes';
import { shop, textOf } from '../../../shared/testing/sets';
import { scratch, Session } from '../testing/session';

const PLAIN = { table: 'Orders', filter: '', search: '', columnFilters: [], sort: [], shows: 'current', epoch: 0 };
const RED_AND_BARS = { rules: [{ when: 'Price > 3', colour: 'red', isWholeRow: false }], shading: 'bars' };

async function opened() {
  const { set, customers, orders } = shop();
  orders.columns.remove('Buyer');
  customers.columns.add('City');
  customers.rows.get(0).set('Name', 'Zoe Köhler');
  customers.rows.get(1).set('City', 'Oslo');
  set.acceptChanges();
  const folder = scratch();
  const file = folder.write('shop.xml', textOf(writeXml(set, 'schema')));
  const session = await Session.of(file, folder.recovery);
  const rows = async (view) => (await session.ask.rows({ view: { ...PLAIN, ...view }, start: 0, end: 9 })).rows;
  return { session, folder, rows, ids: async (view) => (await rows(view)).map(({ cells }) => Number(cells[0])) };
}

test('a key has its parent’s name beside it, which search, filters and sorting see', async () => {
  const { rows, ids } = await opened();
  expect((await rows({})).map(({ names }) => names[1])).toEqual(['Zoe Köhler', 'Zoe Köhler', 'Bob']);
  expect(await ids({ search: 'köhler 4.00' })).toEqual([2]);
  expect(await ids({ search: '"köhler zoe"' })).toEqual([]);
  expect(
    await ids({ columnFilters: [{ kind: 'text', column: 'CustomerId', match: 'contains', text: 'bob' }] }),
  ).toEqual([3]);
  expect(await ids({ sort: [{ column: 'CustomerId', descending: false, isByName: true }] })).toEqual([3, 1, 2]);
});

test('a parent’s column is shown and sorted by, and the document stays as it was', async () => {
  const { session, rows } = await opened();
  const column = 'Parent(Placed).City';
  const shown = await rows({ parentColumns: [column], sort: [{ column, descending: true }] });
  expect(shown.map(({ cells }) => cells.at(-1))).toEqual(['Oslo', null, null]);
  expect(session.status.isDirty).toBe(false);
});

test('the top few and the totals are those of the rows that the filter lets through', async () => {
  const { session, ids } = await opened();
  const columnFilters = [{ kind: 'top', column: 'Price', count: 1, isBottom: false }];
  expect(await ids({ columnFilters })).toEqual([2]);
  expect(await ids({ columnFilters, filter: 'Price < 4' })).toEqual([1]);
  const totals = ['Sum', 'Avg', 'Count', 'Min', 'Max'].map((kind) => ({ column: 'Price', kind }));
  const found = await session.ask.totals({ view: { ...PLAIN, filter: 'Price < 4' }, totals });
  expect(found).toEqual(['3.75', '1.8750', '2', '1.25', '2.50']);
});

test('colours and formats are shown, recovered after a crash and saved with the schema', async () => {
  const { session, folder, rows } = await opened();
  const price = { table: 'Orders', column: 'Price' };
  await session.ask.run({ name: 'setFormats', input: { formats: [{ ...price, format: '0.0' }] } });
  await session.ask.run({ name: 'setColours', input: { ...price, ...RED_AND_BARS } });
  expect((await rows({})).map(({ colours, shades }) => [colours?.[2], shades[2]])).toEqual([
    [undefined, [0, 0.625]],
    ['red', [0, 1]],
    [undefined, [0, 0.3125]],
  ]);
  await session.settle();
  expect((await Session.recovered(folder.recovery)).json).toBe(session.json);
  const { dataSet } = await readXml(session.saved.toString());
  expect(Object.fromEntries(dataSet.tables.get('Orders').columns.get('Price').extendedProperties)).toEqual({
    Rowhouse_Format: '0.0',
    Rowhouse_Colours: JSON.stringify({ version: 1, ...RED_AND_BARS }),
  });
});

test('a save leaves a row changed since accepted, but no longer unsaved', async () => {
  const { session, rows } = await opened();
  const input = { table: 'Orders', rows: [0, 1], columns: ['Price'], texts: [['9']] };
  await session.ask.run({ name: 'setCells', input });
  expect((await rows({}))[0]).toMatchObject({ state: 'Modified', isUnsaved: true });
  await session.save();
  expect((await rows({}))[0]).toMatchObject({ state: 'Modified', isUnsaved: undefined });
});

test('the range behind data bars follows any edits', () => {
  const edit = fc.tuple(fc.nat(2), fc.option(fc.integer({ min: -9, max: 9 })), fc.boolean());
  fc.assert(
    fc.property(fc.array(edit), (edits) => {
      const { orders } = shop();
      for (const [at, price, deletes] of edits) {
        const row = orders.rows.get(at);
        if (row.rowState === 'Deleted') row.rejectChanges();
        else if (deletes) row.delete();
        else row.set('Price', price);
        const prices = orders.select('Price IS NOT NULL').map((one) => one.get('Price').toNumber());
        const range = { least: Math.min(...prices), most: Math.max(...prices) };
        expect(numberRange(orders.columns.get('Price'))).toMatchObject(range);
      }
    }),
    { seed: 17 },
  );
});
