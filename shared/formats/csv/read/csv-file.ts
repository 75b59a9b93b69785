import { FileFormatError } from '../../../values/errors';
import { foreignFormatText } from '../../sniffing';
import { bytesOf, extrasOf, headOf, knownOf, type RandomAccess, type Source } from '../../source';
import { countLines } from '../../text/count-lines';
import { textOf } from '../../text/decode';
import { type DetectedText, detectEncoding } from '../../text/detect-encoding';
import { namedCodePage } from '../../text/altered-text';
import { encodingNamed, isUnicode, unicodeFormOf } from '../../text/encodings';
import type { RowSource } from '../../tabular/row-source';
import type { CsvReadOptions } from '../options';
import { type CsvLayout, detectLayout } from './layout';
import { scanText } from './scan-text';

const SAMPLE_CHARACTERS = 1 << 20;

/** A text file whose encoding and layout are known. */
export interface CsvFile extends RowSource {
  readonly text: DetectedText;
  readonly layout: CsvLayout;
  readonly access?: RandomAccess;
  /** The Ctrl-Z that old programs end a file with, once the end has been read. */
  readonly ending: { readonly mark: string };
}

export async function openCsvFile(source: Source, options: CsvReadOptions): Promise<CsvFile> {
  let { size = 0 } = extrasOf(source);
  async function* measured(): AsyncGenerator<Uint8Array> {
    let read = 0;
    for await (const chunk of bytesOf(source)) {
      read += chunk.length;
      size = Math.max(size, read);
      yield chunk;
    }
  }
  const foreign = foreignFormatText(await headOf(source, 64));
  if (foreign) throw new FileFormatError(foreign);
  const { encoding } = options;
  const text = encoding ? await givenEncoding(source, encoding) : await detectEncoding(size > 0 ? source : measured);
  const ending = { mark: '' };
  const chunks = (): AsyncIterable<string> => withoutEndMark(textOf(source, text), ending);
  let sample = '';
  for await (const chunk of chunks()) {
    sample += chunk;
    if (sample.length > SAMPLE_CHARACTERS) break;
  }
  if (sample.trim() === '') throw new FileFormatError('The file is empty.');
  // eslint-disable-next-line no-control-regex -- the signatures of binary files
  if (/^PK\x03\x04|^SQLite format 3\0|\0\0\0/.test(sample.slice(0, 4096).replace(/\0+$/, ''))) {
    throw new FileFormatError(
      'This is not a text file. If it is a workbook or a database, give it the right extension.',
    );
  }
  const layout = await knownOf(source, `layout ${JSON.stringify(options)}`, () =>
    detectLayout(sample, sample.length <= SAMPLE_CHARACTERS, options),
  );
  return {
    options,
    text,
    layout,
    likelyRows: (countLines(sample, 0, sample.length) * size) / new TextEncoder().encode(sample).length,
    // Semicolons are what a spreadsheet uses where the comma is the decimal mark, so there 1.234 may be a thousand.
    usualDecimalMark: layout.separator === ';' ? undefined : '.',
    isCommaSeparated: layout.separator === ',',
    access: extrasOf(source).access,
    ending,
    scan: (handler, wanted, mostRows) =>
      scanText(chunks(), { ...layout, ...wanted }, options.skipFooter ?? true, handler, mostRows),
  };
}

async function* withoutEndMark(chunks: AsyncIterable<string>, ending: { mark: string }): AsyncGenerator<string> {
  let held = '';
  for await (const chunk of chunks) {
    const text = held + chunk;
    // eslint-disable-next-line no-control-regex -- Ctrl-Z
    held = /\x1a+[\r\n]*$/.exec(text.slice(-256))?.[0] ?? '';
    yield held ? text.slice(0, -held.length) : text;
  }
  ending.mark = held;
}

async function givenEncoding(source: Source, label: string): Promise<DetectedText> {
  const encoding = encodingNamed(label);
  if (!isUnicode(encoding)) return { ...(await namedCodePage(source, encoding)), guessed: false };
  const marked = unicodeFormOf(await headOf(source, 4));
  const agrees = marked?.byteOrderMark && marked.encoding.slice(0, 6) === encoding.slice(0, 6);
  return { ...(agrees ? marked : { encoding, byteOrderMark: false }), guessed: false };
}
