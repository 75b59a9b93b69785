import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileSource } from '../file-source';
import { Job } from '../job';
import { temporaryPathIn } from './leftovers';

/** The bytes of a file that a library insists on writing by itself. */
export async function* throughScratchFile(write: (file: string) => unknown): AsyncGenerator<Uint8Array> {
  const folder = temporaryPathIn(os.tmpdir());
  fs.mkdirSync(folder, { mode: 0o700 });
  try {
    const file = path.join(folder, 'new');
    await write(file);
    yield* (fileSource(file, new Job()) as () => AsyncIterable<Uint8Array>)();
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
