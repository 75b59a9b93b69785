import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { detectEncoding } from '../../../shared/formats/text/detect-encoding';
import { CHUNK_BYTES, fileSource } from './file-source';
import { Job } from '../job';

const ENDINGS = { valid: [0x41], stray: [0xe9, 0x41], 'cut short': [0xe2, 0x82], surrogate: [0xed, 0xa0, 0x80] };

test.each(Object.entries(ENDINGS))('a file has the encoding that its bytes have: %s', async (name, ending) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  // Each chunk ends at another place in a character.
  const text = `${'a'.repeat(CHUNK_BYTES - 1)}😀${'\n'.repeat(CHUNK_BYTES - 5)}😀${'b'.repeat(CHUNK_BYTES - 5)}😀\n`;
  const file = path.join(folder, 'a.csv');
  const bytes = Buffer.concat([Buffer.from(text), Buffer.from(ending)]);
  fs.writeFileSync(file, bytes);
  const found = await detectEncoding(fileSource(file, new Job()));
  expect(found).toEqual(await detectEncoding(bytes));
  expect(found.encoding === 'utf-8' && !found.strayLines).toBe(name === 'valid');
});
