import fs from 'node:fs';
import { expect, test } from 'vitest';
import * as rowhouse from '../../shared';

const { DataError, DataSet, DataView, DateTime, DateTimeOffset, Decimal, History, TimeSpan } = rowhouse;

/** One of each kind of object that the library hands out. */
function specimens() {
  const set = new DataSet();
  const table = set.tables.add('T');
  const child = set.tables.add('C');
  table.primaryKey = table.columns.add('Id', 'Int32');
  const column = table.columns.add('Name');
  const relation = set.relations.add('R', table.primaryKey, child.columns.add('Id', 'Int32'));
  const row = table.rows.add(1, 'Name');
  const view = new DataView(table, '', 'Id');
  return {
    ...{ set, table, column, row, relation, view, rowView: view.get(0), history: new History(set) },
    ...{ tables: set.tables, relations: set.relations, columns: table.columns, rows: table.rows },
    ...{ constraints: child.constraints, properties: table.extendedProperties },
    ...{ unique: relation.parentKeyConstraint, foreignKey: relation.childKeyConstraint },
    ...{ decimal: Decimal.from(1), date: DateTime.of(2024, 1, 1), span: TimeSpan.fromDays(1) },
    instant: DateTimeOffset.parse('2024-01-01T00:00:00Z'),
  };
}

const WRONG = [undefined, null, 1, NaN, 'Name', true, {}, [], [null], () => 1, 2n];
const FIRSTS = [
  ...WRONG.map((value) => () => value),
  ...['table', 'column', 'row', 'set'].map((name) => (all) => all[name]),
];

/** What the published types declare, so that members which are not for programs are left alone. */
function declared() {
  const folder = new URL('../../dist/types/shared/', import.meta.url);
  const files = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.d.ts'));
  const text = files.map((name) => fs.readFileSync(new URL(name, folder), 'utf8')).join('');
  return new Map(
    Array.from(text.matchAll(/class (\w+)[^]*?^}/gm), ([body, name]) => [
      name,
      new Set(body.match(/(?<=^ {4}(set |static )?)\w+(?=[(<])/gm)),
    ]),
  );
}

function* callsOn(name, members) {
  for (let kind = Object.getPrototypeOf(specimens()[name]); kind; kind = Object.getPrototypeOf(kind)) {
    for (const [member, { set, value }] of Object.entries(Object.getOwnPropertyDescriptors(kind))) {
      const call = set ?? value;
      if (member !== 'constructor' && call && members.get(kind.constructor.name)?.has(member))
        yield [`${name}.${member}`, (all, given) => call.apply(all[name], given)];
    }
  }
}

function* exportedCalls(members) {
  for (const [name, value] of Object.entries(rowhouse).filter(([, one]) => typeof one === 'function')) {
    if (!members.has(name)) yield [name, (_, given) => value(...given)];
    else if (members.get(name).has('constructor') && !name.endsWith('Error'))
      yield [`new ${name}`, (_, given) => new value(...given)];
    for (const member of Object.getOwnPropertyNames(value).filter((one) => members.get(name)?.has(one)))
      if (typeof value[member] === 'function') yield [`${name}.${member}`, (_, given) => value[member](...given)];
  }
}

test('no argument gives a raw TypeError', async () => {
  const members = declared();
  const calls = [...Object.keys(specimens()).flatMap((name) => [...callsOn(name, members)]), ...exportedCalls(members)];
  expect(calls.length).toBeGreaterThan(250);
  const faults = new Map();
  for (const [name, call] of calls) {
    for (const first of FIRSTS) {
      for (const rest of [[], ...WRONG.map((value) => [value, value, value]), ['Name', null, null], [['Name'], 1, 1]]) {
        const all = specimens();
        try {
          const result = await call(all, [first(all), ...rest]);
          if (name === 'search') Array.from(result);
          if (name.startsWith('write')) rowhouse.joinBytes(result);
        } catch (error) {
          if (!(error instanceof DataError)) faults.set(name, `${name}: ${error.message}`);
        }
      }
    }
  }
  expect([...faults.values()]).toEqual([]);
});
