import * as rowhouse from '../../shared';
import type { Job } from './growth';

// Jobs that grow by something other than ordinary rows: columns, tables, terms, or rows on one key.

const { DataSet, DataView, joinBytes } = rowhouse;

function times<T>(count: number, make: (at: number) => T): T[] {
  return Array.from({ length: count }, (_, at) => make(at));
}

function keyed(set: rowhouse.DataSet, name: string, rows: number): rowhouse.DataTable {
  const table = set.tables.add(name);
  table.primaryKey = table.columns.add('Id', 'Int32');
  table.columns.add('Up', 'Int32');
  table.columns.add('Price', 'Decimal');
  for (let done = 0; done < rows; done += 1e6)
    table.load(times(Math.min(1e6, rows - done), (id) => [done + id, 0, id % 97]));
  return table;
}

function relate(set: rowhouse.DataSet): rowhouse.DataSet {
  for (let at = 1; at < set.tables.count; at++)
    set.relations.add(set.tables.get(at >> 1).primaryKey, set.tables.get(at).columns.get('Up'));
  return set;
}

function manyTables(count: number): rowhouse.DataSet {
  const set = new DataSet();
  times(count, (at) => keyed(set, `T${at}`, 20));
  return set;
}

function wide(count: number): rowhouse.DataSet {
  const table = new DataSet().tables.add('Wide');
  times(count, (at) => table.columns.add(`C${at}`, 'Int32'));
  table.load(times(20, (row) => times(count, (at) => row + at)));
  return table.dataSet as rowhouse.DataSet;
}

function on<T>(make: (size: number) => T, work: (made: T, size: number) => unknown): Job {
  return (size) => work.bind(null, make(size), size);
}

const rows = (count: number): rowhouse.DataTable => keyed(new DataSet(), 'T', count);
const related = (count: number): rowhouse.DataSet => relate(manyTables(count));
const viaXml = (set: rowhouse.DataSet): unknown => rowhouse.readXml(joinBytes(rowhouse.writeXml(set)));
const viaJson = (set: rowhouse.DataSet): unknown => rowhouse.readJson(joinBytes(rowhouse.writeJson(set)));
const viaXlsx = (set: rowhouse.DataSet): unknown => rowhouse.readXlsx(joinBytes(rowhouse.writeXlsx(set)));
const viaCsv = (set: rowhouse.DataSet): unknown => rowhouse.readCsv(joinBytes(rowhouse.writeCsv(set.tables.get(0))));

function terms(test: string, joint: string): Job {
  return on(
    () => rows(20_000),
    (table, size) => table.select(times(size, (at) => `Id ${test} ${at * 7}`).join(` ${joint} `)),
  );
}

function underOneParent(formula: string, change: (children: rowhouse.DataTable, at: number) => unknown): Job {
  return (size) => {
    const set = new DataSet();
    const parent = keyed(set, 'Parent', 1);
    const children = keyed(set, 'Children', size);
    children.columns.add('Weight', 'Double', 'Price * 0.1 + Id');
    children.columns.add('Rate', 'Decimal', 'Price * 1.0123456789');
    set.relations.add(parent.primaryKey, children.columns.get('Up'));
    parent.columns.add('Total', 'Decimal', formula);
    return () => times(size / 100, (at) => change(children, at));
  };
}

const reprice = (table: rowhouse.DataTable, at: number): void => table.rows.get(at).set('Price', 50);

/** Changes each column of a wide table in turn. */
function eachColumn(change: (column: rowhouse.DataColumn) => unknown): Job {
  return on(wide, (set) => [...set.tables.get(0).columns].forEach(change));
}

function withFormulas(count: number): rowhouse.DataSet {
  const table = rows(20);
  times(count, (at) => table.columns.add(`F${at}`, 'Int32', `Id + ${at}`));
  return table.dataSet as rowhouse.DataSet;
}

function insertUnderView(table: rowhouse.DataTable, size: number): void {
  const view = new DataView(table, '', 'Price');
  times(size, (id) => (table.rows.insertAt([id, 0, id % 97], 0), view.count));
}

/** Scatters positions over a table of some size. */
const anywhere = (at: number, size: number): number => (Math.imul(at, 0x9e3779b1) >>> 0) % size;

function editUnderView(isHeard: boolean): Job {
  return on(rows, (table, size) => {
    const view = new DataView(table, 'Price > 3', 'Price');
    if (isHeard) view.on('listChanged', () => undefined);
    times(size, (at) => (table.rows.get(anywhere(at, size)).set('Price', at % 89), view.get(0)));
  });
}

