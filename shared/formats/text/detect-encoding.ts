import { quoted } from '../../values/wording';
import { bytesOf, extrasOf, headOf, knownOf, type Source } from '../source';
import { CARRIAGE_RETURN, LINE_FEED } from './byte-lines';
import { CODE_PAGES } from './code-pages';
import { strayLinesIn } from './stray-bytes';
import { decoderFor, PLAIN_UTF8, type TextForm, unicodeFormOf } from './encodings';

export interface DetectedText extends TextForm {
  /** A code page is only ever a guess, since nothing in the file names it. */
  readonly guessed: boolean;
  /** The first word beyond ASCII, as the guess reads it. */
  readonly example?: { readonly word: string; readonly line: number };
}

const EVIDENCE_BYTES = 1 << 16;
const CONTEXT_BYTES = 64;

/** For each Latin code page, the letters beyond ASCII of each language that uses it, in the places where they occur. */
const ALPHABETS: Record<string, RegExp[] | undefined> = {
  'windows-1252': [
    /[äöüßé]/g,
    /[àâçéêëîïôœùü]|è(?=\p{L})|(?<=[ocrsmfd])û(?=[trlmcnh]|$)/gu,
    /[áéíóúü]|(?<=[aeiouáéíóú])ñ(?=[aeiouáéíóú])|^ñ/g,
    /[áâàçéêíóôú]|ã(?=[oes]|$)|õ(?=e)/g,
    /[àèéìòù](?!\p{L})/gu,
    /[åäöé]/g,
    /[æøåé]/g,
    /[áðéíóúýþæö]/g,
    /[àçéèíïóòúü]/g,
    /[äöüšž]|(?<=^[hjklmnprstv]?)õ/g,
  ],
  'windows-1250': [
    /[ąćęłńóśźż]/g,
    /[áčďéěíňóřšťúůýž]/g,
    /[áäčďéíĺľňóôŕšťúýž]/g,
    /[áéíóöőúüű]/g,
    /[čćđšž]/g,
    /[ăâîşţ]/g,
  ],
  'windows-1254': [/[çğıöşüâî]|\u0307/g],
  'windows-1257': [/[ąčęėįšųūž]/g, /[āčēģīķļņšūž]/g],
};
/** A list of names mixes languages, so one language for the whole file counts for only this much. */
const ONE_LANGUAGE = 0.1;

/** The commonest letters of each other script, which real text is mostly made of and a misreading is not. */
const COMMON: Record<string, RegExp | undefined> = {
  'windows-1251': /[оеаинтсрвлкмдпуяыіь]/,
  'windows-1253': /[αοιετσνηυρπκμλςάέίόή]/,
  'windows-1255': /[יוהלארתבמשנם]/,
  'windows-1256': /[اليمونرتبعةدسه]/,
};

/** The lead bytes of kana and of the everyday characters of each double-byte code page. */
const EVERYDAY_LEADS: Record<string, (lead: number, trail: number) => boolean> = {
  shift_jis: (lead) => lead >= 0x81 && lead <= 0x98,
  gbk: (lead, trail) => trail >= 0xa1 && ((lead >= 0xb0 && lead <= 0xd7) || lead === 0xa1 || lead === 0xa3),
  'euc-kr': (lead, trail) => trail >= 0xa1 && lead >= 0xb0 && lead <= 0xc8,
  big5: (lead) => lead >= 0xa4 && lead <= 0xc6,
};

/** Judges a file that does not name its encoding. UTF-8 is taken only after every byte has been seen. */
export function detectEncoding(source: Source): Promise<DetectedText> {
  const { unreported = source, isUtf8 = () => decodesAs(unreported, 'utf-8') } = extrasOf(source);
  return knownOf(source, 'encoding', () => judged(unreported, isUtf8));
}

async function judged(source: Source, isUtf8: () => Promise<boolean>): Promise<DetectedText> {
  const unicode = unicodeFormOf(await headOf(source, 4096));
  if (unicode) return { ...unicode, guessed: false };
  if (await isUtf8()) return { ...PLAIN_UTF8, guessed: false };
  const { evidence, line } = await nonAsciiWords(source);
  const strayLines = await strayLinesIn(source, evidence);
  if (strayLines) return { ...PLAIN_UTF8, strayLines, guessed: false };
  const scores = new Map(CODE_PAGES.map((encoding) => [encoding, plausibility(evidence, encoding)]));
  const guess = (encoding: string): DetectedText => {
    const [word] = decoderFor(encoding, true).decode(evidence).split(' ');
    return { encoding, byteOrderMark: false, guessed: true, example: { word, line } };
  };
  for (const encoding of CODE_PAGES.toSorted((a, b) => (scores.get(b) as number) - (scores.get(a) as number))) {
    if (await decodesAs(source, encoding)) return guess(encoding);
  }
  return guess('iso-8859-1');
}

/** Follows a sentence that names a guessed code page. */
export function whereToCheck({ example }: DetectedText): string {
  return example ? ` Check ${quoted(example.word)} on line ${example.line}.` : '';
}

async function decodesAs(source: Source, encoding: string): Promise<boolean> {
  const decoder = decoderFor(encoding);
  const passes = (chunk?: Uint8Array): boolean => {
    try {
      decoder.decode(chunk);
      return true;
    } catch {
      return false;
    }
  };
  for await (const chunk of bytesOf(source)) if (!passes(chunk)) return false;
  return passes();
}

