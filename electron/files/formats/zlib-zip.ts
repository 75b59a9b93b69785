import { promisify } from 'node:util';
import zlib from 'node:zlib';
import type { ZipInputFile } from 'fflate';
import { bytesOfPart, newZip, type ZipPart } from '../../../shared/formats/xlsx/write-zip';

// The library deflates in JavaScript, so that it runs in a browser. Node's zlib is several times quicker, and works on another thread.

const DEFLATED = 8;
const CHUNK_BYTES = 1 << 18;
const deflate = promisify(zlib.deflateRaw);

/** A zip archive of the parts. Each chunk is deflated by itself while the next is made. */
export async function* zippedWithZlib(parts: readonly ZipPart[]): AsyncGenerator<Uint8Array> {
  const [zip, ready] = newZip();
  for (const part of parts) {
    const entry: ZipInputFile = { filename: part[0], compression: DEFLATED, size: 0, crc: 0 };
    zip.add(entry);
    let packing: Promise<Uint8Array> | undefined;
    const put = async (isLast: boolean): Promise<void> => {
      if (packing) entry.ondata?.(null, (await packing) as Uint8Array<ArrayBuffer>, isLast);
    };
    for (const chunk of bytesOfPart(part)) {
      const next = deflate(chunk, { level: 2, chunkSize: CHUNK_BYTES, finishFlush: zlib.constants.Z_SYNC_FLUSH });
      entry.size = entry.size + chunk.length;
      entry.crc = zlib.crc32(chunk, entry.crc);
      await put(false);
      packing = next;
      yield* ready.splice(0);
    }
    await put(false);
    packing = deflate(new Uint8Array(0));
    await put(true);
  }
  zip.end();
  yield* ready;
}
