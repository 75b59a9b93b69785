import { bytesOf, joinBytes, type Source } from '../source';
import { decodeAll } from './encodings';

const CARRIAGE_RETURN = 13;
/** Bytes below this are part of no other character, in UTF-8 or in any code page. */
const FIRST_TRAIL_BYTE = 0x30;
const LINE_END = /\r\n?|\n/g;
const BEYOND_ASCII = /[\x80-\xff]/;

/** Some bytes of a file that begin and end with whole characters, and the number of the line that they begin on. */
export interface Stretch {
  readonly bytes: Uint8Array;
  readonly line: number;
}

/** A file in stretches of about a chunk each. */
export async function* stretchesOf(source: Source): AsyncGenerator<Stretch> {
  let begun: Uint8Array[] = [];
  let line = 1;
  for await (const chunk of bytesOf(source)) {
    const end = chunk.findLastIndex((byte) => byte < FIRST_TRAIL_BYTE && byte !== CARRIAGE_RETURN) + 1;
    if (end > 0) {
      const bytes = joinBytes([...begun, chunk.subarray(0, end)]);
      yield { bytes, line };
      line += decodeAll(bytes, 'iso-8859-1').match(LINE_END)?.length ?? 0;
      begun = [];
    }
    begun.push(Uint8Array.from(chunk.subarray(end)));
  }
  yield { bytes: joinBytes(begun), line };
}

/** The lines of a stretch that have bytes beyond ASCII, each with its line end. */
export function* linesBeyondAscii({ bytes, line }: Stretch): Generator<Stretch> {
  const text = decodeAll(bytes, 'iso-8859-1');
  if (!BEYOND_ASCII.test(text)) return;
  let start = 0;
  for (const [at, own] of text.split(/(?<=\n|\r(?!\n))/).entries()) {
    if (BEYOND_ASCII.test(own)) yield { bytes: bytes.subarray(start, start + own.length), line: line + at };
    start += own.length;
  }
}
