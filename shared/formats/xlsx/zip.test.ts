import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { DataSet, joinBytes, readXlsx, writeXlsx } from '../..';
import { zipEntries } from './zip';

const ROWS = 20_000;
const SHEET = 'xl/worksheets/sheet1.xml';

function workbook() {
  const set = new DataSet();
  const table = set.tables.add('T');
  table.columns.add('N', 'Int32');
  table.load(Array.from({ length: ROWS }, (_, at) => [at * 7919]));
  return joinBytes(writeXlsx(set));
}

const WORKBOOK = workbook();
const PIECES = Array.from({ length: WORKBOOK.length / 1000 + 1 }, (_, at) =>
  WORKBOOK.slice(at * 1000, at * 1000 + 1000),
);
const rowsIn = async (source) => (await readXlsx(source)).dataSet.tables.get(0).rows.count;

test('a workbook is read from a stream that has no size', async () => {
  expect(await rowsIn(() => PIECES)).toBe(ROWS);
});

test('a Zip64 archive is read', async () => {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { zip64: true, useWebWorkers: false });
  for (const [name, bytes] of Object.entries(unzipSync(WORKBOOK))) await writer.add(name, new Uint8ArrayReader(bytes));
  expect(await rowsIn(await writer.close())).toBe(ROWS);
});

test('an entry that holds more than it claims is refused', async () => {
  const bytes = Buffer.from(WORKBOOK);
  const uncompressedSize = bytes.lastIndexOf(SHEET) - 22;
  bytes.writeUInt32LE(1000, uncompressedSize);
  await expect(rowsIn(bytes)).rejects.toThrow('damaged');
});

test('a reader that stops early leaves no stream of the source open', async () => {
  let open = 0;
  async function* source() {
    open++;
    try {
      yield* PIECES;
    } finally {
      open--;
    }
  }
  const content = (await zipEntries(source)).get(SHEET).content()[Symbol.asyncIterator]();
  await content.next();
  await content.return();
  expect(open).toBe(0);
});

test("the source's own error is not taken for damage", async () => {
  let isBroken = false;
  async function* source() {
    if (isBroken) throw new Error('The disk is gone.');
    yield WORKBOOK;
  }
  const entry = (await zipEntries(source)).get(SHEET);
  isBroken = true;
  await expect(entry.content()[Symbol.asyncIterator]().next()).rejects.toThrow('The disk is gone.');
});
