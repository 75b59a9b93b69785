import { quoted } from '../../values/wording';
import { bytesOf, extrasOf, headOf, joinBytes, knownOf, type Source } from '../source';
import { alteredLines } from './altered-text';
import { linesBeyondAscii, type Stretch, stretchesOf } from './byte-lines';
import { CODE_PAGES } from './code-pages';
import { decodeAll, decoderFor, DEFAULT_TEXT, type TextForm, unicodeFormOf } from './encodings';

export interface DetectedText extends TextForm {
  /** A code page is only ever a guess, since nothing in the file names it. */
  readonly guessed: boolean;
  /** The first word beyond ASCII, as the guess reads it. */
  readonly example?: { readonly word: string; readonly line: number };
}

const SAMPLE_BYTES = 1 << 16;
const COMMONEST = 'windows-1252';
/**
 * The detector's confidence is near 0.01 when it has little to go by, as with a few £ signs or names from several
 * countries. With this much added, the commonest code page wins in such cases.
 */
const COMMONEST_BONUS = 0.0075;
const LATIN_PAGES = ['windows-1252', 'windows-1250', 'windows-1254', 'windows-1257'];

/** Judges a file that does not name its encoding. UTF-8 is taken only after every byte has been seen. */
export function detectEncoding(source: Source): Promise<DetectedText> {
  const { unreported = source, isUtf8 = () => decodesAsUtf8(unreported) } = extrasOf(source);
  return knownOf(source, 'encoding', async () => {
    const unicode = unicodeFormOf(await headOf(unreported, 4096));
    if (unicode) return { ...unicode, guessed: false };
    if (await isUtf8()) return { ...DEFAULT_TEXT, guessed: false };
    const lines = await sampleLines(unreported);
    const sample = joinBytes(lines.map(({ bytes }) => bytes));
    const guessed = !isMostlyUtf8(sample);
    const encoding = guessed ? await guessCodePage(sample) : 'utf-8';
    const words = decodeAll(lines[0].bytes, encoding).split(/[\0-@]/);
    const word = words.find((one) => /[^\0-\x7f]/.test(one)) ?? '';
    const example = { word: word.slice(0, 64), line: lines[0].line };
    return { encoding, byteOrderMark: false, guessed, example, ...(await alteredLines(source, encoding)) };
  });
}

/** Follows a sentence that names a guessed code page. */
export function whereToCheck({ example }: DetectedText): string {
  return example ? ` Check ${quoted(example.word)} on line ${example.line}.` : '';
}

async function guessCodePage(sample: Uint8Array): Promise<string> {
  const { chardet } = await import('jschardet');
  const found = chardet.detectAll(sample, {
    includeEncodings: CODE_PAGES.values(),
    compatNames: false,
    ignoreThreshold: true,
  });
  const scoreOf = (page: string): number => {
    const confidence = found.find(({ encoding }) => encoding === CODE_PAGES.get(page))?.confidence ?? 0;
    return page === COMMONEST ? confidence + COMMONEST_BONUS : confidence;
  };
  const pages = isMostlyLatin(sample) ? LATIN_PAGES : [...CODE_PAGES.keys()];
  return pages.reduce((best, page) => (scoreOf(page) > scoreOf(best) ? page : best));
}

/**
 * Accents and signs stand alone among ASCII, whereas the letters of other scripts come in runs.
 * By itself, the detector would read a short file's `Café` as Greek and its `°C` as Chinese.
 */
function isMostlyLatin(sample: Uint8Array): boolean {
  const runs = decodeAll(sample, 'iso-8859-1').match(/(?:[\x80-\xff][@-~]?)+/g) ?? [];
  const counts = runs.map((run) => run.replace(/[@-~]/g, '').length);
  return counts.filter((count) => count === 1).length * 2 > counts.reduce((sum, count) => sum + count, 0);
}

/** The detector rules UTF-8 out at the first stray byte, which would garble all the other letters. */
function isMostlyUtf8(sample: Uint8Array): boolean {
  const text = decodeAll(sample, 'utf-8');
  const letters = text.match(/[\u0080-\ufffc]/g)?.length ?? 0;
  const strays = text.match(/\ufffd/g)?.length ?? 0;
  return letters > strays;
}

/** The first lines that have bytes beyond ASCII. Other lines would only drown the evidence. */
async function sampleLines(source: Source): Promise<Stretch[]> {
  const lines: Stretch[] = [];
  let size = 0;
  for await (const stretch of stretchesOf(source)) {
    for (const { bytes, line } of linesBeyondAscii(stretch)) {
      lines.push({ bytes: bytes.slice(), line });
      size += bytes.length;
    }
    if (size >= SAMPLE_BYTES) break;
  }
  return lines;
}

async function decodesAsUtf8(source: Source): Promise<boolean> {
  const decoder = decoderFor('utf-8');
  const accepts = (chunk?: Uint8Array): boolean => {
    try {
      decoder.decode(chunk);
      return true;
    } catch {
      return false;
    }
  };
  for await (const chunk of bytesOf(source)) if (!accepts(chunk)) return false;
  return accepts();
}
