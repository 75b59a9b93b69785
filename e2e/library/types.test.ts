import fs from 'node:fs';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { DataSet, getXml } from '../../shared';
import { SAMPLE } from '../testing/cli';
import { project } from '../testing/project';

const TYPED = `
import { DataSet, DataTable, DataView, Decimal, group, type Value, writeCsv } from 'rowhouse';
interface Part { Id: number; Name: string | null; Price: Decimal }
const list: Part[] = [{ Id: 1, Name: 'Bolt', Price: Decimal.from(2) }];

const parts = new DataTable<Part>('Parts');
parts.load(list);
const row = parts.rows.add({ Id: 2, Price: '2.50' });
const price: Decimal = row.get('Price');
const names: (string | null)[] = [parts.select('Id = 1')[0].get('Name'), new DataView(parts).get(0).get('Name')];
const objects: Part[] = [...parts.toObjects(), row.toObject(), ...DataTable.from(list).toObjects()];
parts.on('rowChanged', (event) => event.row.get('Id').toFixed());
group(parts, ['Name'], []), writeCsv(parts), new DataSet().tables.add(parts);
// @ts-expect-error
row.get('Prise');
// @ts-expect-error
row.set('Id', 'text');
// @ts-expect-error
row.set('Id', null);
// @ts-expect-error
const name: string = row.get('Name');
// @ts-expect-error
parts.rows.add({ Id: 3, Prise: 1 });
// @ts-expect-error
parts.defaultView.addNew().set('Price', true);

const loose = new DataTable();
loose.load(list);
const any: Value = loose.rows.add(list[0]).get('Whatever');
loose.rows.get(0).set('Whatever', 'text');
loose.rows.add(any, any);
const stated: number = loose.rows.get(0).get<number>('Id');
const cast = loose.rows.get(0).toObject() as unknown as Part;
`;

const GENERATED = `
import fs from 'node:fs';
import { readXml } from 'rowhouse';
import { asShop, relations } from './shop.js';
import * as odd from './odd.js';
const { dataSet } = await readXml(fs.readFileSync('shop.xml'));
const customer = asShop(dataSet).tables.get('Customers').rows.get(0);
const id: string = customer.get('CustomerID');
console.log(id, relations.CustomerOrders.children(customer)[0].get('OrderID').toFixed());
// @ts-expect-error
void (() => asShop(dataSet).tables.get('Costumers'));
odd.as_1AB((await readXml(fs.readFileSync('odd.xml'))).dataSet).tables.get('a-b').rows.add({ 'x "y" */': 1n });
dataSet.tables.get('Orders').columns.get('OrderID').name = 'No';
try { asShop(dataSet); } catch (error) { console.log((error as Error).message); }
`;

test('typed and untyped tables, and the types that are written for a file', () => {
  const odd = new DataSet('1 a/b');
  for (const name of ['a b', 'a-b', '__proto__']) odd.tables.add(name).columns.add('x "y" */', 'Int64');
  odd.tables.get(0).columns.add('constructor');
  const files = { 'typed.ts': TYPED, 'use.ts': GENERATED, 'odd.xml': getXml(odd, 'schema') };
  const { run, at, compile, node } = project({ ...files, 'shop.xml': fs.readFileSync(SAMPLE) });
  for (const name of ['shop', 'odd']) fs.writeFileSync(at(`${name}.ts`), run(['types', `${name}.xml`]).stdout);
  compile('typed.ts', 'use.ts');
  expect(node('use.js')).toMatch(/^AMBER \d+\nThe data set is not of that type: it has no column Orders.OrderID.\n$/);
});

test.each(['node16', 'commonjs'])('a CommonJS program has types with --module %s, and runs', (module) => {
  const code = `import { Decimal } from 'rowhouse';
    import { DataCommand } from 'rowhouse/sqlite';
    // @ts-expect-error
    void (() => Decimal.parse(1));
    console.log(String(Decimal.parse('1.50')), new DataCommand('SELECT').commandText);`;
  const { compile, node } = project({ 'use.ts': code }, 'commonjs');
  compile('--module', module, 'use.ts');
  expect(node('use.js')).toBe('1.50 SELECT\n');
});

test('a bundle takes only what it imports', () => {
  const { folder } = project({});
  const bundled = (name) =>
    buildSync({
      stdin: { contents: `export { ${name} } from 'rowhouse'`, resolveDir: folder },
      ...{ bundle: true, minify: true, write: false, format: 'esm', logLevel: 'error' },
    }).outputFiles[0].contents;
  expect(bundled('Decimal').length).toBeLessThan(15_000);
  expect(bundled('DataTable').length).toBeLessThan(500_000);
});

test('the declarations themselves compile, for a program that does not skip them', () => {
  const imports = ['rowhouse', 'rowhouse/sqlite', 'rowhouse/postgres'].map((name) => `import '${name}';`);
  const { compile } = project({ 'use.ts': imports.join('\n') });
  expect(compile('--skipLibCheck', 'false', '--noEmit', 'use.ts')).toBe('');
});
