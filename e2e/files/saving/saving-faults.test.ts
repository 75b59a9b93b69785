import fs from 'node:fs';
import path from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { joinBytes, readJson, readXlsx, readXml, writeJson, writeXml } from '../../../shared';
import { cellsOf, textOf } from '../../../shared/testing/sets';
import { workspaceWith } from '../../testing/cli';
import { dotnetDump, FIXTURES, HAS_DOTNET } from '../../testing/reference';

const bytesOf = (name) => fs.readFileSync(path.join(FIXTURES, 'saving', name));
const edit = (file, where, column, to, out = file) => [
  'update',
  file,
  out,
  '--where',
  where,
  '--column',
  column,
  '--to',
  to,
];

describe('CSV', () => {
  const NAME = 'edit-changes-other-rows.csv';

  test.each([NAME, 'other.csv'])('an edit saved as %s changes one line', (out) => {
    const { run, read } = workspaceWith(NAME);
    expect(run(edit(NAME, 'Id=3', 'Payee', "'Wage'", out)).status).toBe(0);
    expect(read(out)).toBe(String(bytesOf(NAME)).replace('Pay,', 'Wage,'));
  });

  test('an export, and new text in a copy, are still guarded against formulas', () => {
    const { run, read } = workspaceWith(NAME);
    expect(run(['convert', NAME, 'all.csv']).stderr).toContain('2 texts');
    expect(run(edit(NAME, 'Id=3', 'Payee', "'=1+1'", 'one.csv')).stderr).toContain('1 text in');
    expect(read('all.csv')).toEqual(expect.stringContaining("'@shop"));
    expect(read('one.csv')).toEqual(expect.stringContaining("3,'=1+1"));
  });
});

describe('bytes that a save would alter', () => {
  const inLatin1 = (text) => Buffer.from(text, 'latin1');
  const STRAY = 'Zo\xc3\xab K\xc3\xb6ln M\xe1laga';

  test.each([
    ['a.csv', `id,name\n1,${STRAY}\n2,x\n`],
    ['a.json', `[\n{"id":1,"name":"${STRAY}"},\n{"id":2,"name":"x"}]`],
    ['a.xml', `<S>\n<T><id>1</id><name>${STRAY}</name></T>\n<T><id>2</id><name>x</name></T></S>`],
  ])('a stray byte in %s needs consent, in place and in a copy', (name, text) => {
    const { run, at, read } = workspaceWith();
    fs.writeFileSync(at(name), inLatin1(text));
    const refused = { status: 2, stderr: expect.stringContaining('on line 2 that are not UTF-8 would be lost') };
    expect(run(edit(name, "name='x'", 'name', "'y'"))).toMatchObject(refused);
    expect(run(['convert', name, 'b.xlsx'])).toMatchObject(refused);
    expect(fs.readFileSync(at(name), 'latin1')).toBe(text);
    expect(run([...edit(name, "name='x'", 'name', "'y'"), '--force']).status).toBe(0);
    expect(read(name)).toContain('Zoë Köln M\ufffdlaga');
  });

  test.each([
    ['shift_jis', '\xee\xe0'],
    ['big5', '\xa2\xcc'],
  ])('the second code of a character in %s needs consent, unless the encoding changes', (encoding, code) => {
    const { run, at } = workspaceWith();
    const name = 'a.csv';
    fs.writeFileSync(at(name), inLatin1(`id,name\n1,${code}\n2,x\n`));
    const before = fs.readFileSync(at(name));
    const editing = [...edit(name, 'id=2', 'id', '7'), '--encoding', encoding];
    expect(run(editing)).toMatchObject({ status: 2, stderr: expect.stringContaining(`have two codes in ${encoding}`) });
    expect(fs.readFileSync(at(name))).toEqual(before);
    expect(run([...editing, '--out-encoding', 'utf-8']).status).toBe(0);
  });

  test('so does one in XML', () => {
    const { run, at } = workspaceWith();
    const rows = '<T><id>1</id><name>\xee\xe0</name></T><T><id>2</id><name>x</name></T>';
    fs.writeFileSync(at('a.xml'), inLatin1(`<?xml version="1.0" encoding="shift_jis"?>\n<S>${rows}</S>`));
    expect(run(edit('a.xml', "name='x'", 'name', "'y'")).stderr).toContain('on line 2 have two codes');
  });

  test('a file with only the usual codes is saved unasked, byte for byte', () => {
    const { run, at } = workspaceWith();
    const text = 'id,name\n1,\xfb\xfc\x93\x8c\n2,x\n';
    fs.writeFileSync(at('a.csv'), inLatin1(text));
    run([...edit('a.csv', 'id=2', 'id', '3'), '--encoding', 'shift_jis']);
    expect(fs.readFileSync(at('a.csv'), 'latin1')).toBe(text.replace('2,', '3,'));
  });
});

