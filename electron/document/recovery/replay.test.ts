import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { FIXTURES } from '../../../e2e/testing/reference';
import { DataError, DataSet, DataTable, joinBytes, writeJson } from '../../../shared';
import { edgePicker, runs } from '../../../shared/testing/edge-values';
import { COMMAND_NAMES, randomCommand, randomToolCall, untidyTables } from '../../../shared/testing/random-steps';
import { cellsOf, wholeState } from '../../../shared/testing/sets';
import { TOOLS } from '../../../shared/tools/parts/calls';
import { isAllSaved, readLog } from '../../ipc/log-format';
import { scratch, Session } from '../testing/session';

afterEach(() => vi.restoreAllMocks());

/** With 50,000 rows its snapshot is written in the background. */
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
  await session.settle();
  return { ...place, session };
}

test.each(SIZES)('work on %i rows is recovered without the files that it came from', async (rows) => {
  const { at, write, recovery, session } = await threeEdits(rows);
  await session.type(1, 'Price', '1.234,50');
  await session.type(1, 'Sold', '31/12/2024');
  await session.import(write('more.csv', stock(rows)), { into: { table: 'stock', mode: 'append' } });
  await session.import(at('more.csv'), { detectTypes: false });
  await session.ask.run({ name: 'detectTypes', input: {} });
  for (const name of ['stock.csv', 'more.csv', 'recovery/baselines']) fs.rmSync(at(name), { recursive: true });

  const again = await Session.recovered(recovery);
  expect(again.status.recoveryShortfall).toBeUndefined();
  expect(again.json === session.json).toBe(true);
  expect(again.saved.equals(session.saved)).toBe(true);
});

test('after any steps, undos and saves, a kill loses nothing, not even the history', async () => {
  const actions = [
    ...COMMAND_NAMES.map((name) => (session, below) => {
      const command = randomCommand(session.document.set, name, below);
      return command && session.ask.run(command);
    }),
    ...TOOLS.map(
      ({ name }) =>
        (session, below) =>
          session.ask.applyTool({ call: randomToolCall(session.document.set, name, below) }),
    ),
    ...Array(8).fill((session) => session.ask.undo({})),
    ...Array(4).fill((session) => session.ask.redo({})),
    ...Array(2).fill((session) => session.save()),
  ];
  const stateOf = ({ document, status }) => ({
    set: wholeState(document.set),
    isDirty: status.isDirty,
    undoLabel: status.undoLabel,
    redoLabel: status.redoLabel,
  });
  const property = fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
    const { below } = edgePicker(seed);
    const { write, recovery } = scratch();
    let session = await Session.of(write('untidy.json', joinBytes(writeJson(untidyTables()))), recovery);
    await session.type(0, session.document.set.tables.get(0).columns.get(1).name, 'First');
    for (let kills = 0; kills < 3; kills++) {
      for (let count = below(30); count > 0; count--) {
        try {
          await actions[below(actions.length)](session, below);
        } catch (error) {
          if (!(error instanceof DataError)) throw error;
        }
      }
      session.kill();
      const again = await Session.recovered(recovery);
      expect(again.status.recoveryShortfall).toBeUndefined();
      expect(stateOf(again)).toEqual(stateOf(session));
      for (const direction of ['undo', 'undo', 'undo', 'redo', 'redo']) {
        await session.ask[direction]({});
        await again.ask[direction]({});
        expect(stateOf(again), direction).toEqual(stateOf(session));
      }
      session = again;
    }
  });
  await fc.assert(property, { ...runs(25), endOnFailure: true });
});

