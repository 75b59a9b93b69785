import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomSets } from '../../e2e/testing/random-sets';
import { DataError, DataSet, History, updateWhere } from '..';
import { adoptTables } from '../operations/adopt-tables';
import { importRows, matchingColumns } from '../operations/import-rows';
import { runCommand } from '../protocol/commands/command-list';
import { EDGE_TEXTS, edgePicker, edgeTable, runs } from '../testing/edge-values';
import { chooser, COMMAND_NAMES, randomCommand, randomToolCall, untidyTables } from '../testing/random-steps';
import { shop, wholeState } from '../testing/sets';
import { TOOLS } from '../tools/parts/calls';
import { applyTool } from '../tools/parts/running';
import { applyEffects } from './apply';
import { Checkpoint } from './checkpoint';
import { compose } from './compose';
import { decodeRecord, encodeRecord } from './encode';
import { invert } from './invert';
import { effectsFromNothing, recordEffects } from './record';

const stored = (effects) => [...effects].map((effect) => decodeRecord(encodeRecord(effect)));

function restored(checkpoint) {
  const set = new DataSet();
  applyEffects(set, stored(effectsFromNothing(checkpoint)));
  checkpoint.release();
  return set;
}

const twinOf = (set) => restored(new Checkpoint(set));
const record = (set, work) => set.transaction(() => recordEffects(set, work).effects);

function importing(mode) {
  return (set, below) => {
    const { table, pick } = chooser(set, below);
    const source = pick(untidyTables().tables);
    const names = source.columns.items.map(({ name }) => name);
    if (table) importRows(table, source, matchingColumns(names, table), mode);
  };
}

const withTable = (work) => (set, below) => {
  const choose = chooser(set, below);
  if (choose.table) work(choose.table, choose);
};

const STEPS = {
  ...Object.fromEntries(
    COMMAND_NAMES.map((name) => [
      name,
      (set, below) => {
        const command = randomCommand(set, name, below);
        if (command) runCommand(set, command);
      },
    ]),
  ),
  ...Object.fromEntries(
    TOOLS.filter(({ givesText }) => !givesText).map(({ name }) => [
      `the tool ${name}`,
      (set, below) => {
        const files = new Map(['other', 'target', 'base'].map((field) => [field, { dataSet: untidyTables() }]));
        applyTool({ set, files }, randomToolCall(set, name, below));
      },
    ]),
  ),
  'an import of tables': (set) => adoptTables(set, untidyTables()),
  'an import that appends': importing('append'),
  'an import that merges': importing('merge'),
  'a row inserted': withTable((table) => table.rows.insertAt(table.newRow(), 0)),
  'a table cleared and filled': withTable((table) => {
    table.clear();
    table.rows.add(table.newRow());
  }),
  'a column moved': withTable((table, { column }) => table.columns.get(column()).setOrdinal(0)),
  'two names swapped': withTable((table) => {
    const first = table.columns.get(0).name;
    const second = table.columns.get(1).name;
    table.columns.get(0).name = 'Passing';
    table.columns.get(1).name = first;
    table.columns.get(0).name = second;
  }),
  'case made to count': (set) => (set.caseSensitive = !set.caseSensitive),
};

test('the effects of any step give the state after it, their inverse gives the state before, and they compose', () => {
  const idle = new Set(Object.keys(STEPS));
  const names = fc.array(fc.constantFrom(...idle), { minLength: 25, maxLength: 25 });
  const check = (steps, seed) => {
    const { below } = edgePicker(seed);
    const set = untidyTables();
    const start = wholeState(set);
    const checkpointAtStart = new Checkpoint(set);
    const twin = twinOf(set);
    const history = new History(twin);
    const done = [];
    for (const name of steps) {
      const before = wholeState(set);
      let effects;
      try {
        effects = stored(record(set, () => STEPS[name](set, below)));
      } catch (error) {
        if (error instanceof DataError) continue;
        throw error;
      }
      const after = wholeState(set);
      applyEffects(twin, effects);
      expect(wholeState(twin), name).toEqual(after);
      if (effects.length === 0) continue;
      // The set itself still has the cells of rows that were removed, which the twin may never have had.
      const inverted = below(2) === 0 ? set : twin;
      applyEffects(inverted, invert(effects));
      expect(wholeState(inverted), `${name}, inverted`).toEqual(before);
      applyEffects(inverted, effects);
      done.push(effects);
      idle.delete(name);
    }
    const end = wholeState(set);
    expect(wholeState(twinOf(set)), 'a snapshot at the end').toEqual(end);

    const late = restored(checkpointAtStart);
    expect(wholeState(late), 'a snapshot that is read after the steps').toEqual(start);
    const whole = compose(late, done);
    applyEffects(late, whole);
    expect(wholeState(late), 'composed').toEqual(end);
    applyEffects(late, invert(whole));
    expect(wholeState(late), 'composed and inverted').toEqual(start);

    while (history.undo());
    expect(wholeState(twin), 'undone').toEqual(start);
    while (history.redo());
    expect(wholeState(twin), 'redone').toEqual(end);
  };
  fc.assert(fc.property(fc.noBias(names), fc.noBias(fc.nat()), check), { ...runs(50), endOnFailure: true });
  // Some steps refuse most random inputs, and so get more tries of their own.
  for (const name of idle) for (let seed = 0; seed < 500 && idle.has(name); seed++) check([name], seed);
  expect([...idle], 'steps that never changed anything').toEqual([]);
});

