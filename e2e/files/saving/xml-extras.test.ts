import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { workspace, workspaceWith } from '../../testing/cli';
import { opener } from '../../testing/opening';
import { dotnetDump, FIXTURES, HAS_DOTNET } from '../../testing/reference';

const [SCHEMA] = /<xs:schema[^]*<\/xs:schema>/.exec(
  fs.readFileSync(path.join(FIXTURES, 'saving/comment-and-unknown.xml'), 'utf8'),
);

const FILE = `<?xml version="1.0"?>
<?xml-stylesheet href="d.xsl"?>
<!-- licence -->
<D version="2">
  ${SCHEMA}
  <!-- first -->
  <T mark="x">
    <!-- before a -->
    <a>1</a>
    <extra><![CDATA[<precious>]]><deep/><!-- inner --></extra>
  </T>
  <Other id="7"><a>no cell</a></Other>
  <!-- second -->
  <T>
    <a>2</a>
    <note>of two</note>
  </T>
  <T>
    <a>3</a>
  </T>
  <!-- last -->
</D>
<!-- end -->
`;

async function opened(text) {
  const { at } = workspace({ 'a.xml': text });
  return { ...(await opener('')(at('a.xml'))), at };
}

const lossesOf = (plan) => plan.losses.filter(({ kind }) => kind === 'unread').map(({ what }) => what);

describe('what an XML file has beside its data', () => {
  test('is kept by an edit in place', ({ skip }) => {
    const name = 'comment-and-unknown.xml';
    const { run, read, at } = workspaceWith(name);
    expect(run(['update', name, name, '--column', 'a', '--to', '2', '--where', 'true']).status).toBe(0);
    expect(read(name)).toMatch(/<!-- keep me -->\s*<T>\s*<a>2<\/a>\s*<extra>precious<\/extra>\s*<\/T>/);
    skip(!HAS_DOTNET);
    expect(dotnetDump(at(name)).tables[0].rows).toHaveLength(1);
  });

  test('stands where it stood', async () => {
    const { table, saved, plan } = await opened(FILE);
    table.rows.get(0).set('a', 5);
    expect(String(saved())).toBe(FILE.replace('<a>1', '<a>5'));
    expect(lossesOf(plan())).toEqual([]);
  });

  test('goes with a deleted row only if it was inside it', async () => {
    const { table, saved } = await opened(FILE);
    table.rows.get(1).delete();
    expect(String(saved())).toBe(FILE.replace(/<T>\s*<a>2[^]*?<\/T>\s*/, ''));
  });

  test('outlasts the cell that it stood before', async () => {
    const { table, saved } = await opened(FILE);
    table.rows.get(0).set('a', null);
    expect(String(saved())).toBe(FILE.replace(/\s*<a>1<\/a>/, ''));
  });

  test('is a loss once a column has taken its name', async () => {
    const { table, saved, plan } = await opened(FILE);
    table.columns.add('note', 'Int32');
    expect(lossesOf(plan())).toEqual([expect.stringContaining("the original file's note")]);
    expect(String(saved())).not.toContain('of two');
  });

  test('keeps the prefixes that it got from the root', async () => {
    const { saved } = await opened(`<D xmlns:p="urn:p">${SCHEMA}<T><a>1</a><p:x p:y="1"/></T></D>`);
    expect(String(saved())).toContain('<p:x xmlns:p="urn:p" p:y="1"/>');
  });

  test('is kept in a long table, among nested rows, and with a DOCTYPE', async () => {
    const rows = (count) => '\n  <t>\n    <v>1</v>\n  </t>'.repeat(count);
    const long = `<!DOCTYPE r>\n<r>${rows(3000)}\n  <!-- middle -->${rows(3000)}\n</r>`;
    expect(String((await opened(long)).saved())).toBe(long);
    const nested = '<r>\n  <p n="1">\n    <c n="1" />\n    <!-- a -->\n    <c n="2" />\n    <!-- b -->\n  </p>\n</r>';
    expect(String((await opened(nested)).saved())).toBe(nested);
  });

  test("follows a DiffGram's rows into their order", async () => {
    const marks =
      'xmlns:msdata="urn:schemas-microsoft-com:xml-msdata" xmlns:diffgr="urn:schemas-microsoft-com:xml-diffgram-v1"';
    const row = (order, name) => `<t diffgr:id="t${order}" msdata:rowOrder="${order}"><!--${name}--><v>${name}</v></t>`;
    const { saved } = await opened(`<diffgr:diffgram ${marks}><r>${row(1, 'b')}${row(0, 'a')}</r></diffgr:diffgram>`);
    expect(String(saved())).toMatch(/<!--a-->\s*<v>a<[^]*<!--b-->\s*<v>b</);
  });

  test.each([
    ['an element around rows', `<D>${SCHEMA}<Group><T><a>1</a></T></Group></D>`, '<Group> around rows'],
    ['another name for the root', `<root>${SCHEMA}<T><a>1</a></T></root>`, 'name <root> for its root'],
    ['a repeated cell', `<D>${SCHEMA}<T><a>1</a><a>2</a></T></D>`, '1 value of the original file'],
    ['an attribute of a cell', `<D>${SCHEMA}<T><a unit="kg">1</a></T></D>`, '1 value of the original file'],
  ])('is a loss where it cannot be kept: %s', async (_, text, lost) => {
    expect(lossesOf((await opened(text)).plan())).toEqual([expect.stringContaining(lost)]);
  });

  test('is named by a copy in another format', async () => {
    const { plan, at } = await opened(FILE);
    expect(lossesOf(plan(at('a.json')))).toEqual([
      '5 values of the original file that its schema had no place for',
      "the original file's comments",
    ]);
  });

  test('in the schema stays until the design changes, and is then a loss', async () => {
    const text = FILE.replace('<xs:sequence>', '<xs:sequence><!-- why --><xs:any minOccurs="0"/>');
    const { table, saved, plan } = await opened(text);
    expect(String(saved())).toBe(text);
    table.columns.add('b');
    expect(lossesOf(plan())).toEqual([expect.stringContaining('comments, xs:any of the original schema')]);
  });

  test('is merged row by row, and conflicts where both sides changed it', () => {
    const { run, read } = workspace({
      'base.xml': FILE,
      'mine.xml': FILE.replace('first', 'my first'),
      'theirs.xml': FILE.replace('of two', 'of 2').replace('licence', 'terms').replace('last', 'the last'),
      'rival.xml': FILE.replace('first', 'their first'),
    });
    const before = read('mine.xml');
    expect(run(['merge', 'mine.xml', 'rival.xml', 'mine.xml', '--base', 'base.xml']).status).toBe(1);
    expect(read('mine.xml')).toBe(before);
    expect(run(['merge', 'mine.xml', 'theirs.xml', 'mine.xml', '--base', 'base.xml']).status).toBe(0);
    expect(read('mine.xml')).toBe(read('theirs.xml').replace('first', 'my first'));
  });
});

