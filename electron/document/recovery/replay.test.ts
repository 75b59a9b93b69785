import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { FIXTURES } from '../../../e2e/testing/reference';
import { DataSet, DataTable, joinBytes, writeJson } from '../../../shared';
import { DETECTING } from '../../../shared/protocol/commands/resolver';
import { Body } from '../../../shared/formats/tabular/body';
import { ColumnEvidence } from '../../../shared/values/reading/column-evidence';
import { cellsOf } from '../../../shared/testing/sets';
import { isAllSaved, readLog } from '../../ipc/log-format';
import { scratch, Session } from '../testing/session';

afterEach(() => vi.restoreAllMocks());

/** With 50,000 rows it is too large for a snapshot, and is copied. */
function stock(rows) {
  const line = (_, at) => `${at};Item ${at};${at % 9},50;${13 + (at % 9)}.01.2024;=A1+1\r\n`;
  return `Stock list\r\n\r\nId;Name;Price;Sold;Note\r\n${Array.from({ length: rows }, line).join('')}\r\nCounted by hand\r\n`;
}
const SIZES = [5, 50_000];

const names = (session) => cellsOf(session.document.set.tables.get(0), 'Name').slice(0, 3);

async function threeEdits(rows = 5) {
  const place = scratch();
  const session = await Session.of(place.write('stock.csv', stock(rows)), place.recovery);
  for (const [row, name] of ['One', 'Two', 'Three'].entries()) await session.type(row, 'Name', name);
  await session.copiesMade();
  return { ...place, session };
}

test.each(SIZES)('work on %i rows is replayed with no detection', async (rows) => {
  const { at, write, recovery, session } = await threeEdits(rows);
  await session.type(1, 'Price', '1.234,50');
  await session.type(1, 'Sold', '31/12/2024');
  await session.import(write('more.csv', stock(rows)), { into: { table: 'stock', mode: 'append' } });
  await session.import(at('more.csv'), { detectTypes: false });
  await session.ask.run({ name: 'detectTypes', input: {} });
  await session.copiesMade();

  const guess = () => expect.unreachable('It guessed.');
  vi.spyOn(DETECTING, 'reader').mockImplementation(guess);
  vi.spyOn(DETECTING, 'types').mockImplementation(guess);
  // As if a later release found no header, no types and no footer.
  vi.spyOn(ColumnEvidence.prototype, 'see').mockImplementation(() => undefined);
  const { end } = Body.prototype;
  vi.spyOn(Body.prototype, 'end').mockImplementation(function () {
    end.call(Object.assign(this, { skipFooter: false }));
  });
  const again = await Session.recovered(recovery);
  expect(again.status.recoveryShortfall).toBeUndefined();
  expect(again.json === session.json).toBe(true);
  expect(again.saved.equals(session.saved)).toBe(true);
});

test.each(SIZES)('a CSV file of %i rows that was touched before the first edit keeps its form', async (rows) => {
  const { at, write, recovery } = scratch();
  const session = await Session.of(write('stock.csv', stock(rows)), recovery);
  fs.utimesSync(at('stock.csv'), 1, 1);
  await session.type(1, 'Name', 'Tea');
  expect(String((await Session.recovered(recovery)).saved) === stock(rows).replace('Item 1;', 'Tea;')).toBe(true);
});

test.each([
  ['a.json', '[\n  {"Name":"a","at":{"x":1}},\n  {"at":null,"Name":"b"},\n  {"Name":"c"}\n]\n'],
  ['a.xml', '<?xml version="1.0" encoding="iso-8859-1"?>\r\n<S>\r\n  <T>\r\n    <Name>a</Name>\r\n  </T>\r\n</S>'],
])('%s keeps its form', async (name, text) => {
  const { write, recovery } = scratch();
  await (await Session.of(write(name, text), recovery)).type(0, 'Name', 'z');
  expect(String((await Session.recovered(recovery)).saved)).toBe(text.replace(/(?<=[">])a(?=["<])/, 'z'));
});

