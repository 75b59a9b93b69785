import { expect, test } from 'vitest';
import { addGroupTotals, fold, group } from '../..';
import { check, keyOf, rowLists, rowsOf, sum, tableOf } from '../../testing/random-tables';

function variance(scores) {
  const mean = sum(scores) / scores.length;
  return sum(scores.map((score) => (score - mean) ** 2)) / (scores.length - 1);
}

const NAIVE = {
  Sum: (scores) => (scores.length > 0 ? sum(scores) : null),
  Avg: (scores) => (scores.length > 0 ? expect.closeTo(sum(scores) / scores.length, 10) : null),
  Min: (scores) => scores.toSorted((a, b) => a - b)[0] ?? null,
  Max: (scores) => scores.toSorted((a, b) => b - a)[0] ?? null,
  Count: (scores) => scores.length,
  DistinctCount: (scores) => new Set(scores).size,
  Var: (scores) => (scores.length > 1 ? expect.closeTo(variance(scores), 10) : null),
  StDev: (scores) => (scores.length > 1 ? expect.closeTo(Math.sqrt(variance(scores)), 10) : null),
  First: (_, all) => all[0],
  Last: (_, all) => all.at(-1),
  Join: (scores) => scores.join(', ') || null,
};
const AGGREGATES = Object.keys(NAIVE).map((name) => `${name}(Score)`);

function totalsFor(row, rows) {
  const all = rows.filter((other) => keyOf(other) === keyOf(row)).map((other) => other[2]);
  return Object.values(NAIVE).map((total) =>
    total(
      all.filter((score) => score !== null),
      all,
    ),
  );
}

test('groups as a search of all rows would', () => {
  check(rowLists, (rows) => {
    const firsts = rows.filter((row, at) => rows.findIndex((other) => keyOf(other) === keyOf(row)) === at);
    const table = tableOf(rows);
    expect(rowsOf(group(table, ['Team', 'Name'], AGGREGATES))).toEqual(
      firsts.map((row) => [row[0], row[1], ...totalsFor(row, rows)]),
    );
    expect(
      fold(
        table,
        ['Team', 'Name'],
        () => 0,
        (count) => count + 1,
      ),
    ).toEqual(
      firsts.map((row) => ({
        key: row.slice(0, 2),
        value: rows.filter((other) => keyOf(other) === keyOf(row)).length,
      })),
    );
    addGroupTotals(table, ['Team', 'Name'], AGGREGATES);
    expect(rowsOf(table)).toEqual(rows.map((row) => [...row, ...totalsFor(row, rows)]));
  });
});

test('pivots as a search of all rows would', () => {
  check(rowLists, (rows) => {
    const names = [null, 'a', 'b'].filter((name) => rows.some((row) => row[1] === name));
    const count = (team, name) => rows.filter((row) => row[0] === team && row[1] === name).length || null;
    const expected = [...new Set(rows.map(([team]) => team))].map((team) => [
      team,
      ...names.map((name) => count(team, name)),
    ]);
    expect(rowsOf(group(tableOf(rows), ['Team'], ['Count(*)'], { pivot: 'Name' }))).toEqual(expected);
  });
});

test('totals a whole table, even an empty one, and names a mistyped aggregate', () => {
  expect(rowsOf(group(tableOf([]), [], ['Count(*)', 'Sum(Score)']))).toEqual([[0, null]]);
  expect(() => group(tableOf([]), [], ['Sun(Score)'])).toThrow("Did you mean 'Sum'?");
});
