import { expect, test } from 'vitest';
import { NO_FORM } from '../../../shared/formats/file-form';
import { DataSet, keepSummary } from '../../../shared';
import { textOf } from '../../../shared/testing/sets';
import { planSave } from './save-file';

function namesSummary(path, options = {}) {
  const set = new DataSet();
  set.tables.add('T').columns.add('A', 'Int32');
  keepSummary(set, { name: 'Sales', table: 'T', values: [{ expression: 'A', total: 'Sum' }] });
  return planSave({ set, path, previous: NO_FORM, options }).losses.some(({ what }) => what === 'the summaries Sales');
}

test.each(['a.xlsx', 'a.sqlite', 'a.parquet', 'a.csv', 'a.jsonl', 'folder/'])(
  '%s says that it has no summaries',
  (path) => {
    expect(namesSummary(path)).toBe(true);
  },
);

test('a CSV file keeps the separator that it was saved with', () => {
  const set = new DataSet();
  const { columns } = set.tables.add('T');
  columns.add('A');
  columns.add('B');
  const { form } = planSave({ set, path: 'a.csv', previous: NO_FORM, options: { separator: ';' } });
  const [output] = planSave({ set, path: 'a.csv', previous: form, isInPlace: true, options: {} }).outputs;
  expect(textOf(output.chunks({ rows: 0 }))).toBe('A;B\r\n');
});

test('nothing is said where the file or the profile keeps them, or only some rows are written', () => {
  expect(namesSummary('a.xml')).toBe(false);
  expect(namesSummary('a.json')).toBe(false);
  expect(namesSummary('a.csv', { hasProfile: true })).toBe(false);
  expect(namesSummary('a.csv', { table: 'T', rows: new Int32Array(0) })).toBe(false);
});
