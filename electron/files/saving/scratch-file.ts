import fs from 'node:fs';
import path from 'node:path';
import { makeScratchFolder } from '../../system/temporary-files';
import { fileSource } from '../reading/file-source';
import { Job } from '../job';

/** The bytes of a file that a library insists on writing by itself. */
export async function* throughScratchFile(write: (file: string) => unknown): AsyncGenerator<Uint8Array> {
  const folder = makeScratchFolder();
  try {
    const file = path.join(folder, 'new');
    await write(file);
    yield* (fileSource(file, new Job()) as () => AsyncIterable<Uint8Array>)();
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
