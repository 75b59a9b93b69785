import { expect, test } from 'vitest';
import { DataSet } from '../../../model/data-set';
import { textOf } from '../../../testing/sets';
import { readJson, writeJson } from '../json';

test.each([
  ['In schema: Unrecognized key: "remarks".', { remarks: 'checked' }],
  ['In schema.name: Invalid input', { name: null }],
])('a fault in the schema is named with its place: %s', async (message, change) => {
  const file = JSON.parse(textOf(writeJson(new DataSet())));
  Object.assign(file.schema, change);
  await expect(readJson(JSON.stringify(file))).rejects.toThrow(message);
});
