import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratch } from '../../../electron/document/testing/session';
import { fileSource } from '../../../electron/files/reading/file-source';
import { Job } from '../../../electron/files/job';
import { readCsv, readXlsx } from '../../../shared';
import { FIXTURES } from '../../testing/reference';

const LINES = 200_000;
const PADDING = 'x'.repeat(120);

function csvOf(textAt) {
  return `Id,Text\n${Array.from({ length: LINES }, (_, at) => `${at},${textAt(at)}\n`).join('')}`;
}

/** Reads a file where a document may take so many megabytes. `reached` is the share of the file that was gone through. */
async function read(content, megabytes) {
  const file = scratch().write('large.csv', content);
  const memory = vi.spyOn(process, 'constrainedMemory').mockReturnValue((megabytes * 1e6) / 0.75);
  onTestFinished(() => memory.mockRestore());
  let reached = 0;
  const job = new Job((share) => (reached = Math.max(reached, share)));
  try {
    const { dataSet } = await readCsv(fileSource(file, job));
    return { rows: dataSet.tables.get(0).rows.count, reached };
  } catch (error) {
    return { refusal: error.message, reached };
  }
}

test.each([
  ['different texts', (at) => `${at}${PADDING}`],
  ['texts of several lines', (at) => `"${at}${PADDING}\nand, more"`],
])('a CSV file with too many %s is refused before it is read', async (_, textAt) => {
  const { refusal, reached } = await read(csvOf(textAt), 25);
  expect(refusal).toContain('needs more memory than');
  expect(reached).toBeLessThan(0.1);
});

test('a CSV file with too many rows is refused before it is read', async () => {
  const { refusal, reached } = await read(`a,b\n${'100,2\n'.repeat(18_000_000)}`, 10_000);
  expect(refusal).toContain('at most 16,000,000 rows');
  expect(reached).toBeLessThan(0.1);
});

test.each([
  ['are few', (at) => `${at % 1000}${PADDING}`],
  ['come in runs', (at) => `${at >> 1}${PADDING}`],
  ['come again in its second half', (at) => `${at % (LINES / 2)}${PADDING}`],
  ['differ only at its start', (at) => `${Math.min(at, LINES / 4)}${PADDING}`],
])('a CSV file as large is read if its texts %s', async (_, textAt) => {
  expect(await read(csvOf(textAt), 25)).toMatchObject({ rows: LINES });
});

test('a workbook that repeats one cell a billion times is refused, with the place', async () => {
  const bytes = fs.readFileSync(path.join(FIXTURES, 'reading/filled.ods'));
  await expect(readXlsx(bytes)).rejects.toThrow("Row 3 of the sheet 'T' repeats");
});

test('a workbook whose large sheet packs into next to nothing is refused', async () => {
  const bytes = fs.readFileSync(path.join(FIXTURES, 'reading/packed.xlsx'));
  await expect(readXlsx(bytes)).rejects.toThrow('unpacks to over 200 times its size');
});
