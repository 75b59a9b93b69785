import { expect, test } from 'vitest';
import { NO_FORM } from '../../shared/formats/file-form';
import { textOf } from '../../shared/testing/sets';
import { formatByExtension } from './format-list';
import { Job } from './job';
import { planSave } from './saving/save-file';
import { restoredForm } from './stored-form';

const FILES = {
  'a.csv': 'Stock\n\nItem;Note;Count\nTea ;"x";3000000000\n\nJam;y;2\nTotal;;3000000002\n',
  'a.xml':
    '<Set>\n  <Row>\n    <Item>Tea</Item>\n    <Note>x</Note>\n    <!-- weighed -->\n    <Count>1</Count>\n  </Row>\n</Set>',
  'a.json': '[{"Item": "Tea", "Note": null, "Count": 1}, {"Count": "two", "Item": "Jam"}]',
};

const read = (path) => formatByExtension(path).read({ path, source: FILES[path], options: {}, job: new Job() });
const throughJson = (form, set) => JSON.parse(JSON.stringify(form.stored(set)));

function saved(set, path, previous) {
  const plan = planSave({ set, path, previous, isInPlace: true, options: {} });
  return textOf(plan.outputs[0].chunks({ rows: 0 }));
}

test.each(Object.keys(FILES))('the restored form of %s saves the file as it was', async (path) => {
  const { dataSet, form } = await read(path);
  const copy = dataSet.copy();
  expect(saved(copy, path, restoredForm(throughJson(form, dataSet), copy))).toBe(FILES[path]);
});

test.each(Object.keys(FILES))('the form of %s can be stored after a column has been removed', async (path) => {
  const { dataSet, form } = await read(path);
  dataSet.tables.get(0).columns.remove('Note');
  const copy = dataSet.copy();
  expect(saved(copy, path, restoredForm(throughJson(form, dataSet), copy))).toBe(saved(dataSet, path, form));
});

test('a restored CSV form adds its total up again', async () => {
  const { dataSet, form } = await read('a.csv');
  const restored = restoredForm(throughJson(form, dataSet), dataSet);
  dataSet.tables.get(0).rows.get(1).set('Count', 5);
  expect(saved(dataSet, 'a.csv', restored)).toContain('Total;;3000000005');
});

test('the separator that was chosen in a save is stored', async () => {
  const { dataSet } = await read('a.xml');
  const { form } = planSave({ set: dataSet, path: 'a.csv', previous: NO_FORM, options: { separator: ';' } });
  expect(saved(dataSet, 'a.csv', restoredForm(throughJson(form, dataSet), dataSet))).toContain('Tea;x;1');
});
