import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DataSet, extract } from '../..';
import { check, rowsOf } from '../../testing/random-tables';

const TABLES = 3;
const ROWS = 5;
const place = fc.nat(TABLES - 1);
const references = fc.array(fc.option(fc.nat(ROWS - 1), { freq: 3 }), { minLength: ROWS, maxLength: ROWS });

test('takes the rows that repeated passes would, over any links, cycles included', () => {
  check(fc.array(fc.tuple(place, place, references), { maxLength: 4 }), fc.nat(ROWS - 1), (links, start) => {
    const set = new DataSet();
    const tables = Array.from({ length: TABLES }, () => set.tables.add());
    for (const table of tables) {
      table.primaryKey = table.columns.add('Id', 'Int32');
      table.load(Array.from({ length: ROWS }, (_, id) => [id]));
    }
    links.forEach(([parent, child, values], at) => {
      const column = tables[child].columns.add(null, 'Int32');
      values.forEach((value, id) => tables[child].rows.get(id).set(column, value));
      if (at % 2) set.relations.add(null, tables[parent].primaryKey, column);
      else tables[child].constraints.addForeignKey(tables[parent].primaryKey, column);
    });
    const edges = links.flatMap(([parent, child, values]) =>
      values.flatMap((value, id) => (value === null ? [] : [[`${parent} ${value}`, `${child} ${id}`]])),
    );
    const taken = new Set([`0 ${start}`]);
    for (const [from, to] of [
      [0, 1],
      [1, 0],
    ])
      for (const _ of edges) for (const edge of edges) if (taken.has(edge[from])) taken.add(edge[to]);

    const result = extract(tables[0], `Id = ${start}`);
    expect(result.tables.items.map(rowsOf)).toEqual(
      tables.map((table, at) => rowsOf(table).filter(([id]) => taken.has(`${at} ${id}`))),
    );
    expect(result.tables.items.flatMap((table) => table.getViolations())).toEqual([]);
  });
});
