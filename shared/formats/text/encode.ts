import { FileFormatError } from '../../values/errors';
import { quoted } from '../../values/wording';
import { decoderFor, type TextForm } from './encodings';
import { requireWellFormed } from './utf8-buffer';

const CHUNK_CHARACTERS = 1 << 16;
export const DOUBLE_BYTE = ['shift_jis', 'gbk', 'gb18030', 'big5', 'euc-kr', 'euc-jp'];
const LONE_SURROGATE = /\p{Surrogate}/u;

const codeTables = new Map<string, Map<string, number>>();

/** Text, or bytes that are in the file's encoding already. */
export type Piece = string | Uint8Array;

/** Gathers pieces into chunks of bytes. A character that the encoding lacks is an error, never a `?`. */
export function* encodeText(pieces: Iterable<Piece>, { encoding, byteOrderMark }: TextForm): Generator<Uint8Array> {
  let text = byteOrderMark ? '\ufeff' : '';
  for (const piece of pieces) {
    const isText = typeof piece === 'string';
    if (isText && (text += piece).length < CHUNK_CHARACTERS) continue;
    if (text) yield encode(text, encoding);
    if (!isText) yield piece;
    text = '';
  }
  if (text) yield encode(text, encoding);
}

export function isUnicode(encoding: string): boolean {
  return encoding.startsWith('utf-');
}

export function canEncode(character: string, encoding: string): boolean {
  return isUnicode(encoding) ? !LONE_SURROGATE.test(character) : codeTable(encoding).has(character);
}

export function encode(text: string, encoding: string): Uint8Array {
  if (!isUnicode(encoding)) return encodeCodePage(text, encoding);
  requireWellFormed(text);
  if (encoding === 'utf-8') return new TextEncoder().encode(text);
  const littleEndian = encoding.endsWith('le');
  const codes = encoding.startsWith('utf-32')
    ? Array.from(text, (character) => character.codePointAt(0) as number)
    : null;
  const view = new DataView(new ArrayBuffer(codes ? codes.length * 4 : text.length * 2));
  if (codes) codes.forEach((code, at) => view.setUint32(at * 4, code, littleEndian));
  else for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), littleEndian);
  return new Uint8Array(view.buffer);
}

export function encodeCodePage(text: string, encoding: string, table = codeTable(encoding)): Uint8Array {
  const bytes = new Uint8Array(text.length * 2);
  let length = 0;
  for (const character of text) {
    const code = table.get(character);
    if (code === undefined)
      throw new FileFormatError(
        `The encoding ${encoding} has no ${quoted(character)}. Save the file as UTF-8 (on the command line, --out-encoding utf-8).`,
      );
    if (code > 0xff) bytes[length++] = code >> 8;
    bytes[length++] = code & 0xff;
  }
  return bytes.subarray(0, length);
}

/** Found by decoding every byte and pair, so that writing is the exact reverse of reading. */
export function codeTable(encoding: string): Map<string, number> {
  const known = codeTables.get(encoding);
  if (known) return known;
  const table = new Map<string, number>();
  const decoder = decoderFor(encoding, true);
  const enter = (...bytes: number[]): void => {
    const text = decoder.decode(Uint8Array.from(bytes)) + decoder.decode();
    const isOneCharacter = [...text].length === 1 && text !== '\ufffd';
    if (isOneCharacter && !table.has(text)) table.set(text, bytes.length === 1 ? bytes[0] : (bytes[0] << 8) | bytes[1]);
  };
  for (let byte = 0; byte < 256; byte++) enter(byte);
  for (let lead = 0x81; lead < 0xff && DOUBLE_BYTE.includes(encoding); lead++) {
    for (let trail = 0x40; trail < 0xff; trail++) enter(lead, trail);
  }
  codeTables.set(encoding, table);
  return table;
}