/** The stretches around bytes beyond ASCII, from wherever in the file they are, and the line of the first. */
async function nonAsciiWords(source: Source): Promise<{ evidence: Uint8Array; line: number }> {
  const kept: number[] = [];
  let word: number[] = [];
  let isWanted = false;
  let line = 1;
  let previous = 0;
  for await (const chunk of bytesOf(source)) {
    for (const byte of chunk) {
      // No double-byte code page uses a byte below 0x40 as the second of a pair.
      if (byte >= 0x40) {
        if (word.length < CONTEXT_BYTES) word.push(byte);
        isWanted ||= byte >= 0x80;
        previous = byte;
        continue;
      }
      if (isWanted) kept.push(...word, 0x20);
      if (kept.length === 0 && (byte === CARRIAGE_RETURN || (byte === LINE_FEED && previous !== CARRIAGE_RETURN)))
        line++;
      previous = byte;
      if (word.length > 0) {
        word = [];
        isWanted = false;
      }
    }
    if (kept.length >= EVIDENCE_BYTES) break;
  }
  return { evidence: Uint8Array.from([...kept, ...(isWanted ? word : [])]), line };
}

/** The share of the bytes beyond ASCII that read as likely text, from 0 to 1. */
function plausibility(evidence: Uint8Array, encoding: string): number {
  if (Object.hasOwn(EVERYDAY_LEADS, encoding)) return doubleBytePlausibility(evidence, encoding);
  const words = decoderFor(encoding, true).decode(evidence).split(' ').filter(Boolean);
  const total = evidence.reduce((count, byte) => count + (byte >= 0x80 ? 1 : 0), 0);
  const alphabets = ALPHABETS[encoding];
  const share = (scoreOf: (word: string) => number): number =>
    words.reduce((sum, word) => sum + scoreOf(word), 0) / total;
  if (!alphabets) return share((word) => scriptScore(word, COMMON[encoding] as RegExp));
  const inOne = Math.max(...alphabets.map((alphabet) => share((word) => latinScore(word, [alphabet]))));
  return inOne * ONE_LANGUAGE + share((word) => latinScore(word, alphabets)) * (1 - ONE_LANGUAGE);
}

const SIGNS = /[€£¥§©®°±²³µ·«»¿¡ºª½¼¾×–—‘’“”„…•™\u00a0´]/;
const ODD_CASE = /\p{Ll}\p{Lu}/u;

/** Accents are scattered among plain letters, and one word keeps to one language. */
function latinScore(word: string, alphabets: RegExp[]): number {
  const special = [...word].filter((character) => character >= '\u0080');
  const letters = special.filter((character) => !SIGNS.test(character));
  const signs =
    (special.length - letters.length) * (/\p{L}[³¹¼½¾±£¥¿]\p{L}/u.test(word) || special.length > 2 ? 0.3 : 1);
  const fitting = Math.max(...alphabets.map((alphabet) => word.toLowerCase().match(alphabet)?.length ?? 0));
  const isCrowded = /[\u0080-\uffff]{4}/.test(word) || (special.length > 1 && special.length === word.length);
  return (signs + fitting) * (isCrowded ? 0.3 : 1);
}

/** A word of another script has no Latin letters in it, and no capital after a small letter. */
function scriptScore(word: string, common: RegExp): number {
  if (/[a-z]/i.test(word)) return 0;
  const weights = [...word].map((letter): number =>
    common.test(letter.toLowerCase()) ? 1 : /\p{L}/u.test(letter) ? 0.6 : 0.2,
  );
  return weights.reduce((sum, weight) => sum + weight, 0) * (ODD_CASE.test(word) ? 0.3 : 1);
}

function doubleBytePlausibility(evidence: Uint8Array, encoding: string): number {
  let score = 0;
  let total = 0;
  for (let at = 0; at < evidence.length; at++) {
    const before = evidence[at - 1];
    const lead = evidence[at];
    const trail = evidence[at + 1];
    if (lead < 0x80) continue;
    total++;
    const isHalfWidthKana = encoding === 'shift_jis' && lead >= 0xa1 && lead <= 0xdf;
    if (isHalfWidthKana) score += 0.4;
    if (isHalfWidthKana || !(trail >= 0x40)) continue;
    // A lone pair inside a Latin word is more likely an accent or an apostrophe and the letter after it.
    const isInLatinWord =
      trail < 0x80 &&
      !(evidence[at + 2] >= 0x80) &&
      !(evidence[at - 2] >= 0x80) &&
      (before >= 0x41 || evidence[at + 2] >= 0x41);
    // Windows adds the rarer Korean syllables below the usual range.
    const isRareHangul = encoding === 'euc-kr' && lead <= 0xc6 && (lead < 0xa1 || trail < 0xa1);
    if (!isInLatinWord) score += EVERYDAY_LEADS[encoding](lead, trail) ? 0.95 : isRareHangul ? 0.3 : 0.2;
    at++;
  }
  // Korean uses a part of the range of everyday Chinese, so it wins only when much text stays within that part.
  return (score / total) * (encoding === 'euc-kr' && total >= 12 ? 1.02 : 1);
}
