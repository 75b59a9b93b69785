import iconv from 'iconv-lite';
import { FileFormatError } from '../../values/errors';
import { quoted } from '../../values/wording';
import { joinBytes } from '../source';

/** How a file's text is stored. */
export interface TextForm {
  /** A lower-case WHATWG name such as `utf-8` or `windows-1252`, or `iso-8859-1` or `utf-32le`. */
  readonly encoding: string;
  readonly byteOrderMark: boolean;
  /** The first lines that have bytes which the encoding does not allow. Those are read as U+FFFD. */
  readonly strayLines?: readonly number[];
  /** Shift JIS, Big5 and their like have two codes for some characters. These lines use the one that is never written. */
  readonly twinLines?: readonly number[];
}

export const DEFAULT_TEXT: TextForm = { encoding: 'utf-8', byteOrderMark: false };

/** What a decoder puts in place of bytes that it cannot read. */
export const REPLACEMENT = '\ufffd';

export interface Decoder {
  /** Throws a TypeError for bytes that the encoding does not allow. Without a chunk, it ends the text. */
  decode(chunk?: Uint8Array): string;
}

const LINE_FEED = 10;

const MARKS: readonly [encoding: string, bytes: number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** Browsers read these names as Windows-1252, but .NET means the real ISO 8859-1 by them. */
const TRUE_LATIN1 = /^(iso[-_]?8859-1|latin-?1)$/;
const ALIASES: Record<string, string | undefined> = {
  cp932: 'shift_jis',
  cp936: 'gbk',
  cp949: 'euc-kr',
  cp950: 'big5',
  ansi: 'windows-1252',
};

/** Where iconv-lite has another name than browsers have. */
const ICONV_NAMES: Record<string, string | undefined> = {
  'iso-8859-8-i': 'iso-8859-8',
  'x-mac-cyrillic': 'maccyrillic',
};

export function isUnicode(encoding: string): boolean {
  return encoding.startsWith('utf-');
}

export function encodingNamed(label: string): string {
  const name = label.trim().toLowerCase();
  if (TRUE_LATIN1.test(name)) return 'iso-8859-1';
  if (/^utf-32(le|be)?$/.test(name)) return name.endsWith('be') ? 'utf-32be' : 'utf-32le';
  try {
    return new TextDecoder(Object.hasOwn(ALIASES, name) ? ALIASES[name] : name).encoding;
  } catch {
    throw new FileFormatError(
      `The encoding ${quoted(label)} is not known. Known ones include utf-8, utf-16 and windows-1252.`,
    );
  }
}

/** The Unicode encoding that a byte-order mark shows, or the zero bytes among ASCII characters. */
export function unicodeFormOf(head: Uint8Array): TextForm | null {
  const marked = MARKS.find(([, bytes]) => bytes.every((byte, at) => head[at] === byte));
  if (marked) return { encoding: marked[0], byteOrderMark: true };
  const sample = head.subarray(0, 4096);
  const zeros = [0, 0, 0, 0];
  for (const [at, byte] of sample.entries()) if (byte === 0) zeros[at % 4]++;
  const even = zeros[0] + zeros[2];
  const odd = zeros[1] + zeros[3];
  const most = (count: number, share: number): boolean => count > 0 && count >= sample.length * share;
  if (most(even + odd, 0.7) && Math.min(zeros[0], zeros[3]) === 0) {
    return { encoding: zeros[0] === 0 ? 'utf-32le' : 'utf-32be', byteOrderMark: false };
  }
  // Other scripts than Latin have few zero bytes, but each line still ends with one. A stray NUL ends only one line.
  const lineFeeds = [...sample.keys()].filter((at) => sample[at] === LINE_FEED);
  const hasLineEnds = (low: number): boolean =>
    lineFeeds.filter((at) => at % 2 === low && sample[at ^ 1] === 0).length > Math.max(1, lineFeeds.length / 2);
  if ((most(odd, 0.1) || hasLineEnds(0)) && odd > even * 4) return { encoding: 'utf-16le', byteOrderMark: false };
  return (most(even, 0.1) || hasLineEnds(1)) && even > odd * 4 ? { encoding: 'utf-16be', byteOrderMark: false } : null;
}

/** @param lenient Puts U+FFFD in place of bad bytes instead of throwing. */
export function decoderFor(encoding: string, lenient = false): Decoder {
  // Browsers read GBK as the wider GB 18030.
  const name = encoding === 'gbk' ? 'gb18030' : (ICONV_NAMES[encoding] ?? encoding);
  if (!/^utf-(8|16)/.test(encoding) && iconv.encodingExists(name)) return iconvDecoder(name, lenient);
  const decoder = new TextDecoder(encoding, { fatal: !lenient, ignoreBOM: true });
  if (encoding === 'utf-8') return utf8Decoder((bytes) => decoder.decode(bytes));
  return { decode: (chunk) => (chunk ? decoder.decode(chunk, { stream: true }) : decoder.decode()) };
}

/** Bytes that the encoding does not allow become U+FFFD. */
export function decodeAll(bytes: Uint8Array, encoding: string): string {
  const decoder = decoderFor(encoding, true);
  return decoder.decode(bytes) + decoder.decode();
}

/** A character that the encoding lacks becomes `?`. Of an encoding that only browsers know, ASCII alone is written. */
export function encodeLossily(text: string, encoding: string): Uint8Array {
  const name = ICONV_NAMES[encoding] ?? encoding;
  const bytes = iconv.encode(text, iconv.encodingExists(name) ? name : 'ascii');
  if (encoding.startsWith('windows-'))
    for (const { index } of text.matchAll(/[\x80-\x9f]/g)) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** The code pages of Node's TextDecoder differ from Electron's, so neither is used. */
function iconvDecoder(name: string, lenient: boolean): Decoder {
  const decoder = iconv.getDecoder(name as iconv.Encoding, { stripBOM: false });
  return {
    decode(chunk) {
      const text = (chunk ? decoder.write(chunk as Parameters<typeof decoder.write>[0]) : decoder.end()) ?? '';
      if (!text.includes(REPLACEMENT)) return text;
      // Windows and .NET read the bytes that a code page leaves free among 80 to 9F as control characters.
      const filled =
        name.startsWith('windows-') && chunk
          ? text.replace(/\ufffd/g, (hole, at: number) => (chunk[at] < 0xa0 ? String.fromCharCode(chunk[at]) : hole))
          : text;
      if (!lenient && filled.includes(REPLACEMENT)) throw new TypeError(`Not ${name}`);
      return filled;
    },
  };
}

/** Holds back a character that a chunk cuts in two, since decoding whole texts is several times quicker than streaming. */
export function utf8Decoder(decodeWhole: (bytes: Uint8Array) => string): Decoder {
  let rest: Uint8Array = new Uint8Array(0);
  return {
    decode(chunk) {
      const bytes = !chunk ? rest : rest.length > 0 ? joinBytes([rest, chunk]) : chunk;
      let end = bytes.length;
      for (let back = 1; chunk && back <= 3 && bytes[bytes.length - back] >= 0x80; back++) {
        if (bytes[bytes.length - back] < 0xc0) continue;
        end -= back;
        break;
      }
      rest = Uint8Array.from(bytes.subarray(end));
      return decodeWhole(bytes.subarray(0, end));
    },
  };
}
