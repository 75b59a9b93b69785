import { counted } from '../../values/wording';
import { forEachLine } from './byte-lines';
import type { Source } from '../source';
import { decoderFor, type TextForm } from './encodings';

const LISTED_LINES = 1000;

/**
 * The first lines that have bytes foreign to UTF-8, in a file that is otherwise clearly UTF-8.
 * @param evidence The file's words beyond ASCII.
 */
export async function strayLinesIn(source: Source, evidence: Uint8Array): Promise<number[] | undefined> {
  const text = new TextDecoder().decode(evidence);
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const bad = count(/\ufffd/g);
  const good = count(/[\u0080-\ufffc]/g);
  // East Asian code pages look like UTF-8 by chance, but seldom like an accented letter inside a Latin word.
  const accents = count(/(?<=[a-z])[\u00c0-\u017f\u2019]|[\u00c0-\u017f€](?=[a-z])/gi);
  if (!(accents > 0 && accents * 2 >= bad) && !(good >= 8 && good >= bad * 4)) return undefined;
  const lines: number[] = [];
  await forEachLine(source, (line, number) => {
    if (lines.length < LISTED_LINES && !isUtf8(line)) lines.push(number);
  });
  return lines;
}

export function isUtf8(line: Uint8Array): boolean {
  if (line.every((byte) => byte < 0x80)) return true;
  try {
    const decoder = decoderFor('utf-8');
    decoder.decode(line);
    decoder.decode();
    return true;
  } catch {
    return false;
  }
}

export function strayWarnings({ strayLines }: TextForm): string[] {
  if (!strayLines) return [];
  const others =
    strayLines.length > 1
      ? ` and ${strayLines.length === LISTED_LINES ? 'at least ' : ''}${counted(strayLines.length - 1, 'other line')}`
      : '';
  return [
    `The file is UTF-8, except for bytes on line ${strayLines[0]}${others}. Those were read as Windows-1252; check them.`,
  ];
}