describe('JSON', () => {
  test('an edit keeps a null object in another row', () => {
    const { run, read } = workspaceWith('json-null-object.json');
    const before = read('json-null-object.json');
    run([...edit('json-null-object.json', 'id=1', 'id', '5'), '--table', 'json-null-object']);
    expect(JSON.stringify(JSON.parse(read('json-null-object.json')))).toBe(before.replace('"id":1', '"id":5'));
  });

  test.each([
    '[{"a":1,"b":2},{"b":null},{"b":3,"a":null},{}]',
    '[{"l":[{"x":1}]},{"l":null},{"l":[]},{"k":1}]',
    '[{"o":{"x":1,"p":{"y":2}}},{"o":{"x":null}},{"o":{}},{"o":{"p":null}},{"o":null},{"o":3}]',
    '[{"o":{"p":{"l":[{"x":1}]}}},{"k":1},{"o":{"p":{"l":[]}}}]',
    '[{"t":[1]},{"t":[]},{"t":null},{"u":true}]',
  ])('%s comes back with each member null, empty or missing as it was', async (text) => {
    const written = textOf(writeJson((await readJson(text)).dataSet, { layout: 'array' }));
    expect(JSON.stringify(JSON.parse(written))).toBe(text);
  });

  test('a value typed where the member was missing, and a new column, are written', async () => {
    const { dataSet } = await readJson('[{"o":{"x":1}},{"o":null},{}]');
    const table = dataSet.tables.get(0);
    for (const row of table.rows) row.set('o.x', 5);
    table.columns.add('n');
    expect(JSON.parse(textOf(writeJson(dataSet, { layout: 'array' })))).toEqual(
      Array(3).fill({ o: { x: 5 }, n: null }),
    );
  });

  test('the rows in an envelope are what CSV gets', () => {
    const { run, read } = workspaceWith('json-data-meta.json');
    expect(run(['convert', 'json-data-meta.json', 'o.csv']).stderr).toContain(
      'leaves out the other table json-data-meta',
    );
    expect(read('o.csv')).toBe('id,name\r\n1,a\r\n2,b\r\n');
  });
});

