import { latin1Text } from '../../values/types/bytes';
import { forEachLine } from './byte-lines';
import { isUtf8 } from './stray-bytes';
import { joinBytes, type Source } from '../source';
import { codeTable, DOUBLE_BYTE, encode, encodeCodePage, type Piece } from './encode';
import { decoderFor, forgivingUtf8Decoder, type TextForm } from './encodings';

/**
 * Shift JIS, Big5 and their like have two codes for some characters, and an encoder knows only one.
 * This is how a file used the others. Bytes are held as Latin-1 text, so that it is plain data.
 */
export interface TwinCodes {
  /** For lines that are edited: the code that the file has for each such character. */
  readonly characters: readonly (readonly [character: string, code: number])[];
  /** For the rest: by its text, the bytes of each line that has one, in the file's order. */
  readonly lines: readonly (readonly [text: string, bytes: readonly string[]])[];
}

const PARTS_PER_CHUNK = 4096;
/** Their bytes are part of no other character. */
const BETWEEN_WORDS = /([\t ,;"]+)/;

/** Undefined if encoding the file's text gives its bytes again, as it nearly always does. */
export async function twinCodesIn(source: Source, { encoding, strayLines }: TextForm): Promise<TwinCodes | undefined> {
  if (strayLines) return linesWithStrays(source);
  if (!DOUBLE_BYTE.includes(encoding)) return undefined;
  const table = codeTable(encoding);
  const singles = new Uint8Array(256);
  const pairs = new Uint8Array(65_536);
  for (const code of table.values()) (code < 256 ? singles : pairs)[code] = 1;
  const decoder = decoderFor(encoding, true);
  const decode = (bytes: Uint8Array): string => decoder.decode(bytes) + decoder.decode();
  const characters = new Map<string, number>();
  const texts = new Set<string>();
  await forEachLine(source, (line) => {
    let isUsual = true;
    for (let at = 0; at < line.length; at++) {
      if (singles[line[at]]) continue;
      const code = (line[at] << 8) | line[++at];
      if (pairs[code]) continue;
      isUsual = false;
      const character = decode(line.subarray(at - 1, at + 1));
      if (table.has(character)) characters.set(character, code);
    }
    if (!isUsual) texts.add(decode(line));
  });
  if (texts.size === 0) return undefined;

  // A file may use both codes, so the lines that have the usual one must be remembered too.
  const lines = new Map<string, string[]>();
  await forEachLine(source, (line) => {
    const text = line.some((byte) => byte >= 0x80) ? decode(line) : '';
    if (!texts.has(text) && ![...text].some((character) => characters.has(character))) return;
    if (!lines.has(text)) lines.set(text, []);
    lines.get(text)?.push(latin1Text(line));
  });
  return { characters: [...characters], lines: [...lines] };
}

async function linesWithStrays(source: Source): Promise<TwinCodes> {
  const decoder = forgivingUtf8Decoder();
  const lines = new Map<string, string[]>();
  await forEachLine(source, (line) => {
    if (isUtf8(line)) return;
    const text = decoder.decode(line) + decoder.decode();
    if (!lines.get(text)?.push(latin1Text(line))) lines.set(text, [latin1Text(line)]);
  });
  return { characters: [], lines: [...lines] };
}

/** @param pieces No line may be cut between two. */
export function* withTwins(pieces: Iterable<string>, encoding: string, twins: TwinCodes): Generator<Piece> {
  const table = encoding === 'utf-8' ? undefined : new Map([...codeTable(encoding), ...twins.characters]);
  const waiting = new Map(twins.lines.map(([text, bytes]) => [text, bytes.toReversed()]));
  const originalOf = originalFinder(twins);
  const asBytes = (bytes: string): Uint8Array => Uint8Array.from(bytes, (byte) => byte.charCodeAt(0));
  const edited = (line: string): Uint8Array[] => {
    const words = twins.characters.some(([character]) => line.includes(character)) ? line.split(BETWEEN_WORDS) : [line];
    const original = words.length > 1 ? originalOf(words) : undefined;
    return words.map((word) => {
      const kept = original?.get(word);
      return kept ? asBytes(kept) : table ? encodeCodePage(word, encoding, table) : encode(word, encoding);
    });
  };
  let ready: Uint8Array[] = [];
  for (const piece of pieces) {
    for (const part of piece.split(/([\r\n]+)/)) {
      const kept = waiting.get(part)?.pop();
      ready.push(...(kept ? [asBytes(kept)] : edited(part)));
    }
    if (ready.length < PARTS_PER_CHUNK) continue;
    yield joinBytes(ready);
    ready = [];
  }
  yield joinBytes(ready);
}

/** Finds the line that an edited line was, by the rarest word that they share. Gives the bytes of its words. */
function originalFinder({ lines }: TwinCodes): (words: string[]) => Map<string, string> | undefined {
  const byWord = new Map<string, number[]>();
  return (words) => {
    if (byWord.size === 0)
      lines.forEach(([text], at) =>
        text.split(BETWEEN_WORDS).forEach((word, place) => {
          const key = `${place} ${word}`;
          if (!byWord.get(key)?.push(at)) byWord.set(key, [at]);
        }),
      );
    const sharing = words.map((word, place) => byWord.get(`${place} ${word}`) ?? []).filter(({ length }) => length > 0);
    const rarest = sharing.sort((a, b) => a.length - b.length).at(0);
    if (!rarest) return undefined;
    const [text, [bytes]] = lines[rarest[0]];
    const parts = bytes.split(BETWEEN_WORDS);
    return new Map(text.split(BETWEEN_WORDS).map((word, place) => [word, parts[place]]));
  };
}
