import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { DataSet, DataTable, joinBytes, readXlsx, writeXlsx } from '../..';
import { cellsOf } from '../../testing/sets';

const SHEET = 'xl/worksheets/sheet1.xml';

test.each(['<row r', '<row  r'])(
  'after %s, a line end is a line feed, and a return written as an entity stays',
  async (row) => {
    const set = new DataSet();
    set.tables.add(
      DataTable.from([
        { Note: 'first', Size: 1 },
        { Note: 'second', Size: 2 },
      ]),
    );
    const parts = unzipSync(joinBytes(writeXlsx(set)));
    const sheet = strFromU8(parts[SHEET]).replace('first', 'a&#13;b&#13;&#10;c').replace('second', 'a\r\nb\rc');
    const { dataSet } = await readXlsx(zipSync({ ...parts, [SHEET]: strToU8(sheet.replaceAll('<row r', row)) }));
    expect(cellsOf(dataSet.tables.get(0), 'Note')).toEqual(['a\rb\r\nc', 'a\nb\nc']);
  },
);
