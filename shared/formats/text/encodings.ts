import iconv from 'iconv-lite';
import { FileFormatError } from '../../values/errors';
import { latin1Text } from '../../values/types/bytes';
import { quoted } from '../../values/wording';
import { joinBytes } from '../source';

/** How a file's text is stored. */
export interface TextForm {
  /** A lower-case WHATWG name such as `utf-8` or `windows-1252`, or `iso-8859-1` or `utf-32le`. */
  readonly encoding: string;
  readonly byteOrderMark: boolean;
  /** In UTF-8, the first lines that have bytes of another encoding. */
  readonly strayLines?: readonly number[];
}

export const PLAIN_UTF8: TextForm = { encoding: 'utf-8', byteOrderMark: false };

export interface Decoder {
  /** Throws a TypeError for bytes that the encoding does not allow. Without a chunk, it ends the text. */
  decode(chunk?: Uint8Array): string;
}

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

/** Where browsers mean a wider code page by a name than iconv-lite does. */
const ICONV_NAMES: Record<string, string | undefined> = { gbk: 'gb18030', 'euc-kr': 'cp949' };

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
  sample.forEach((byte, at) => (zeros[at % 4] += byte === 0 ? 1 : 0));
  const even = zeros[0] + zeros[2];
  const odd = zeros[1] + zeros[3];
  const most = (count: number, share: number): boolean => count > 0 && count >= sample.length * share;
  if (most(even + odd, 0.7) && Math.min(zeros[0], zeros[3]) === 0) {
    return { encoding: zeros[0] === 0 ? 'utf-32le' : 'utf-32be', byteOrderMark: false };
  }
  if (most(odd, 0.1) && odd > even * 4) return { encoding: 'utf-16le', byteOrderMark: false };
  return most(even, 0.1) && even > odd * 4 ? { encoding: 'utf-16be', byteOrderMark: false } : null;
}

/** @param lenient Puts U+FFFD in place of bad bytes instead of throwing. */
export function decoderFor(encoding: string, lenient = false): Decoder {
  if (encoding === 'iso-8859-1') return { decode: (chunk) => (chunk ? latin1Text(chunk) : '') };
  if (encoding.startsWith('utf-32')) return utf32Decoder(encoding === 'utf-32le', lenient);
  const own = ICONV_NAMES[encoding] ?? encoding;
  if (!encoding.startsWith('utf-') && iconv.encodingExists(own)) return codePageDecoder(own, lenient);
  const decoder = new TextDecoder(encoding, { fatal: !lenient, ignoreBOM: true });
  if (encoding === 'utf-8') return utf8Decoder((bytes) => decoder.decode(bytes));
  return { decode: (chunk) => (chunk ? decoder.decode(chunk, { stream: true }) : decoder.decode()) };
}

/** Node's own tables differ from Electron's, so neither is used. */
function codePageDecoder(name: string, lenient: boolean): Decoder {
  const decoder = iconv.getDecoder(name as iconv.Encoding);
  return {
    decode(chunk) {
      const text = (chunk ? decoder.write(chunk as Parameters<typeof decoder.write>[0]) : decoder.end()) ?? '';
      // Windows reads the bytes that it has left free among 80 to 9F as control characters.
      const filled =
        name.startsWith('windows-') && chunk
          ? text.replace(/\ufffd/g, (hole, at: number) => (chunk[at] < 0xa0 ? String.fromCharCode(chunk[at]) : hole))
          : text;
      if (!lenient && filled.includes('\ufffd')) throw new TypeError(`Not ${name}`);
      return filled;
    },
  };
}

/** Reads each byte that is no part of a UTF-8 character as Windows-1252. */
export function forgivingUtf8Decoder(): Decoder {
  const strict = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  const windows = decoderFor('windows-1252');
  const orElse = (bytes: Uint8Array, otherwise: () => string): string => {
    try {
      return strict.decode(bytes);
    } catch {
      return otherwise();
    }
  };
  const mended = (bytes: Uint8Array): string =>
    latin1Text(bytes).replace(
      /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g,
      (run, at: number) => {
        const own = bytes.subarray(at, at + run.length);
        return orElse(own, () => windows.decode(own));
      },
    );
  return utf8Decoder((bytes) => orElse(bytes, () => mended(bytes)));
}

function utf32Decoder(littleEndian: boolean, lenient: boolean): Decoder {
  let rest: number[] = [];
  return {
    decode(chunk) {
      const bytes = Uint8Array.from([...rest, ...(chunk ?? [])]);
      const view = new DataView(bytes.buffer);
      const end = bytes.length - (bytes.length % 4);
      let text = '';
      for (let at = 0; at < end; at += 4) {
        const code = view.getUint32(at, littleEndian);
        if (code > 0x10ffff && !lenient) throw new TypeError('Not UTF-32');
        text += String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
      }
      rest = [...bytes.subarray(end)];
      if (!chunk && rest.length > 0 && !lenient) throw new TypeError('Not UTF-32');
      return text;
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
