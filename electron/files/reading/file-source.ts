import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { Duplex } from 'node:stream';
import zlib from 'node:zlib';
import type { Source, SourceExtras } from '../../../shared/formats/source';
import { utf8Decoder } from '../../../shared/formats/text/encodings';
import { DataError } from '../../../shared/values/errors';
import { fingerprintOf } from '../fingerprint';
import type { Job } from '../job';
import { refusalOf } from '../memory';

/** Electron uses the memory of a buffer this small again. For one of a megabyte it asks the system each time. */
export const CHUNK_BYTES = 1 << 18;
const STANDARD_INPUT = '-';

/** A file is read for its preview, and then for its rows. */
let last: { key: string; known: SourceExtras['known'] } | undefined;
let piped: Uint8Array | undefined;

/** Streams a file for a reader. Readers go through it more than once, so it must not change in between. */
export function fileSource(file: string, job: Job): Source {
  if (file === STANDARD_INPUT) return (piped ??= fs.readFileSync(0));
  const stats = fs.statSync(file);
  // A pipe can be read only once.
  if (!stats.isFile() && !stats.isDirectory()) return fs.readFileSync(file);
  const fingerprint = fingerprintOf(file);
  async function* read(step: (fraction: number) => void, room = newChunk): AsyncGenerator<Uint8Array> {
    // A stream would close it some time later, and until then Windows lets nothing replace the file.
    const handle = await fs.promises.open(file);
    const readChunk = (): Promise<{ buffer: Buffer; bytesRead: number }> => handle.read(room());
    let next = readChunk();
    try {
      for (let done = 0; ;) {
        const { buffer, bytesRead } = await next;
        if (bytesRead === 0) return;
        if (fingerprintOf(file) !== fingerprint)
          throw new DataError('Another program changed it while it was being read. Try again.');
        done += bytesRead;
        step(done / stats.size);
        // The disk works while the reader does.
        (next = readChunk()).catch(() => undefined);
        yield buffer.subarray(0, bytesRead);
      }
    } finally {
      await handle.close();
    }
  }
  async function bytesAt(start: number, length: number): Promise<Uint8Array> {
    job.step(0);
    const handle = await fs.promises.open(file);
    try {
      const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, start);
      return buffer.subarray(0, bytesRead);
    } finally {
      await handle.close();
    }
  }
  const key = `${fingerprint} ${file}`;
  if (last?.key !== key) last = { key, known: new Map() };
  const noProgress = (): void => job.step(0);
  const extras: SourceExtras = {
    unreported: () => read(noProgress),
    isUtf8: () => areUtf8(read(noProgress, twoChunksInTurn())),
    Inflater: ZlibInflater,
    size: stats.size,
    access: { size: stats.size, bytesAt, refusalOf },
    known: last.known,
  };
  return Object.assign(() => read((fraction) => job.step(fraction)), extras);
}

/** Node's own DecompressionStream gives chunks of 16 KB, which takes twice as long. */
class ZlibInflater {
  readonly readable: ReadableStream;
  readonly writable: WritableStream;

  constructor(format: string) {
    const options = { chunkSize: 1 << 20 };
    const stream = format === 'gzip' ? zlib.createGunzip(options) : zlib.createInflateRaw(options);
    const { readable, writable } = Duplex.toWeb(stream);
    this.readable = readable as ReadableStream;
    this.writable = writable;
  }
}

function newChunk(): Buffer {
  return Buffer.allocUnsafe(CHUNK_BYTES);
}

/** For a reader that keeps nothing: one is filled while it looks at the other. */
function twoChunksInTurn(): () => Buffer {
  const chunks = [newChunk(), newChunk()];
  return () => chunks.reverse()[0];
}

async function areUtf8(chunks: AsyncIterable<Uint8Array>): Promise<boolean> {
  let isValid = true;
  const checker = utf8Decoder((bytes) => {
    isValid &&= isUtf8(bytes);
    return '';
  });
  for await (const chunk of chunks) {
    checker.decode(chunk);
    if (!isValid) return false;
  }
  checker.decode();
  return isValid;
}
