import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { joinBytes, summariesOf, writeXlsx, writeXml } from '../../../shared';
import { completed } from '../../../shared/pages/summaries/stored-summaries';
import { settingsOfSet } from '../../../shared/model/settings/setting-list';
import { shop } from '../../../shared/testing/sets';
import { realPath } from '../../files/real-path';
import { schemaInfo } from '../state/describe';
import { scratch, Session } from '../testing/session';

const STOCK = 'Name,Price,Count,Since\r\n"Tea",2.50,1200,2024-01-05\r\nMate,4.00,7,2024-02-01';
const NO_FILTERS = { filter: '', search: '', columnFilters: [], sort: [], shows: 'current' };
const version = (name) => fs.readFileSync(new URL(`../../../e2e/fixtures/versions/${name}`, import.meta.url));

function home() {
  const folder = scratch();
  let count = 0;
  const entryOf = (file) =>
    `profile/layouts/${createHash('sha256').update(realPath(file)).digest('hex').slice(0, 24)}.json`;
  return {
    ...folder,
    open: (file) => Session.of(file, folder.at(`recovery-${++count}`)),
    storeEntry(file, content) {
      fs.mkdirSync(folder.at('profile/layouts'), { recursive: true });
      folder.write(entryOf(file), content);
    },
  };
}

const settingsOf = (session) => settingsOfSet(session.document.set);
const tableOf = (session) => schemaInfo(session.document.set, {}).tables.at(-1);
const columnOf = (session, name) => tableOf(session).columns.find((column) => column.name === name);
const format = (session, code) =>
  session.ask.run({
    name: 'setFormats',
    input: { formats: [{ table: tableOf(session).name, column: 'Price', format: code }] },
  });
const rename = (session, column, name) =>
  session.ask.run({
    name: 'saveColumn',
    input: { table: tableOf(session).name, column, settings: { ...columnOf(session, column), name } },
  });

async function changeEverySetting(session) {
  const table = tableOf(session).name;
  const view = { name: 'V', settings: { ...NO_FILTERS, filter: 'Price > 1' }, columns: [] };
  const page = completed({ name: 'S', table, filter: 'Price > 1' });
  await format(session, '0.0');
  for (const [name, input] of [
    ['setColours', { table, column: 'Price', rules: [], shading: 'bars' }],
    ['setLabels', { table, columns: ['Price'] }],
    ['setTotals', { table, totals: { isShown: true, columns: [{ column: 'Price', total: 'Avg' }] } }],
    ['saveView', { table, name: 'V', view }],
    ['savePage', { kind: 'summaries', name: 'S', page }],
    ['savePage', { kind: 'queries', name: 'Q', page: { name: 'Q', sql: 'SELECT 1' } }],
  ])
    await session.ask.run({ name, input });
  expect(settingsOf(session)).toHaveLength(7);
}

test.each([
  ['stock.csv', STOCK],
  ['stock.xml', '<Stock>\n  <Item>\n    <Name>Tea</Name>\n    <Price>2.50</Price>\n  </Item>\n</Stock>\n'],
  ['stock.json', '[\n  {\n    "Name": "Tea",\n    "Price": 2.50\n  }\n]\n'],
])('the settings of %s leave nothing to save, and a save leaves its bytes alone', async (name, text) => {
  const { write, open } = home();
  const file = write(name, text);
  const session = await open(file);
  const plan = () => session.host.control.planSave({ path: file, purpose: 'save', choice: {} });
  const { losses } = await plan();
  await changeEverySetting(session);
  expect(session.status.isDirty).toBe(false);
  expect(settingsOf(await open(file))).toEqual(settingsOf(session));
  expect((await plan()).losses).toEqual(losses);
  await session.save();
  expect(fs.readFileSync(file, 'utf8')).toBe(text);
  expect(settingsOf(await open(file))).toEqual(settingsOf(session));
});

test('a workbook keeps its settings in the profile, and an undo reaches them there', async () => {
  const { write, open } = home();
  const file = write('shop.xlsx', joinBytes(writeXlsx(shop().set)));
  const session = await open(file);
  const read = settingsOf(session);
  await format(session, '0%');
  expect(session.status.isDirty).toBe(false);
  expect(columnOf(await open(file), 'Price').numberFormat).toBe('0%');
  await session.ask.undo();
  expect(session.status.isDirty).toBe(false);
  expect(settingsOf(await open(file))).toEqual(read);
});

test('a file with a schema holds the settings itself', async () => {
  const { write, open, at } = home();
  const file = write('shop.xml', joinBytes(writeXml(shop().set, 'schema')));
  const session = await open(file);
  await changeEverySetting(session);
  expect(session.status.isDirty).toBe(true);
  await session.save();
  expect(settingsOf(await open(file))).toEqual(settingsOf(session));
  expect(fs.existsSync(at('profile'))).toBe(false);
});

test('a setting does not pass an edit off as saved', async () => {
  const { write, open } = home();
  const session = await open(write('stock.csv', STOCK));
  await session.type(0, 'Name', 'Chai');
  await format(session, '0.0');
  expect(session.status.isDirty).toBe(true);
  await session.ask.undo();
  await session.ask.undo();
  expect(session.status.isDirty).toBe(false);
  const settings = { ...columnOf(session, 'Price'), caption: 'Cost', properties: [['Rowhouse_Format', '0']] };
  await session.ask.run({ name: 'saveColumn', input: { table: 'stock', column: 'Price', settings } });
  expect(session.status.isDirty).toBe(true);
});

