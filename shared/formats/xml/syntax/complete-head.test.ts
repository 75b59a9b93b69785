import { expect, test } from 'vitest';
import { readXml } from '../../..';
import { cellsOf } from '../../../testing/sets';
import { completeXmlHead } from './complete-head';

test('wherever a file is cut, what is kept is whole', async () => {
  const text = '<S><R><A>1</A></R><R><A>2 &amp;</A></R><!-- </S> --><R b="&gt;>"><A>3</A></R></S>';
  for (let length = text.indexOf('<!--'); length <= text.length; length++) {
    const { dataSet } = await readXml(completeXmlHead(text.slice(0, length)));
    expect(cellsOf(dataSet.tables.get('R'), 'A')).toEqual(
      ['1', '2 &', '3'].slice(0, length > text.lastIndexOf('A>') + 1 ? 3 : 2),
    );
  }
});
