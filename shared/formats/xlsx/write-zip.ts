import { Zip, ZipDeflate } from 'fflate';
import { FileFormatError } from '../../values/errors';
import { encodeText, type Piece } from '../text/encode';
import { DEFAULT_TEXT } from '../text/encodings';

export type ZipPart = readonly [name: string, text: Iterable<Piece>];

export function* bytesOfPart([, text]: ZipPart): Generator<Uint8Array> {
  let size = 0;
  for (const chunk of encodeText(text, DEFAULT_TEXT)) {
    size += chunk.length;
    if (size >= 2 ** 32)
      throw new FileFormatError('A sheet would be larger than the 4 GB that this format holds. Use CSV.');
    yield chunk;
  }
}

/** An archive, and the list into which it puts its bytes. */
export function newZip(): [zip: Zip, ready: Uint8Array[]] {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  return [zip, ready];
}

export function* zipped(parts: readonly ZipPart[]): Generator<Uint8Array> {
  const [zip, ready] = newZip();
  for (const part of parts) {
    const entry = new ZipDeflate(part[0], { level: 3 });
    zip.add(entry);
    for (const chunk of bytesOfPart(part)) {
      entry.push(chunk);
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(0), true);
  }
  zip.end();
  yield* ready;
}