describe('while a large snapshot is still being written', () => {
  async function killedEarly() {
    const place = scratch();
    const session = await Session.of(place.write('stock.csv', stock(50_000)), place.recovery);
    await session.type(1, 'Name', 'Early');
    await session.ask.run({ name: 'deleteColumn', input: { table: 'stock', column: 'Note' } });
    session.kill();
    expect(fs.existsSync(path.join(place.recovery, readLog(place.recovery).header.snapshot))).toBe(false);
    return { ...place, session };
  }

  test('the file stands in for it, and the recovered document finishes it', async () => {
    const { at, recovery, session } = await killedEarly();
    const again = await Session.recovered(recovery);
    expect(again.saved.equals(session.saved)).toBe(true);
    await again.type(2, 'Name', 'Later');
    await expect.poll(() => fs.existsSync(path.join(recovery, readLog(recovery).header.snapshot))).toBe(true);
    fs.rmSync(at('stock.csv'));
    const last = await Session.recovered(recovery);
    expect(names(last)).toEqual(['Item 0', 'Early', 'Later']);
    for (let steps = 0; steps < 3; steps++) await last.ask.undo({});
    expect(String(last.saved) === stock(50_000)).toBe(true);
  });

  test('a file that has changed since is not used, but its copy is', async () => {
    const { at, write, recovery, session } = await killedEarly();
    await session.settle();
    write('stock.csv', stock(7));
    const again = await Session.recovered(recovery);
    again.kill();
    expect(again.json === session.json).toBe(true);
    expect(again.document.file.binding.isOutdated).toBe(true);
    fs.rmSync(at('recovery/baselines'), { recursive: true });
    await expect(Session.recovered(recovery)).rejects.toThrow(/stock.csv, which has changed since.* kept in/);
  });

  test('a file that no longer reads the same is refused', async () => {
    const { recovery, editLog } = await killedEarly();
    editLog((log) => log.replace('"rowCounts":[50000]', '"rowCounts":[50001]'));
    await expect(Session.recovered(recovery)).rejects.toThrow(/no longer gives the same tables.* kept in/);
  });

  test('a save over the file finishes it first', async () => {
    const { write, recovery } = scratch();
    const session = await Session.of(write('stock.csv', stock(50_000)), recovery);
    await session.type(1, 'Name', 'Early');
    await session.save();
    await session.ask.undo({});
    session.kill();
    expect(names(await Session.recovered(recovery))).toEqual(['Item 0', 'Item 1', 'Item 2']);
  });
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
  const secondStep = (damage) => (log) =>
    log
      .split('\n')
      .map((line, at) => (at === 2 ? damage(JSON.parse(line)) : line))
      .join('\n');
  const withEffects = (damage) =>
    secondStep((entry) => JSON.stringify({ ...entry, effects: { base64: btoa(damage(atob(entry.effects.base64))) } }));

  test.each([
    ['a damaged line', secondStep(() => '\0\0\0'), /damaged/],
    ['a line of the wrong shape', secondStep((entry) => JSON.stringify({ ...entry, effects: 7 })), /damaged/],
    ['one wrong letter in a value', withEffects((bytes) => bytes.replace('Two', 'Twp')), /damaged/],
    ['effects that are cut short', withEffects((bytes) => bytes.slice(0, -8)), /damaged/],
    ['a missing file', secondStep((entry) => JSON.stringify({ ...entry, effects: { file: 'gone' } })), /damaged/],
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
    editLog(secondStep(() => ''));
    const again = await Session.recovered(recovery);
    expect(again.status.recoveryShortfall).toContain('stock.csv was saved after it');
    expect(again.document.file.binding.isOutdated).toBe(true);
  });

  test('is refused if its snapshot or its header is damaged', async () => {
    const { recovery, editLog } = await threeEdits();
    fs.truncateSync(path.join(recovery, readLog(recovery).header.snapshot), 500);
    await expect(Session.recovered(recovery)).rejects.toThrow(/damaged.* kept in/);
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
      appendFileSync(file, bytes.subarray(0, -4));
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
    expect(again.document.file.binding).toEqual(session.document.file.binding);
  });

  test('a snapshot that could not be written outlasts a save over its source', async () => {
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
  expect(document.unsaved.isDirty).toBe(true);
  expect(document.file.binding.isOutdated).toBe(undefined);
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
  expect(document.file.unread).toEqual([expect.stringContaining("the workbook's formulas")]);
  expect(document.file.allInputs).toMatchObject([{ isProtected: true }]);
});
