import { expect, test } from 'vitest';
import { DIFFGRAM, MSDATA } from '../../syntax/names';
import { RowAttributes } from './row-attributes';

test.each([
  ['T1', '0'],
  ['T120', '119'],
  ['T01', '0'],
  ['T', '-1'],
  ['T1x', '0'],
  ['U1', '0'],
  ['T2', '0'],
  ['T9007199254740993', '9007199254740991'],
])('a row is found by its id %s, at the order %s', (name, order) => {
  const marks = new RowAttributes('T');
  const attributes = [
    { local: 'id', uri: DIFFGRAM, value: name },
    { local: 'rowOrder', uri: MSDATA, value: order },
  ];
  marks.note(0, { attributes });
  expect([...marks.byName]).toEqual([[name, 0]]);
});
