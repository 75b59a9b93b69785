import { expect, test } from 'vitest';
import { DataSet } from '../../..';
import { labelColumns } from '../../../model/showing/labels';
import { proposeRelation } from '../../../operations/suggest-keys';
import { cellsOf } from '../../../testing/sets';
import { runCommand } from '../command-list';

function club() {
  const set = new DataSet();
  const [members, events, visits] = ['Members', 'Events', 'Visits'].map((name) => set.tables.add(name));
  for (const table of set.tables) table.primaryKey = table.columns.add('Id', 'Int32');
  for (const name of ['FirstName', 'LastName']) members.columns.add(name);
  events.columns.add('Title');
  set.relations.add('Came', members.primaryKey, visits.columns.add('MemberId', 'Int32'));
  members.load([
    [1, 'Ann', 'Lee'],
    [2, 'Bo', 'Berg'],
    [5, 'Bo', 'Berg'],
  ]);
  visits.load([1, 2, 3].map((id) => [id, null]));
  set.acceptChanges();
  const type = (texts, parentNames = 'find') =>
    runCommand(set, {
      name: 'setCells',
      input: { table: 'Visits', rows: [0, 3], columns: ['MemberId'], texts: texts.map((text) => [text]), parentNames },
    });
  return { set, members, events, visits, type };
}

test('a foreign key takes a key, a name in any case, or both as a cell shows them', () => {
  const { visits, type } = club();
  type(['2', ' ann  LEE', '5 Bo Berg']);
  expect(cellsOf(visits, 'MemberId')).toEqual(['2', '1', '5']);
});

test('a name that two parents have, or none, is refused', () => {
  const { visits, type } = club();
  expect(() => type(['1', 'Bo Berg', '1'])).toThrow("2 rows of Members are called 'Bo Berg'. Type the name in a cell");
  expect(() => type(['1', 'Cy Young', '1'])).toThrow("No row of Members has the key or name 'Cy Young'");
  expect(cellsOf(visits, 'MemberId')).toEqual([null, null, null]);
});

test('the unknown names of all columns are told at once', () => {
  const { set, events, visits } = club();
  set.relations.add('At', events.primaryKey, visits.columns.add('EventId', 'Int32'));
  const input = {
    table: 'Visits',
    rows: [0, 1],
    columns: ['MemberId', 'EventId'],
    texts: [['Cy', 'Gala']],
    parentNames: 'find',
  };
  expect(() => runCommand(set, { name: 'setCells', input })).toThrow(/Members .*'Cy'.* Events .*'Gala'/);
});

test('a new name is added once, with the next key', () => {
  const { members, visits, type } = club();
  type(['Mary Ann Young', 'mary ann young', 'Ann Lee'], 'add');
  expect(cellsOf(visits, 'MemberId')).toEqual(['6', '6', '1']);
  expect(members.rows.get(3).itemArray).toEqual([6, 'Mary Ann', 'Young']);
});

test.each([
  ['Id Code ProductName', ['ProductName']],
  ['Id Title FirstName LastName', ['FirstName', 'LastName']],
  ['Id CompanyName FirstName LastName', ['CompanyName']],
  ['Id Town', ['Town']],
  ['Id #Day #Total #Freight ShipName', []],
])('among %s, the name is %j', (names, wanted) => {
  const table = new DataSet().tables.add('T');
  for (const name of names.split(' ')) table.columns.add(name, name.startsWith('#') ? 'Int32' : 'String');
  expect(labelColumns(table).map(({ name }) => name)).toEqual(wanted);
});

test('a second relation is not proposed on the column of the first', () => {
  const { events, visits } = club();
  expect(proposeRelation(events, visits)).toEqual({
    parentColumns: ['Id'],
    childColumns: ['EventId'],
    isSummary: false,
  });
  visits.columns.add('event_id', 'Int32');
  expect(proposeRelation(events, visits).childColumns).toEqual(['event_id']);
});

test('rejecting a new parent can take its new children with it, and no other change', () => {
  const { set, members, visits, type } = club();
  type(['Cy Young', 'Ann Lee', null], 'add');
  visits.rows.add([4, 6]);
  const reject = (withDependents) =>
    set.transaction(() =>
      runCommand(set, { name: 'rejectChanges', input: { table: 'Members', rows: [3, 1], withDependents } }),
    );
  expect(() => reject(false)).toThrow('depends on other changes');
  expect(reject(true).message).toBe('2 changes in Visits');
  expect(members.rows.count).toBe(3);
  expect(cellsOf(visits, 'MemberId')).toEqual([null, '1', null]);
});