test('settings that are changed after a rename still fit the file if that is never saved', async () => {
  const { write, open } = home();
  const file = write('stock.csv', STOCK);
  const session = await open(file);
  await rename(session, 'Price', 'Cost');
  await session.ask.run({ name: 'renameTable', input: { table: 'stock', name: 'Sales' } });
  const page = completed({ name: 'S', table: 'Sales', filter: 'Cost > 1' });
  await session.ask.run({ name: 'savePage', input: { kind: 'summaries', name: 'S', page } });
  await session.ask.run({ name: 'setFormats', input: { formats: [{ table: 'Sales', column: 'Cost', format: '0%' }] } });
  expect(schemaInfo(session.document.set, {}).summaries).toMatchObject([{ table: 'Sales', filter: 'Cost > 1' }]);

  const reopened = await open(file);
  expect(schemaInfo(reopened.document.set, {}).summaries).toMatchObject([{ table: 'stock', filter: 'Price > 1' }]);
  expect(columnOf(reopened, 'Price').numberFormat).toBe('0%');
});

test('the profile hears of a rename only when the file does', async () => {
  const { write, open } = home();
  const file = write('stock.csv', STOCK);
  const session = await open(file);
  await changeEverySetting(session);
  const before = settingsOf(session);
  await rename(session, 'Price', 'Cost');
  expect(settingsOf(await open(file))).toEqual(before);
  await session.save();
  const reopened = await open(file);
  expect(columnOf(reopened, 'Cost').numberFormat).toBe('0.0');
  expect(settingsOf(reopened)).toEqual(settingsOf(session));
});

test('Save As carries settings and layouts along, to a file that gives the table another name', async () => {
  const { write, open, at } = home();
  const session = await open(write('stock.csv', STOCK));
  await changeEverySetting(session);
  await session.ask.storeLayouts({ layouts: [{ table: 'stock', columns: [], lines: 3 }] });
  await session.saveAs(at('copy.csv'));
  const copy = await open(at('copy.csv'));
  expect(settingsOf(copy)).toHaveLength(7);
  expect(summariesOf(copy.document.set)[0].table).toBe('copy');
  expect(await copy.ask.loadLayouts()).toEqual([{ table: 'copy', columns: [], lines: 3 }]);
  await session.saveAs(at('copy.xml'));
  fs.rmSync(at('profile'), { recursive: true });
  expect(settingsOf(await open(at('copy.xml')))).toEqual(settingsOf(session));
});

test('a format that came from the file is read afresh each time, unless it was removed', async () => {
  const { write, open } = home();
  const file = write('stock.csv', 'Name,Price\nTea,$2.50\n');
  const first = await open(file);
  await first.type(0, 'Name', 'Chai');
  await first.save();
  write('stock.csv', 'Name,Price\nTea,€2.50\n');
  const second = await open(file);
  expect(columnOf(second, 'Price').numberFormat).toContain('€');
  await format(second, '');
  expect(columnOf(await open(file), 'Price').numberFormat).toBeUndefined();
});

test('a setting that the profile cannot take is unsaved work, and a save says that it is not stored', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  onTestFinished(() => logged.mockRestore());
  const { write, open } = home();
  write('profile', 'A file where the folder should be.');
  const session = await open(write('stock.csv', STOCK));
  await format(session, '0.0');
  expect(session.status.isDirty).toBe(true);
  await session.save();
  expect(session.status.warnings.join()).toContain('could not be stored');
});

describe('a stored layout', () => {
  async function openedWith(content) {
    const { write, open, storeEntry } = home();
    const file = write('stock.csv', STOCK);
    storeEntry(file, content);
    return { session: await open(file), reopen: () => open(file) };
  }

  test('of version 1 opens whole, and again once it has been rewritten', async () => {
    const { session, reopen } = await openedWith(version('layout-1.json'));
    const layouts = await session.ask.loadLayouts();
    expect(layouts).toMatchObject([{ table: 'stock', lines: 2 }]);
    expect(layouts[0].columns[0]).toEqual({ column: 'Name', isHidden: false, isPinned: true, width: 180 });
    expect(tableOf(session)).toMatchObject({
      columns: [
        { name: 'Name', isLabel: true },
        { numberFormat: '#,##0.00', colouring: { rules: [{ when: 'Price > 3' }], shading: 'bars' } },
        { numberFormat: '#,##0' },
        { numberFormat: 'm/d/yyyy' },
      ],
      totals: { isShown: true, columns: [{ column: 'Price', total: 'Avg' }] },
      views: [
        {
          name: 'Dear',
          settings: { filter: 'Price > 3', columnFilters: [{ column: 'Count' }] },
          columns: [{ column: 'Name' }, { column: 'Price', total: 'Max', format: '#,##0.0' }],
        },
      ],
    });
    expect(schemaInfo(session.document.set, {})).toMatchObject({
      summaries: [{ name: 'By name' }],
      queries: [{ name: 'All' }],
    });
    expect(session.status).toMatchObject({ isDirty: false, undoLabel: null });
    await session.ask.storeLayouts({ layouts });
    expect(settingsOf(await reopen())).toEqual(settingsOf(session));
  });

  test('of version 2 opens whole', async () => {
    const { session } = await openedWith(version('layout-2.json'));
    expect(await session.ask.loadLayouts()).toMatchObject([{ table: 'stock', columns: [{ width: 180 }], lines: 2 }]);
    expect(columnOf(session, 'Price').numberFormat).toBe('0.0');
    expect(tableOf(session).totals).toEqual({ isShown: true, columns: [{ column: 'Price', total: 'Avg' }] });
    expect(schemaInfo(session.document.set, {}).queries).toEqual([{ name: 'All', sql: 'SELECT 1' }]);
  });

  test.each(['', 'null', '{"version":1,"tables":[7,{"table":"stock","columns":3}]}', '{"version":2,"settings":[1]}'])(
    'that is damaged does not keep the file from opening: %s',
    async (text) => {
      expect(settingsOf((await openedWith(text)).session)).toEqual([]);
    },
  );
});
