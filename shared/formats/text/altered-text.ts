import { listed } from '../losses';
import { extrasOf, knownOf, type Source } from '../source';
import { linesBeyondAscii, stretchesOf } from './byte-lines';
import { decodeAll, encodeLossily, REPLACEMENT, type TextForm } from './encodings';

const NOTED_LINES = 1000;

type AlteredLines = Pick<TextForm, 'strayLines' | 'twinLines'>;

/** The first lines whose bytes would not come back if their text were encoded again. For UTF-8 and code pages. */
export function alteredLines(source: Source, encoding: string): Promise<AlteredLines> {
  const { unreported = source } = extrasOf(source);
  return knownOf(source, `lines altered by ${encoding}`, async () => {
    const stray = new Set<number>();
    const twin = new Set<number>();
    for await (const stretch of stretchesOf(unreported)) {
      if (survives(stretch.bytes, encoding)) continue;
      for (const { bytes, line } of linesBeyondAscii(stretch)) {
        const lines = decodeAll(bytes, encoding).includes(REPLACEMENT) ? stray : twin;
        if (lines.size < NOTED_LINES && !survives(bytes, encoding)) lines.add(line);
      }
      if (stray.size === NOTED_LINES) break;
    }
    return {
      strayLines: stray.size > 0 ? [...stray] : undefined,
      twinLines: twin.size > 0 ? [...twin] : undefined,
    };
  });
}

/** The form of a file in a code page that it declares or the user gives. Stray bytes are then an error of the reading. */
export async function namedCodePage(source: Source, encoding: string): Promise<TextForm> {
  const { twinLines } = await alteredLines(source, encoding);
  return { encoding, byteOrderMark: false, twinLines };
}

function survives(bytes: Uint8Array, encoding: string): boolean {
  const text = decodeAll(bytes, encoding);
  // Only characters of several bytes can have a second code.
  if (text.length === bytes.length && !text.includes(REPLACEMENT)) return true;
  const again = encodeLossily(text, encoding);
  return again.length === bytes.length && again.every((byte, at) => byte === bytes[at]);
}

/** What to say when a file with stray bytes is opened. */
export function strayWarnings({ encoding, strayLines }: TextForm): string[] {
  if (!strayLines) return [];
  return [`Some bytes${onLines(strayLines)} are not ${encoding.toUpperCase()}, and were read as ${REPLACEMENT}.`];
}

/**
 * How a save would alter text that nobody edited, as sentences. Such a save needs consent.
 * @param written The encoding of the file that is saved, if that is a text file which keeps its form.
 */
export function alterationsOf(read: TextForm | undefined, written: string | undefined): string[] {
  if (read?.strayLines)
    return [
      `The bytes${onLines(read.strayLines)} that are not ${read.encoding.toUpperCase()} would be lost. Mend them in the original file, or open it in another encoding.`,
    ];
  if (read?.twinLines && written === read.encoding)
    return [
      `Some characters${onLines(read.twinLines)} have two codes in ${read.encoding}, and would be written with the other one. They would read the same.`,
    ];
  return [];
}

/** The form of a file that Rowhouse has written, in which every line survives. */
export function asWritten({ encoding, byteOrderMark }: TextForm): TextForm {
  return { encoding, byteOrderMark };
}

function onLines(lines: readonly number[]): string {
  if (lines.length === 0) return '';
  if (lines.length === NOTED_LINES) return ` on line ${lines[0]} and many more`;
  return ` on ${lines.length > 1 ? 'lines' : 'line'} ${listed(lines.map(String))}`;
}