test('a snapshot holds values of every type exactly, with their originals and errors', () => {
  const edges = edgeTable(Object.keys(EDGE_TEXTS), 5000, 1).dataSet;
  expect(wholeState(twinOf(edges))).toEqual(wholeState(edges));
  fc.assert(
    fc.property(randomSets(false), (set) => {
      expect(wholeState(twinOf(set))).toEqual(wholeState(set));
    }),
    runs(60),
  );
});

test('half of a surrogate pair is stored as it is', () => {
  const { set, customers } = shop();
  customers.rows.get(0).set('Name', 'a\ud800');
  expect(twinOf(set).tables.get('Customers').rows.get(0).get('Name')).toBe('a\ud800');
});

test.each([
  ['a whole column is updated', (table) => updateWhere(table, '', 'A', 'IsNull(A, 0) / 2 + 1')],
  ['each row is edited', (table) => [...table.rows].forEach((row, at) => row.set('B', `row ${at}`))],
  ['every other row is removed', (table) => [...table.rows].forEach((row, at) => at % 2 && table.rows.remove(row))],
])('a large step comes in pieces, when %s', (_name, work) => {
  const table = edgeTable(['Decimal', 'String'], 40_000, 1, 4);
  const set = table.dataSet;
  const before = wholeState(set);
  const twin = twinOf(set);
  const effects = record(set, () => work(table));
  expect(Math.max(...effects.map(({ rows }) => rows.length))).toBe(16_384);
  applyEffects(twin, effects);
  expect(wholeState(twin)).toEqual(wholeState(set));
  applyEffects(twin, invert(effects));
  expect(wholeState(twin)).toEqual(before);
});

test('large values come in pieces that a string can hold', () => {
  const set = new DataSet();
  const table = set.tables.add('Photos');
  table.columns.add('Picture', 'Byte[]');
  const picture = new Uint8Array(2 ** 20);
  const effects = record(set, () => table.load(Array(40).fill([picture])));
  expect(effects.map(({ rows }) => rows.length)).toEqual([16, 16, 8]);
});

describe('effects say what happened', () => {
  test('to one cell, and not to the values computed from it', () => {
    const { set, orders } = shop();
    expect(record(set, () => orders.rows.get(1).set('Price', '5.25'))).toMatchObject([
      { kind: 'cellsUpdated', table: orders.id, column: orders.columns.get('Price').id, rows: Int32Array.of(1) },
      { kind: 'rowStatesUpdated', table: orders.id, rows: Int32Array.of(1) },
    ]);
  });

  test('to a column that was renamed', () => {
    const { set, orders } = shop();
    const column = orders.columns.get('Id');
    expect(record(set, () => (column.name = 'Number'))).toEqual([
      { kind: 'columnRenamed', table: orders.id, column: column.id, before: 'Id', after: 'Number' },
    ]);
  });

  test('in all, when a column came and went', () => {
    const { set, orders } = shop();
    const start = twinOf(set);
    const steps = [
      record(set, () => orders.columns.add('Note', 'String', { defaultValue: 'new' })),
      record(set, () => orders.columns.remove('Note')),
    ];
    expect(compose(start, steps)).toEqual([]);
  });
});

test('effects that do not fit the set are refused, and change nothing', () => {
  const { set, orders } = shop();
  const twin = twinOf(set);
  const effects = record(set, () => {
    orders.name = 'Sales';
    orders.rows.get(2).set('Price', '9');
  });
  twin.tables.get('Orders').rows.removeAt(2);
  const before = wholeState(twin);
  expect(() => applyEffects(twin, effects)).toThrow('Sales does not have the rows that it had at the time.');
  expect(wholeState(twin)).toEqual(before);
});
