import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DataError, History, quoteValue, writeJson } from '../..';
import { cellsOf, relatedTables, textOf } from '../../testing/sets';
import { settingsOf } from './design/columns';
import { COMMAND, labelOf, runCommand } from './command-list';
import { relationSettingsOf } from './design/keys';

/** A command for the set as it is now, from a list of dice. */
function commandFor(set, dice) {
  const pick = (list) => list[dice.pop() % list.length];
  const table = pick([...set.tables]);
  if (table.columns.count === 0) return { name: 'addTable', input: { name: 'Spare' } };
  const column = pick([...table.columns]);
  const ids = Array.from(table.rows, (row) => [row.id, 1]);
  const rows = ids.length > 0 ? pick(ids) : [];
  const text = () => pick(['1', '2', '3', '4', '5', 'Ann', 'ann', null]);
  const on = { table: table.name };
  const stored = [...table.columns].filter(({ expression }) => !expression).map(({ name }) => name);
  const relation = set.relations.count > 0 ? pick([...set.relations]) : undefined;
  const rule = pick(['Cascade', 'SetNull', 'SetDefault', 'None']);
  const edit = ['setCells', { ...on, rows, columns: [column.name], texts: [[text()]] }];
  const add = ['setCells', { ...on, rows: [], columns: stored, texts: [stored.map(text)] }];
  const change = pick([
    { unique: !column.unique },
    { allowNull: !column.allowNull },
    { type: 'String' },
    { type: 'Int64' },
    { name: `${column.name}x` },
    { maximum: '2' },
  ]);
  const [name, input] = pick([
    ...[edit, edit, edit, edit, add, add, add],
    ['setCells', { ...on, rows: ids.flat(), columns: [column.name], texts: [[text()], [text()]], isPaste: true }],
    ['deleteRows', { ...on, rows }],
    ['deleteRows', { ...on, rows }],
    ['duplicateRows', { ...on, rows }],
    ['acceptChanges', pick([{}, on, { ...on, rows }])],
    ['rejectChanges', pick([{}, on, { ...on, rows }])],
    ['saveColumn', { ...on, column: column.name, settings: { ...settingsOf(column, {}), ...change } }],
    pick([
      ['duplicateColumn', { ...on, column: column.name }],
      ['deleteColumn', { ...on, column: column.name }],
      ['duplicateTable', on],
    ]),
    ['addKey', { ...on, columns: [column.name], isPrimary: dice.pop() % 2 === 0 }],
    relation
      ? [
          'saveRelation',
          {
            relation: relation.name,
            settings: { ...relationSettingsOf(relation), deleteRule: rule, updateRule: rule },
          },
        ]
      : edit,
  ]);
  return COMMAND.parse({ name, input });
}

function expectSound(set) {
  const fresh = set.copy();
  for (const table of set.tables) {
    const rows = [...table.rows].filter((row) => row.rowState !== 'Deleted');
    const keyOf = (row, columns) =>
      JSON.stringify(columns.map((column) => row.get(column)?.toString().toLowerCase() ?? null));
    for (const { columns } of table.constraints.uniques)
      expect(new Set(rows.map((row) => keyOf(row, columns))).size).toBe(rows.length);
    for (const { columns, relatedColumns, relatedTable } of table.constraints.foreignKeys) {
      const parents = [...relatedTable.rows]
        .filter((row) => row.rowState !== 'Deleted')
        .map((row) => keyOf(row, relatedColumns));
      for (const row of rows) if (!row.isNull(columns[0])) expect(parents).toContain(keyOf(row, columns));
    }
    for (const relation of table.parentRelations) {
      for (const parent of relation.parentTable.select()) {
        const scanned = rows.filter(
          (row) => keyOf(row, relation.childColumns) === keyOf(parent, relation.parentColumns),
        );
        if (!parent.isNull(relation.parentColumns[0]))
          expect(
            parent
              .getChildRows(relation)
              .map(({ id }) => id)
              .sort(),
          ).toEqual(scanned.map(({ id }) => id).sort());
      }
    }
    for (const row of rows)
      if (table.primaryKey.length > 0)
        expect(table.rows.find(table.primaryKey.map((column) => row.get(column)))).toBe(row);
    for (const column of table.columns) {
      if (!column.allowNull) expect(cellsOf(table, column.name)).not.toContain(null);
      const value = rows.at(-1)?.get(column) ?? null;
      const scanned = rows.filter((row) => keyOf(row, [column]) === keyOf(rows.at(-1), [column]));
      if (value !== null && column.dataType !== 'Decimal')
        expect(table.select(`[${column.name}] = ${quoteValue(value)}`).length).toBe(scanned.length);
      if (!column.expression) continue;
      const again = fresh.tables.get(table.name).columns.add('Again', column.dataType, column.expression);
      expect(cellsOf(table, column.name)).toEqual(cellsOf(again.table, 'Again'));
      again.table.columns.remove(again);
    }
  }
}

test('any run of commands keeps the set sound, a refused one changes nothing, and undo and redo are exact', () => {
  const tally = { done: 0, refused: 0 };
  const dice = fc.array(fc.nat(1000), { minLength: 40, maxLength: 40 });
  const property = fc.property(fc.array(dice, { minLength: 12, maxLength: 25 }), (throws) => {
    const set = relatedTables();
    const history = new History(set);
    const state = () => textOf(writeJson(set));
    const start = state();
    for (const thrown of throws) {
      const before = state();
      const command = commandFor(set, [...thrown]);
      try {
        history.run(labelOf(command), () => runCommand(set, command));
        tally.done++;
      } catch (error) {
        if (!(error instanceof DataError)) throw error;
        expect(state()).toBe(before);
        tally.refused++;
      }
      expectSound(set);
    }
    const end = state();
    while (history.undo()) expectSound(set);
    expect(state()).toBe(start);
    while (history.redo());
    expect(state()).toBe(end);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 60) });
  expect(Math.min(tally.done, tally.refused)).toBeGreaterThan(150);
});