describe('XML without a schema', () => {
  const order = (...children) => `  <order>\n${children.map((child) => `    ${child}\n`).join('')}  </order>\n`;
  const file = (...orders) => `<orders xmlns:q="urn:q">\n${orders.join('')}</orders>`;
  const BUYER = '<buyer kind="q:Firm" />';
  const LINE = '<line n="1" />';

  test('keeps nested rows between their cells, and the prefixes that its values use', async () => {
    const text = file(order('<id>1</id>', BUYER, '<total>5</total>', LINE), order(BUYER, '<total>6</total>'));
    const { saved, plan } = await opened(text);
    expect(String(saved())).toBe(text);
    expect(lossesOf(plan())).toEqual([]);
  });

  test.each([
    ['cells', ['<a>1</a>', '<b>2</b>'], ['<b>2</b>', '<a>1</a>']],
    ['a cell and a row', ['<a>1</a>', LINE], [LINE, '<a>1</a>']],
    ['rows', [BUYER, LINE], [LINE, BUYER]],
  ])('says that it cannot keep two orders of %s', async (_, first, second) => {
    const { plan } = await opened(file(order(...first), order(...second)));
    expect(lossesOf(plan())).toEqual([expect.stringContaining('order of elements')]);
  });
});

test.each([
  ['ISO-8859-1', '\xe9&#x20AC;'],
  ['US-ASCII', '&#xE9;&#x20AC;'],
  ['windows-1252', '\xe9\x80'],
])('a file in %s gets only the bytes that its declaration allows', async (encoding, written) => {
  const text = (value) => `<?xml version="1.0" encoding="${encoding}"?>\n<S>\n  <T A="${value}" />\n</S>`;
  expect((await opened(text('&#233;&#8364;'))).saved().toString('latin1')).toBe(text(written));
});

test.each(['\n', '\r\n'])("a line end inside a value does not become the file's %j", async (own) => {
  const other = own === '\n' ? '\r\n' : '\n';
  const text = ['<S>', '  <T>', `    <A>one${other}two</A>`, '  </T>', '  <T>', '    <A>x</A>', '  </T>', '</S>'].join(
    own,
  );
  expect(String((await opened(text)).saved())).toBe(text);
});

describe("a typed DataSet's TableAdapter", () => {
  const open = () => opener('saving')('typed.xsd');

  test('follows the renaming of a column and of its table', async () => {
    const { table, saved } = await open();
    table.columns.get('Kind').name = 'Sort & kind';
    table.name = 'Animals';
    expect(String(saved())).toContain('<Mapping SourceColumn="Kind" DataSetColumn="Sort &amp; kind" />');
    expect(String(saved())).toContain('<TableAdapter Name="Animals"');
  });

  test('loses the mapping of a column that is removed', async () => {
    const { table, saved } = await open();
    table.columns.add('Age');
    table.columns.remove('Kind');
    expect(String(saved())).toMatch(/<Mappings>\s*<\/Mappings>/);
  });
});
