import { expect, test } from 'vitest';
import { applyCorrections } from '../../shared/expression/syntax/mistakes';
import { completionsAfter, openCall } from './completions';
import { correctedExpression, mistakesFor, strayName, syntaxFault } from './faults';

const tableOf = (name, ...columns) => ({
  name,
  columns: columns.map((one) => ({ name: one, type: 'Int32', family: 'integer' })),
});
const artists = tableOf('Artist', 'Name');
const albums = tableOf('Album', 'Title');
const tracks = tableOf('Track', 'Unit Price');
const schema = {
  tables: [artists, albums, tracks],
  relations: [
    { name: 'By', parentTable: 'Artist', childTable: 'Album' },
    { name: 'On disc', parentTable: 'Album', childTable: 'Track' },
  ],
};

test.each([
  ['Arti', tracks, 'Parent([On disc]).Parent(By).'],
  ['Sum(tra', artists, 'Sum(Child(By).Child([On disc]).'],
  ['Parent.Parent.', tracks, 'Parent.Parent.Name'],
  ['1 + artist.N', tracks, '1 + Parent([On disc]).Parent(By).Name'],
  ['[unit p', tracks, '[Unit Price]'],
  ['price', tracks, '[Unit Price]'],
  ['Sum(Child.Title + tit', artists, 'Sum(Child.Title + Child(By).Title'],
  ['tod', tracks, 'Today()'],
  ['Title', albums, undefined],
  ["'Tit", albums, undefined],
  ['1e', albums, undefined],
])('completes %s', (before, table, expected) => {
  const [first] = completionsAfter(before, table, schema, false);
  expect(first && before.slice(0, first.start) + first.text).toBe(expected);
});

test("mends a table's name, and nothing in a text", () => {
  const text = "Album.Title + 'Album.Title'";
  expect(applyCorrections(text, mistakesFor(text, tracks, schema))).toBe("Parent([On disc]).Title + 'Album.Title'");
});

test('mends an average that would be cut off, and a name that belongs to a related table', () => {
  expect(correctedExpression('Round(AVERAGE(Album.Title)', artists, schema)).toBe(
    'Round((Sum(Child(By).Title) / Count(Child(By).Title)))',
  );
  expect(['Count(Album)', 'Count(Title)'].map((text) => strayName(text, 6, artists, schema).replacement)).toEqual([
    'Child(By).Title',
    'Child(By).Title',
  ]);
});

test('knows the argument that the caret is in', () => {
  expect(openCall("Mid(Upper(a), (1 + Len('(,")).toMatchObject({ help: { name: 'Len' }, argument: 0 });
  expect(openCall('Mid(Upper([a,]), (1 + ')).toMatchObject({ help: { name: 'Mid' }, argument: 1 });
});

test('reports a fault of syntax only once typing on cannot mend it', () => {
  for (const unfinished of ['Round(1 + 2', "Name = 'Ann B", '[Unit Pri', '1 +'])
    expect(syntaxFault(unfinished)).toBeUndefined();
  expect(syntaxFault('1 + 2) * 3')).toMatchObject({ position: 5 });
});
