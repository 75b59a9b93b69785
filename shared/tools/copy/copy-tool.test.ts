import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowsAsText } from '../..';
import { check, rowLists, tableOf } from '../../testing/random-tables';

test('writes plain rows as joining their cells would', () => {
  check(rowLists, (rows) => {
    const table = tableOf(rows);
    const names = [...new Set(rows.flatMap(([, name]) => (name ? `'${name}'` : [])))];
    expect(JSON.parse(rowsAsText(table, 'json'))).toEqual(rows.map(([Team, Name, Score]) => ({ Team, Name, Score })));
    expect(rowsAsText(table, 'markdown').split('\n').slice(2, -1)).toEqual(rows.map((row) => `| ${row.join(' | ')} |`));
    expect(rowsAsText(table, 'in-list', { columns: ['Name'] })).toBe(`(${names.join(', ') || 'NULL'})`);
  });
});

test('lets no text out of its Markdown cell', () => {
  check(fc.string({ unit: fc.constantFrom('|', '\\', '\n', '<', '*', 'a') }), (text) => {
    const lines = rowsAsText(tableOf([[text]], { Text: 'String' }), 'markdown').split('\n');
    expect(lines.length).toBe(4);
    expect(lines[2].replace(/\\.|<br>/g, '')).toEqual(expect.stringMatching(/^\| a* \|$/));
  });
});

test.each([
  ['sqlite', String.raw`INSERT INTO "People" ("a""]", "On", "Bytes") VALUES ('it''s \', 1, X'00ff');`],
  ['postgres', String.raw`INSERT INTO "People" ("a""]", "On", "Bytes") VALUES ('it''s \', TRUE, '\x00ff');`],
  ['sqlserver', String.raw`INSERT INTO [People] ([a"]]], [On], [Bytes]) VALUES (N'it''s \', 1, 0x00ff);`],
  ['mysql', "INSERT INTO `People` (`a\"]`, `On`, `Bytes`) VALUES ('it''s \\\\', 1, X'00ff');"],
])('quotes names and values for %s', (dialect, statement) => {
  const table = tableOf([["it's \\", true, Uint8Array.of(0, 255)]], {
    'a"]': 'String',
    On: 'Boolean',
    Bytes: 'Byte[]',
  });
  expect(rowsAsText(table, 'insert', { dialect })).toBe(`${statement}\n`);
});

test('refuses what SQL cannot hold, by its place', () => {
  expect(() => rowsAsText(tableOf([[1], [NaN]], { X: 'Double' }), 'insert')).toThrow('People.X has NaN in row 2');
});