describe('a log that cannot be replayed whole', () => {
  test.each([
    ['a damaged line', (log) => log.replace('"Two"', '\0\0\0'), /damaged/],
    ['a line of the wrong shape', (log) => log.replace('[["Two"]]', '7'), /damaged/],
    ['a step that is refused', (log) => log.replace('"rows":[1,1]', '"rows":[99,1]'), /no longer in stock/],
    [
      'a step that hits another row',
      (log) => log.replace('"rows":[1,1]', '"rows":[2,1]'),
      /no longer gives the table stock/,
    ],
    ['a step that gives another value', (log) => log.replace('"Two"', '"Twp"'), /no longer gives the table stock/],
  ])('gives back the work before %s, says so, and is kept', async (_, damage, reason) => {
    const { at, recovery, editLog } = await threeEdits();
    editLog(damage);
    const damaged = fs.readFileSync(at('recovery/log.jsonl'));
    expect(isAllSaved(readLog(recovery))).toBe(false);
    const again = await Session.recovered(recovery);
    expect(names(again)).toEqual(['One', 'Item 1', 'Item 2']);
    expect(again.status.recoveryShortfall).toMatch(
      /^Only 1 of 3 steps could be recovered. Step 2 .* kept in .*recovery/,
    );
    expect(again.status.recoveryShortfall).toMatch(reason);

    await again.type(2, 'Name', 'Later');
    expect(names(await Session.recovered(recovery))).toEqual(['One', 'Item 1', 'Later']);
    const kept = fs.readdirSync(recovery).filter((name) => name.startsWith('unreplayed-'));
    expect(kept.map((name) => fs.readFileSync(at(`recovery/${name}`)))).toEqual([damaged]);
  });

  test('says that the file was saved after the damage', async () => {
    const { recovery, editLog, session } = await threeEdits();
    await session.save();
    await session.type(0, 'Name', 'Four');
    editLog((log) => log.replace('"Two"', '\0'));
    const again = await Session.recovered(recovery);
    expect(again.status.recoveryShortfall).toContain('stock.csv was saved after it');
    expect(again.document.binding.isOutdated).toBe(true);
  });

  test('is refused if its source no longer reads the same, or its header is damaged', async () => {
    const { recovery, editLog } = await threeEdits(50_000);
    editLog((log) => log.replace(/"lastLine":\d+/, '"lastLine":9'));
    await expect(Session.recovered(recovery)).rejects.toThrow(/no longer gives the table stock.* kept in/);
    editLog((log) => log.slice(1));
    expect(isAllSaved(readLog(recovery))).toBe(false);
    await expect(Session.recovered(recovery)).rejects.toThrow(/damaged.* kept in/);
  });

  test('takes half a last line for no damage', async () => {
    const { recovery, editLog } = await threeEdits();
    editLog((log) => log.slice(0, -9));
    const again = await Session.recovered(recovery);
    expect(names(again)).toEqual(['One', 'Two', 'Item 2']);
    expect(again.status.recoveryShortfall).toBe(undefined);
  });
});

describe('on a full disk', () => {
  function fillDisk() {
    const full = Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', syscall: 'write' });
    const { appendFileSync } = fs;
    vi.spyOn(fs, 'appendFileSync').mockImplementation((file, bytes) => {
      appendFileSync(file, bytes.subarray(0, -20));
      throw full;
    });
    vi.spyOn(fs.promises, 'copyFile').mockRejectedValue(full);
  }

  test('the warning lasts, and the log catches up with no further edit', async () => {
    const { recovery, session } = await threeEdits();
    fillDisk();
    await session.type(0, 'Name', 'Full');
    await session.type(1, 'Name', 'Still');
    expect(session.status.recoveryFault).toBe('The disk is full.');
    vi.restoreAllMocks();
    await expect.poll(() => session.status.recoveryFault, { timeout: 20_000 }).toBeUndefined();
    expect(names(await Session.recovered(recovery))).toEqual(['Full', 'Still', 'Three']);
  });

  test('work older than the saved file is not offered, and undo past the save is recovered later', async () => {
    const { recovery, session } = await threeEdits();
    fillDisk();
    await session.type(0, 'Name', 'Full');
    await session.save();
    await session.type(1, 'Name', 'Still');
    expect(readLog(recovery)).toBeNull();
    vi.restoreAllMocks();
    for (let steps = 0; steps < 3; steps++) await session.ask.undo({});
    const again = await Session.recovered(recovery);
    expect(names(again)).toEqual(['One', 'Two', 'Item 2']);
    expect(again.document.binding).toEqual(session.document.binding);
  });

  test('a source that could not be copied outlasts being saved over', async () => {
    fillDisk();
    const { recovery, session } = await threeEdits(50_000);
    await session.save();
    await session.type(0, 'Name', 'Later');
    vi.restoreAllMocks();
    await expect.poll(() => session.status.recoveryFault, { timeout: 20_000 }).toBeUndefined();
    expect(names(await Session.recovered(recovery))).toEqual(['Later', 'Two', 'Three']);
  });
});