describe('XML', () => {
  const shelves = String(bytesOf('named-root-rows.xml'));
  const counts = ({ dataSet }) => dataSet.tables.items.map(({ name, rows }) => `${name} ${rows.count}`);

  test('an element of a named type is a table', async () => {
    const read = await readXml(shelves);
    expect(counts(read)).toEqual(['Shelf 2', 'Jar 2']);
    expect(read.warnings).toEqual([]);
    expect(read.dataSet.tables.get('Shelf').rows.get(1).getChildRows('Shelf_Jar')[0].get('label')).toBe('fig');
    const inRoot = shelves.replace(/<\/?Shelf>/g, '').replace(/(<\/?)Pantry/g, '$1Shelf');
    expect(counts(await readXml(inRoot))).toEqual(['Shelf 1', 'Jar 2']);
  });

  test("no row is lost where the data set's element is repeated", async () => {
    const anonymous = shelves.replace(/ type="ShelfType"\/>\s*<xs:complexType name="ShelfType"/, '><xs:complexType');
    expect(counts(await readXml(anonymous.replace('</xs:schema>', '</xs:element></xs:schema>')))).toEqual(['Jar 2']);
  });

  test('a cell is not taken from inside an unknown element', async () => {
    const { dataSet, warnings } = await readXml(bytesOf('unknown-nested-element.xml'));
    expect(cellsOf(dataSet.tables.get(0), 'a')).toEqual(['right', null]);
    expect(warnings.join()).toContain('<Other>');
  });

  test.for(['msdata', 'msprop'])(
    'a schema that uses the prefix %s for something else is saved for .NET',
    async (prefix, { skip }) => {
      const { dataSet } = await readXml(String(bytesOf('msdata-prefix-rebound.xsd')).replaceAll('msdata', prefix));
      dataSet.extendedProperties.set('Note', 'x');
      const { at } = workspaceWith();
      fs.writeFileSync(at('o.xml'), joinBytes(writeXml(dataSet)));
      expect(counts(await readXml(fs.readFileSync(at('o.xml'))))).toEqual(['Bird 0']);
      skip(!HAS_DOTNET);
      expect(dotnetDump(at('o.xml')).tables).toMatchObject([{ name: 'Bird' }]);
    },
  );

  test('a column and a nested table of one name are saved', ({ skip }) => {
    const { run, read, at } = workspaceWith('rss-atom-link.xml');
    expect(run(['convert', 'rss-atom-link.xml', 'o.xml']).status).toBe(0);
    expect(read('o.xml')).toMatch(/<link>l<\/link>\s*<link [^>]*Atom[^>]*\/>/);
    run(['convert', 'rss-atom-link.xml', 'typed.xml', '--xml', 'schema']);
    skip(!HAS_DOTNET);
    expect(dotnetDump(at('typed.xml')).tables.map(({ rows }) => rows.length)).toEqual([1, 1, 1, 2]);
  });
});

describe('xlsx', () => {
  test('compressed bytes that look like a signature do no harm', async () => {
    expect((await readXlsx(bytesOf('zipsig.xlsx'))).dataSet.tables.get(0).rows.count).toBeGreaterThan(0);
  });

  test('a wrong checksum is refused', () => expect(readXlsx(bytesOf('bad-crc.xlsx'))).rejects.toThrow(/damaged/));

  test('no flipped bit changes a value, and no cut opens', async () => {
    const whole = zipSync(unzipSync(bytesOf('thirds.xlsx')), { level: 0 });
    const read = (bytes) =>
      readXlsx(bytes).then(
        ({ dataSet }) => textOf(writeJson(dataSet)),
        (error) => error.name,
      );
    const allowed = [await read(whole), 'FileFormatError'];
    expect(allowed[0]).toContain('"rows"');
    for (let at = 0; at < whole.length; at += 211)
      expect(allowed, `at ${at}`).toContain(await read(whole.with(at, whole[at] ^ 1)));
    expect(await read(whole.subarray(0, -30))).toBe('FileFormatError');
  });

  test('numbers of 17 digits stay numbers', async () => {
    const { run, at } = workspaceWith('thirds.xlsx');
    expect(run(['convert', 'thirds.xlsx', 'o.xlsx']).stderr).not.toContain('as text');
    const [before, after] = await Promise.all(
      ['thirds.xlsx', 'o.xlsx'].map((name) => readXlsx(fs.readFileSync(at(name)))),
    );
    expect(textOf(writeJson(after.dataSet))).toBe(textOf(writeJson(before.dataSet)));
  });

  test('tables get names that Excel and Windows allow, and that is said', async () => {
    const { run, at } = workspaceWith('names.json');
    expect(run(['convert', 'names.json', 'o.xlsx']).stderr).toContain('History_');
    const { dataSet } = await readXlsx(fs.readFileSync(at('o.xlsx')));
    const sheets = ['AUX', 'con', 'History_', 'Sales for the customers o_', 'a_x0041_b'];
    expect(dataSet.tables.items.map(({ name }) => name)).toEqual(sheets);
    expect(run(['convert', 'names.json', 'tables/']).stderr).toContain('AUX_.csv, con_.csv');
    expect(fs.readdirSync(at('tables'))).toEqual(expect.arrayContaining(['AUX_.csv', 'con_.csv', 'History.csv']));
  });
});
