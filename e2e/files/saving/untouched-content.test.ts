import { expect, test } from 'vitest';
import { workspace } from '../../testing/cli';
import { sqlite3 } from '../../testing/sqlite3';

const update = (file, out, to, ...flags) => [
  'update',
  file,
  out,
  '--where',
  'id = 1',
  '--column',
  'v',
  '--to',
  to,
  ...flags,
];

test.each([
  ['a null among the objects', '{"id":1,"v":"OLD"}\nnull\n{"id":2}\n'],
  ['an empty name', '{"id":1,"v":"OLD","":3}\n'],
  ['the spelling of numbers', '{"id":1,"v":"OLD","n":-0.0,"m":1E3}\n{"id":2,"n":1.50,"m":1.50}\n{"id":3,"n":-0}\n'],
  ['the kinds of a mixed column', '{"id":1,"v":"OLD"}\n{"id":2,"v":99}\n{"id":3,"v":"99"}\n{"id":4,"v":[1]}\n'],
])('an edit of JSON keeps %s', (_, text) => {
  const { run, read } = workspace({ 'a.jsonl': text });
  for (const value of ['54321', 'null']) {
    run(update('a.jsonl', 'b.jsonl', `'${value}'`, '--force'));
    expect(read('b.jsonl')).toBe(text.replace('OLD', value));
  }
});

test.each([
  ['values that are only spaces', '<r><t id="1" v="a"><s> </s></t></r>'],
  ['order of elements', '<r><t id="1" v="a"/><p id="2"/><t id="3"/></r>'],
  ['xsi:type', '<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><t id="1" v="a" xsi:type="Dog"/></r>'],
])('a save of XML says that it leaves out %s', (what, text) => {
  const { run } = workspace({ 'a.xml': text });
  expect(run(update('a.xml', 'b.xml', "'Z'", '--table', 't')).stderr).toContain(`the original file's ${what}`);
  expect(run(update('b.xml', 'c.xml', "'Y'", '--table', 't')).stderr).not.toContain('original file');
});

const ROWS = [
  { id: 1, v: 'OLD', at: { x: 1.5 }, tags: ['a, "b": [', '\\'], none: [] },
  { id: 2, v: 'é', at: { x: 2.5 }, tags: [], none: [] },
];

test.each([
  ['no white space', 'a.json', JSON.stringify(ROWS)],
  ['four spaces', 'a.json', `${JSON.stringify(ROWS, null, 4)}\n`],
  [
    'tabs, CR LF and a byte-order mark',
    'a.json',
    `\ufeff${JSON.stringify({ T: ROWS }, null, '\t').replaceAll('\n', '\r\n')}`,
  ],
  ['a spaced row on each line', 'a.json', '[\n {"id": 1, "v": "OLD"},\n {"id": 2, "v": "b"}\n]\n'],
  ["Python's spaces", 'a.jsonl', '{"id": 1, "v": "OLD"}\r\n{"id": 2, "v": "b"}\r\n'],
  ['its last line end', 'a.xml', '<r>\n  <t id="1" v="OLD" />\n</r>\n'],
])('an edit keeps the layout of a file with %s', (_, name, text) => {
  const { run, read } = workspace({ [name]: text });
  run(update(name, name, "'NEW'"));
  expect(read(name)).toBe(text.replace('OLD', 'NEW'));
});

test('an update says when it rounds', () => {
  const { run } = workspace({ 'a.csv': 'id,v\n1,5\n' });
  expect(run(update('a.csv', 'b.csv', 'v * 1.5')).stderr).toContain('7.5 to 8');
  expect(run(update('a.csv', 'a.csv', 'v * 1.5'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('fractions'),
  });
  expect(run(update('a.csv', 'a.csv', 'v * 2.0'))).toMatchObject({ status: 0, stderr: '1 row updated.\n' });
});

test.each([
  ['', "'a'", "'a '"],
  ['COLLATE NOCASE', "'é'", "'É'"],
])('a delete does not cascade to a row that is no child in the database %s', (rule, key, stranger) => {
  const { run, at } = workspace();
  sqlite3(
    at('a.db'),
    `PRAGMA foreign_keys = OFF; CREATE TABLE p(k TEXT ${rule} PRIMARY KEY); CREATE TABLE c(id INTEGER PRIMARY KEY, k TEXT REFERENCES p ON DELETE CASCADE); INSERT INTO p VALUES(${key}); INSERT INTO c VALUES(1, ${key}), (2, ${stranger})`,
  );
  run(['delete', 'a.db', 'c.json', '--table', 'p', '--where', 'true']);
  expect(run(['apply', 'c.json', 'a.db']).stderr).toContain('in c: 1 row');
  run(['apply', 'c.json', 'a.db', '--force']);
  expect(sqlite3(at('a.db'), 'SELECT id FROM c')).toEqual(['2']);
});

test.each([
  ['', '5', "'6'", 'integer'],
  ['', '5', "'06'", 'text'],
  ['BLOB', "x'00ff'", "'AAE='", 'blob'],
])('among texts in a column declared "%s", %s set to %s is %s', (declared, before, to, kind) => {
  const { run, at } = workspace();
  sqlite3(
    at('a.db'),
    `CREATE TABLE t(id INTEGER PRIMARY KEY, v ${declared}); INSERT INTO t VALUES(1, ${before}), (2, 'n/a')`,
  );
  run(update('a.db', 'c.json', to));
  run(['apply', 'c.json', 'a.db']);
  expect(sqlite3(at('a.db'), 'SELECT typeof(v) AS kind FROM t WHERE id = 1')).toEqual([kind]);
});
