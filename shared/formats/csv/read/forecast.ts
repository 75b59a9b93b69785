import { mix } from '../../../storage/indexes/hash';
import { createVector } from '../../../storage/vectors/create-vector';
import { LimitError } from '../../../values/errors';
import { LIMITS } from '../../../values/limits';
import type { ValueType } from '../../../values/value-type';
import { counted } from '../../../values/wording';
import type { MemoryNeed, RandomAccess } from '../../source';
import { decoderFor } from '../../text/encodings';
import type { RowHandler } from '../../tabular/body';
import type { CsvFile } from './csv-file';
import { DistinctTexts } from './distinct-texts';
import { isBlankRow, isQuoted } from '../../tabular/source-row';
import type { TablePlan } from '../../tabular/plan';
import { type CsvRecord, RecordReader } from './records';

// A file's size alone does not say whether it fits, since a text that repeats is stored once. So stretches from all
// over a large file are read, and every estimate made from them errs on the low side.

const SHORTEST_STRETCH = 1 << 14;
/** The lines at both ends of a stretch are cut, so it must hold many. */
const LINES_PER_STRETCH = 32;
/** If the file has the same part twice, so many pairs of stretches are likely to show it. */
const OVERLAPS = 50;
/** About so many texts from the stretches are compared. */
const COMPARED_TEXTS = 400_000;
/** What is left of an estimate after allowing for chance. */
const CERTAIN_SHARE = 0.96;
/** With more lines than this above the table, the file's size says little about the table's. */
const LONGEST_PREAMBLE = 1000;
/** A smaller file is read, or refused, in a moment. */
const SMALLEST_FILE_BYTES = 1 << 24;

/** One character beyond Latin-1 makes V8 use two bytes for each of a chunk's, and of the longer texts cut from it. */
const WIDE_CHARACTER = /[\u0100-\uffff]/;
const SHORTEST_WIDE_TEXT = 13;

const IGNORING: RowHandler = { header() {}, row() {}, skip() {} };

/** Refuses a large file that surely has too many rows or needs too much memory, before the time is spent on reading it. */
export async function requireLikelyToFit(file: CsvFile, plan: TablePlan): Promise<void> {
  const { access, layout, likelyRows } = file;
  if (!access || layout.startLine > LONGEST_PREAMBLE) return;
  const cells = likelyRows * plan.columns.length;
  // With more cells than bytes the lines are ragged, and a scan refuses the worst of those before any table is made.
  if (cells > LIMITS.sparseCells && cells > access.size) await file.scan(IGNORING, layout);
  if (access.size < SMALLEST_FILE_BYTES) return;
  const atWorst = { texts: cells + likelyRows, textBytes: access.size * 4, bufferBytes: cells * 16 };
  if (likelyRows * 2 < LIMITS.rowsPerTable && !access.refusalOf(atWorst)) return;

  const { rows, need } = await forecast(file, plan, access);
  if (rows > LIMITS.rowsPerTable)
    throw new LimitError(
      `It has over ${Math.floor(rows / 1e6)} million rows, and a table holds at most ${counted(LIMITS.rowsPerTable, 'row')}. Split the file.`,
    );
  const refusal = access.refusalOf(need);
  if (refusal) throw refusal;
}

async function forecast(
  file: CsvFile,
  plan: TablePlan,
  access: RandomAccess,
): Promise<{ rows: number; need: MemoryNeed }> {
  const { size } = access;
  const lineBytes = size / Math.max(1, file.likelyRows);
  const length = Math.min(size, Math.ceil(Math.max(SHORTEST_STRETCH, lineBytes * LINES_PER_STRETCH)));
  const count = Math.floor(Math.min(size / length, Math.sqrt((2 * OVERLAPS * size) / length)));
  const share = (count * length) / size;
  const columns = plan.columns.filter(({ include }) => include);
  const textColumns = columns.filter(({ spelling }) => spelling.type.name === 'String');
  const oneIn = Math.ceil(((count * length) / lineBytes) * (textColumns.length / COMPARED_TEXTS)) || 1;
  const texts = new Map(textColumns.map(({ field }) => [field, new DistinctTexts(oneIn)]));
  const sample = { rows: 0, keptLines: 0, keptBytes: 0 };

  for (let stretch = 0; stretch < count; stretch++) {
    // Even steps could miss every repetition of a file that repeats itself evenly.
    const chance = (mix(stretch + 1) >>> 0) / 2 ** 32;
    const start = (size / count) * stretch + (size / count - length) * chance;
    // A character of UTF-16 or UTF-32 starts at a multiple of its size.
    const bytes = await access.bytesAt(start - (start % 4), length);
    const text = decoderFor(file.text.encoding, true).decode(bytes);
    const records = rowsIn(text, file, plan);
    const isWide = records.some((record) => WIDE_CHARACTER.test(record.text));
    const bytesOf = ({ length }: string): number => (isWide && length >= SHORTEST_WIDE_TEXT ? length * 2 : length);
    const keptLines = records.filter((record) => isKeptForSaving(record, plan)).length;
    sample.rows += records.length;
    sample.keptLines += keptLines;
    for (const record of records) {
      record.fields.values.forEach((written, field) => {
        const value = written.trim();
        texts.get(field)?.see(value, bytesOf(value), stretch);
      });
      // A kept line is a slice, and holds on to the whole chunk of text around it.
      if (keptLines > 0) sample.keptBytes += bytesOf(record.text);
    }
  }

  const rows = (sample.rows / share) * CERTAIN_SHARE;
  let textCount = sample.keptLines / share;
  let textBytes = sample.keptBytes / share;
  for (const own of texts.values()) {
    const { count: distinct, bytes } = own.estimate(share);
    textCount += distinct;
    textBytes += bytes;
  }
  const rowBytes = columns.reduce((sum, { spelling }) => sum + bytesPerRow(spelling.type), 0);
  return {
    rows,
    need: { texts: textCount * CERTAIN_SHARE, textBytes: textBytes * CERTAIN_SHARE, bufferBytes: rows * rowBytes },
  };
}

function bytesPerRow(type: ValueType): number {
  return createVector(type, 1).bytes - createVector(type, 0).bytes;
}

/** The whole and regular rows of a stretch. One that begins inside quotes gives few, which only lowers the estimates. */
function rowsIn(text: string, { layout }: CsvFile, plan: TablePlan): CsvRecord[] {
  const records: CsvRecord[] = [];
  const reader = new RecordReader(layout, (record) => records.push(record));
  reader.write(text);
  reader.end();
  const isHeader = ({ fields }: CsvRecord): boolean =>
    plan.columns.every(({ field, detectedName }) => fields.values[field] === detectedName);
  const isRegular = ({ fields }: CsvRecord): boolean =>
    !fields.hasStrayQuote && fields.values.length >= plan.fewestFields && fields.values.length <= plan.namedFields;
  return records.slice(1, -1).filter((record) => isRegular(record) && !isBlankRow(record) && !isHeader(record));
}

/** The loader keeps a line that has quotes where its column has none as a rule, or a quote or line break in a value. */
function isKeptForSaving({ fields }: CsvRecord, { columns }: TablePlan): boolean {
  if (!fields.written) return false;
  return fields.values.some(
    (value, at) => isQuoted(fields, at) && (!columns.at(at)?.isAlwaysQuoted || /["\n]/.test(value)),
  );
}
