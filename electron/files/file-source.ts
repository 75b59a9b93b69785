import fs from 'node:fs';
import type { Source } from '../../shared/formats/source';
import { DataError } from '../../shared/values/errors';
import { fingerprintOf } from './fingerprint';
import type { Job } from './job';

const CHUNK_BYTES = 1 << 20;
const STANDARD_INPUT = '-';

let piped: Uint8Array | undefined;

/** Streams a file for a reader. Readers go through it more than once, so it must not change in between. */
export function fileSource(file: string, job: Job): Source {
  if (file === STANDARD_INPUT) return (piped ??= fs.readFileSync(0));
  const stats = fs.statSync(file);
  // A pipe can be read only once.
  if (!stats.isFile() && !stats.isDirectory()) return fs.readFileSync(file);
  const fingerprint = fingerprintOf(file);
  return async function* read(): AsyncGenerator<Uint8Array> {
    // A stream would close it some time later, and until then Windows lets nothing replace the file.
    const handle = await fs.promises.open(file);
    try {
      for (let done = 0; ;) {
        const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(CHUNK_BYTES));
        if (bytesRead === 0) return;
        if (fingerprintOf(file) !== fingerprint)
          throw new DataError('Another program changed it while it was being read. Try again.');
        job.step((done += bytesRead) / stats.size);
        yield buffer.subarray(0, bytesRead);
      }
    } finally {
      await handle.close();
    }
  };
}
