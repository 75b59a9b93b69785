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
    let done = 0;
    for await (const chunk of fs.createReadStream(file, { highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>) {
      if (fingerprintOf(file) !== fingerprint)
        throw new DataError('Another program changed it while it was being read. Try again.');
      job.step((done += chunk.length) / stats.size);
      yield chunk;
    }
  };
}
