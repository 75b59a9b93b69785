import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { DataError, getXml, joinBytes, readJson, readXlsx, readXml, writeCsv, writeJson, writeXlsx } from '..';
import { storeColouring } from '../model/settings/column-display';
import { edgeTable, edgeTypes, runs } from '../testing/edge-values';
import { textOf } from '../testing/sets';
import { plainRows } from './json/write-plain';

// Each shortcut for everyday values, against the long way.

const tables = fc
  .tuple(fc.array(edgeTypes, { minLength: 1, maxLength: 4 }), fc.nat())
  .map(([types, seed]) => edgeTable(types, 600, seed));
const whole = ({ dataSet, warnings }) => [textOf(writeJson(dataSet)), warnings];

function refusedOr(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof DataError) return undefined;
    throw error;
  }
}

test('JSON Lines', async () => {
  const property = fc.asyncProperty(tables, async (table) => {
    const text = textOf(writeJson(table.dataSet, { layout: 'lines' }));
    expect(text).toBe(`${[...plainRows(table, { progress: { rows: 0 } })].join('\n')}\n`);
    expect(textOf(writeJson((await readJson(text)).dataSet, { layout: 'lines' }))).toBe(text);
  });
  await fc.assert(property, runs(60));
});

test('CSV', () => {
  const property = fc.property(tables, fc.constantFrom(',', ';', '\t'), (table, separator) => {
    const long = joinBytes(writeCsv(table, { separator, encoding: 'utf-16le' }));
    expect(textOf(writeCsv(table, { separator }))).toBe(new TextDecoder('utf-16le').decode(long));
  });
  fc.assert(property, runs(80));
});

test('a DiffGram', async () => {
  const property = fc.asyncProperty(tables, async (table) => {
    table.rows.get(3).delete();
    table.rows.get(550).setModified();
    const text = getXml(table.dataSet, 'diffgram');
    const spaced = text.replaceAll(' msdata:rowOrder', '  msdata:rowOrder');
    const quick = await readXml(text);
    const long = await readXml(spaced);
    expect(whole(quick)).toEqual(whole(long));
    expect(getXml(quick.dataSet, 'diffgram')).toBe(text);
  });
  await fc.assert(property, runs(30));
});

test('a workbook', async () => {
  const SHEET = 'xl/worksheets/sheet1.xml';
  let compared = 0;
  const property = fc.asyncProperty(tables, async (table) => {
    const bytes = refusedOr(() => joinBytes(writeXlsx(table.dataSet)));
    if (!bytes) return;
    const parts = unzipSync(bytes);
    const column = table.columns.get(0);
    const colouring = { rules: [{ when: '1 = 2', colour: 'red' }], shading: 'none' };
    storeColouring(column, colouring);
    const sheet = strFromU8(parts[SHEET]);
    expect(strFromU8(unzipSync(joinBytes(writeXlsx(table.dataSet)))[SHEET])).toBe(sheet);
    const spaced = zipSync({ ...parts, [SHEET]: strToU8(sheet.replaceAll('<row r', '<row  r')) });
    const [quick, long] = await Promise.all([bytes, spaced].map((one) => readXlsx(one).then(whole, String)));
    expect(quick).toEqual(long);
    compared++;
  });
  await fc.assert(property, runs(50));
  expect(compared).toBeGreaterThan(30);
});