function selectEach(size: number): () => unknown {
  const table = rowhouse.DataTable.from(times(size, (at) => ({ Name: `Part ${at}` })));
  return () => times(size, (at) => table.select(`Name = 'Part ${at}'`));
}

function groupDistinct(size: number): () => unknown {
  const table = rowhouse.DataTable.from(
    times(size, (at) => ({ Name: `Part ${Math.imul(at, 48271) >>> 0}`, Size: at })),
  );
  return () => rowhouse.group(table, ['Name'], ['Sum(Size)']);
}

export const SHAPE_JOBS: [name: string, size: number, job: Job][] = [
  ['add N columns', 1600, on(Number, wide)],
  ['write and read CSV of N columns', 1600, on(wide, viaCsv)],
  ['write and read XML of N columns', 1600, on(wide, viaXml)],
  ['write and read JSON of N columns', 1600, on(wide, viaJson)],
  ['write and read xlsx of N columns', 1600, on(wide, viaXlsx)],
  ['copy and merge N columns', 1600, on(wide, (set) => set.copy().merge(set))],
  ['rename N columns', 1600, eachColumn((column) => (column.name += 'x'))],
  ['change the type of N columns', 1600, eachColumn((column) => (column.dataType = 'Int64'))],
  ['give N columns a check', 1600, eachColumn((one) => (one.rules = { check: { expression: `${one.name} >= 0` } }))],
  ['remove N columns', 1600, eachColumn((column) => column.table.columns.remove(column))],
  ['add N formulas', 1000, on(Number, withFormulas)],
  ['write and read XML of N formulas', 100, on(withFormulas, viaXml)],
  ['add N tables with a key', 1000, on(Number, manyTables)],
  ['remove N tables', 1000, on(manyTables, (set, size) => times(size, () => set.tables.removeAt(0)))],
  ['add N relations', 1000, on(manyTables, relate)],
  ['write and read N sheets', 100, on(manyTables, viaXlsx)],
  ['write and read XML of N related tables', 100, on(related, viaXml)],
  ['write and read JSON of N related tables', 100, on(related, viaJson)],
  ['copy and merge N related tables', 100, on(related, (set) => set.copy().merge(set))],
  ['anti join N rows on one key', 2000, on(rows, (table) => rowhouse.join(table, table, ['Up'], 'anti'))],
  ['insert N rows at the top, under a view', 2000, on(() => rows(0), insertUnderView)],
  ['remove N rows from the top', 2000, on(rows, (table, size) => times(size, () => table.rows.removeAt(0)))],
  [
    'insert N rows anywhere',
    20_000,
    on(
      () => rows(0),
      (table, size) => times(size, (id) => table.rows.insertAt([id], anywhere(id, id + 1))),
    ),
  ],
  [
    'remove N rows anywhere',
    20_000,
    on(rows, (table, size) => times(size, (at) => table.rows.removeAt(anywhere(at, size - at)))),
  ],
  ['load N rows one by one', 10_000, on(rows, (table, size) => times(size, (id) => table.load([[~id]])))],
  ['select N times by a column that is no key', 2000, selectEach],
  ['edit N rows under a sorted view', 10_000, editUnderView(false)],
  ['the same with a listener', 2000, editUnderView(true)],
  [
    'set N extended properties',
    10_000,
    on(
      () => rows(0),
      ({ extendedProperties }, size) => times(size, (at) => extendedProperties.set(`P${at}`, at)),
    ),
  ],
  ['filter by N tests joined by AND', 100, terms('<>', 'AND')],
  ['filter by N tests joined by OR', 300, terms('=', 'OR')],
  ['edit a hundredth of N children under a Sum', 100_000, underOneParent('Sum(Child.Price)', reprice)],
  ['the same under a Sum of products', 100_000, underOneParent('Sum(Child.Price * Child.Up)', reprice)],
  ['the same under a Sum with 10 places', 100_000, underOneParent('Sum(Child.Rate)', reprice)],
  ['the same under a Sum of Doubles', 100_000, underOneParent('Sum(Child.Weight)', reprice)],
  ['the same under a StDev', 100_000, underOneParent('StDev(Child.Price)', reprice)],
  ['add as many children', 100_000, underOneParent('Sum(Child.Price)', (table, at) => table.rows.add([~at, 0, 1]))],
  ['delete as many children', 100_000, underOneParent('Max(Child.Price)', (table, at) => table.rows.get(at).delete())],
  ['group N distinct texts', 100_000, groupDistinct],
  [
    'update N cells',
    1_000_000,
    on(rows, (table) =>
      new rowhouse.History(table.dataSet as rowhouse.DataSet).run('Update', () =>
        rowhouse.updateWhere(table, '', 'Price', 'Price + 1'),
      ),
    ),
  ],
];