test('a save is known for our own after a crash in the middle of it', async () => {
  const { recovery, session } = await threeEdits();
  await session.save(false);
  expect(isAllSaved(readLog(recovery))).toBe(true);
  const again = await Session.recovered(recovery);
  await again.type(0, 'Name', 'Later');
  const { document } = await Session.recovered(recovery);
  expect(document.isDirty).toBe(true);
  expect(document.binding.isOutdated).toBe(undefined);
});

test('Today and Now are replayed as they were', async () => {
  const { recovery, session } = await threeEdits();
  const table = 'stock';
  vi.setSystemTime(new Date(2024, 4, 17, 9, 30));
  await session.ask.run({ name: 'saveFormula', input: { table, name: 'Seen', expression: 'Now()' } });
  vi.setSystemTime(new Date(2024, 4, 18, 10, 0));
  await session.ask.run({ name: 'convertToValues', input: { table, column: 'Seen' } });
  vi.useRealTimers();
  const again = await Session.recovered(recovery);
  expect(again.status.recoveryShortfall).toBeUndefined();
  expect(new Set(cellsOf(again.document.set.tables.get(0), 'Seen'))).toEqual(new Set(['2024-05-18T10:00:00']));
});

test('a step that only moved Today on past midnight is replayed, and so are those after it', async () => {
  const { write, at, recovery } = scratch();
  const dataSet = new DataSet();
  dataSet.tables.add(DataTable.from([{ Name: 'Tea' }], 'stock')).columns.addComputed('Day', 'Today()');
  write('stock.json', joinBytes(writeJson(dataSet)));
  onTestFinished(() => vi.useRealTimers());
  vi.setSystemTime(new Date(2024, 4, 17, 23, 59));
  const session = await Session.of(at('stock.json'), recovery);
  vi.setSystemTime(new Date(2024, 4, 18, 0, 1));
  await session.type(0, 'Name', 'Tea');
  await session.type(0, 'Name', 'Coffee');
  const again = await Session.recovered(recovery);
  expect(again.status.recoveryShortfall).toBeUndefined();
  expect(names(again)).toEqual(['Coffee']);
});

test("a recovered document still has its file's comments, and knows what its workbook had", async () => {
  const { write, recovery, at } = scratch();
  const text = '<r>\n  <!-- note -->\n  <t>\n    <v>a</v>\n  </t>\n  <t>\n    <v>b</v>\n  </t>\n</r>';
  await (await Session.of(write('a.xml', text), recovery)).type(0, 'v', 'z');
  expect(String((await Session.recovered(recovery)).saved)).toBe(text.replace('>a<', '>z<'));

  const book = await Session.of(path.join(FIXTURES, 'saving/book.xlsx'), at('other'));
  await book.type(0, book.document.set.tables.get(0).columns.get(0).name, '5');
  const { document } = await Session.recovered(at('other'));
  expect(document.unread).toEqual([expect.stringContaining("the workbook's formulas")]);
  expect(document.inputs.including(document)).toMatchObject([{ isProtected: true }]);
});
