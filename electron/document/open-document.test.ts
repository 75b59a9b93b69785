import { expect, test } from 'vitest';
import { DataSet } from '../../shared';
import { OpenDocument } from './open-document';
import { runInDocument } from './requests/edit-requests';
import { tryOut } from './views/review';

const ROWS = 20_000;
const VIEW = {
  table: 'T',
  filter: '',
  search: '',
  columnFilters: [],
  sort: [{ column: 'Qty', descending: false }],
  shows: 'current',
};

const setCells = (column, count, texts) => ({
  name: 'setCells',
  input: { table: 'T', rows: [0, count], columns: [column], texts },
});

const TAKEN_BACK = {
  'a large paste that is refused at its end'(document) {
    const texts = Array.from({ length: ROWS }, (_, row) => [row === ROWS - 1 ? 'many' : '1']);
    expect(() => runInDocument(document, setCells('Other', ROWS, texts))).toThrow(/many/);
  },
  'a preview of a change of design': (document) =>
    document.preview(() => tryOut(document.set, { name: 'duplicateColumn', input: { table: 'T', column: 'Qty' } }, {})),
};

test.each(Object.entries(TAKEN_BACK))('%s leaves each row of a view in its place', (_name, work) => {
  const dataSet = new DataSet();
  const table = dataSet.tables.add('T');
  for (const name of ['Qty', 'Other']) table.columns.add(name, 'Int32');
  table.load(Array.from({ length: ROWS }, (_, row) => [row, 0]));
  const document = new OpenDocument({ set: dataSet, facts: { title: '', binding: null, base: null } });
  const firstRows = () => [...document.views.rowsIn({ view: VIEW, start: 0, end: 2 })];
  firstRows();
  runInDocument(document, setCells('Qty', 1, [['999999']]));
  expect(firstRows()).toEqual([0, 1]);
  work(document);
  expect(firstRows()).toEqual([0, 1]);
  runInDocument(document, { name: 'deleteRows', input: { table: 'T', rows: [1, 1] } });
  expect(firstRows()).toEqual([0, 2]);
});
