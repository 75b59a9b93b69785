import { FileFormatError } from '../../values/errors';
import { quoted } from '../../values/wording';
import { decodeAll, encodeLossily, isUnicode, REPLACEMENT, type TextForm } from './encodings';
import { requireWellFormed } from './utf8-buffer';

const CHUNK_CHARACTERS = 1 << 16;

/** Text, or bytes that are in the file's encoding already. */
export type Piece = string | Uint8Array;

/** Gathers pieces into chunks of bytes. A character that the encoding lacks is an error, never a `?`. */
export function* encodeText(pieces: Iterable<Piece>, { encoding, byteOrderMark }: TextForm): Generator<Uint8Array> {
  let text = byteOrderMark ? '\ufeff' : '';
  for (const piece of pieces) {
    const isText = typeof piece === 'string';
    if (isText) text += piece;
    if (isText && text.length < CHUNK_CHARACTERS) continue;
    if (text) yield encode(text, encoding);
    if (!isText) yield piece;
    text = '';
  }
  if (text) yield encode(text, encoding);
}

/** The bytes of a text in a code page, or undefined unless they are read back as the same text. */
export function exactBytes(text: string, codePage: string): Uint8Array | undefined {
  const bytes = encodeLossily(text, codePage);
  // iconv-lite writes U+FFFD as a byte that the code page leaves free.
  return decodeAll(bytes, codePage) === text && !text.includes(REPLACEMENT) ? bytes : undefined;
}

function encode(text: string, encoding: string): Uint8Array {
  if (encoding === 'utf-8') return new TextEncoder().encode(requireWellFormed(text));
  if (isUnicode(encoding)) return encodeLossily(requireWellFormed(text), encoding);
  const bytes = exactBytes(text, encoding);
  if (bytes) return bytes;
  const lacking = [...new Set(text)].find((character) => !exactBytes(character, encoding)) ?? text;
  throw new FileFormatError(
    `The encoding ${encoding} has no ${quoted(lacking)}. Save the file as UTF-8 (on the command line, --out-encoding utf-8).`,
  );
}
