import { FileFormatError } from '../../../values/errors';
import { foreignFormatText } from '../../sniffing';
import { bytesOf, extrasOf, headOf, knownOf, type RandomAccess, type Source } from '../../source';
import { countLines } from '../../text/count-lines';
import { textOf } from '../../text/decode';
import { type DetectedText, detectEncoding } from '../../text/detect-encoding';
import { namedCodePage } from '../../text/altered-text';
import { encodingNamed, isUnicode, unicodeFormOf } from '../../text/encodings';
import { Body, type BodyHandler } from './body';
import { type Fields, isQuoted } from './fields';
import { type CsvLayout, detectLayout } from './layout';
import type { CsvReadOptions } from '../options';
import { RaggedLines } from './ragged-lines';
import type { CsvResolution } from '../stored-csv';
import { type CsvRecord, type LineTaker, RecordReader } from './records';

const SAMPLE_CHARACTERS = 1 << 20;
/** A wider row counts as several, so that a sample of a wide file is no more work. */
const USUAL_WIDTH = 50;

/** Rows of fields whose layout is known, and that can be gone through more than once: a CSV file or a sheet. */
export interface CsvFile {
  readonly options: CsvReadOptions;
  readonly text: DetectedText;
  readonly layout: CsvLayout;
  /** In a sheet no row is too short, and no line is kept for a save. */
  readonly isSheet: boolean;
  /** A guess from the file's size, so that room for the rows can be made at once. */
  readonly likelyLines?: number;
  readonly access?: RandomAccess;
  /** The Ctrl-Z that old programs end a file with, once the end has been read. */
  readonly ending?: { readonly mark: string };
  /** By field, the number format that a sheet shows it with. */
  readonly formats?: readonly (string | undefined)[];
  /** Calls `take` with each record until it returns false. */
  records(take: (record: CsvRecord) => boolean, takeLine?: LineTaker): Promise<void>;
}

/** @param resolution What an earlier reading found, in place of all detection. */
export async function openCsvFile(
  source: Source,
  options: CsvReadOptions,
  resolution?: CsvResolution,
): Promise<CsvFile> {
  let { size = 0 } = extrasOf(source);
  async function* measured(): AsyncGenerator<Uint8Array> {
    let read = 0;
    for await (const chunk of bytesOf(source)) {
      size = Math.max(size, (read += chunk.length));
      yield chunk;
    }
  }
  const foreign = foreignFormatText(await headOf(source, 64));
  if (foreign) throw new FileFormatError(foreign);
  const encoding = resolution?.encoding ?? options.encoding;
  const text = encoding
    ? { ...(await givenEncoding(source, encoding)), strayLines: resolution?.strayLines }
    : await detectEncoding(size > 0 ? source : measured);
  const ending = { mark: '' };
  const chunks = (): AsyncIterable<string> => withoutEndMark(textOf(source, text), ending);
  let sample = '';
  for await (const chunk of chunks()) if ((sample += chunk).length > SAMPLE_CHARACTERS) break;
  if (sample.trim() === '') throw new FileFormatError('The file is empty.');
  // eslint-disable-next-line no-control-regex -- the signatures of binary files
  if (/^PK\x03\x04|^SQLite format 3\0|\0\0\0/.test(sample.slice(0, 4096).replace(/\0+$/, ''))) {
    throw new FileFormatError(
      'This is not a text file. If it is a workbook or a database, give it the right extension.',
    );
  }
  const layout =
    resolution?.layout ??
    (await knownOf(source, `layout ${JSON.stringify(options)}`, () =>
      detectLayout(sample, sample.length <= SAMPLE_CHARACTERS, options),
    ));
  const records: CsvFile['records'] = (take, takeLine) => {
    const reader: RecordReader = new RecordReader(layout, (record) => (reader.stopped = !take(record)), takeLine);
    return reader.run(chunks());
  };
  const likelyLines = (countLines(sample, 0, sample.length) * size) / new TextEncoder().encode(sample).length;
  return {
    options,
    text,
    layout,
    isSheet: false,
    likelyLines,
    access: extrasOf(source).access,
    records,
    ending,
  };
}

/** Goes through the file, or only as far as `mostRows`. Returns whether it reached the end. */
export async function scan(file: CsvFile, handler: BodyHandler, mostRows = Infinity): Promise<boolean> {
  let rows = 0;
  const rowsWorth = (width: number): number => Math.max(1, width / USUAL_WIDTH);
  const ragged = new RaggedLines();
  const { plain } = handler;
  const counting: BodyHandler = {
    header(record) {
      ragged.header(record);
      handler.header(record);
    },
    row(record) {
      rows += rowsWorth(record.fields.values.length);
      ragged.row(record);
      handler.row(record);
    },
    skip: (record, reason) => handler.skip(record, reason),
    plain: plain && {
      width: plain.width,
      rows(lines) {
        ragged.add(lines.count, lines.width);
        plain.rows(lines);
      },
    },
  };
  const body = new Body(file.layout, file.options.skipFooter ?? true, counting);
  const takeSomeLines: LineTaker = (...line) => {
    const isTaken = rows + rowsWorth(body.width) < mostRows && body.takeLine(...line);
    if (isTaken) rows += rowsWorth(body.width);
    return isTaken;
  };
  const takeLine = handler.plain && (mostRows === Infinity ? body.takeLine : takeSomeLines);
  await file.records((record) => (body.take(record), rows < mostRows), takeLine);
  if (rows >= mostRows) return false;
  body.end();
  return true;
}

/** What is done to a field before its type is considered. */
export interface Cleaning {
  /** Detected trimming leaves quoted values alone, since their spaces were meant. */
  readonly trim: 'all' | 'unquoted' | 'none';
  readonly stripBrackets: boolean;
  readonly nullMarkers: readonly string[];
  /** False where every field is quoted, so that "" cannot be told from no value. */
  readonly hasEmptyText: boolean;
}

export function cleanField(fields: Fields, at: number, cleaning: Cleaning): string | null {
  let text = fields.values[at] as string | undefined;
  if (text === undefined || fields.kinds?.[at] === 'error') return null;
  if (cleaning.trim === 'all' || (cleaning.trim === 'unquoted' && !isQuoted(fields, at))) text = text.trim();
  if (cleaning.stripBrackets) text = text.replace(/^\[(.*)\]$/s, '$1');
  if (text === '') return cleaning.hasEmptyText && isQuoted(fields, at) ? '' : null;
  return cleaning.nullMarkers.length > 0 && cleaning.nullMarkers.includes(text.trim()) ? null : text;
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
