import { ArgumentError } from '../../values/errors';
import { quoted } from '../../values/wording';
import { AS_TEXT, ColumnProfile, NULL_MARKERS } from '../spelling/column-profile';
import { isQuoted } from './fields';
import type { CsvReadOptions } from './options';
import { type CsvRecord, filledCount, isBlankRecord, RecordReader } from './records';

/** How a file is laid out, as judged from its beginning. */
export interface CsvLayout {
  readonly separator: string;
  readonly startLine: number;
  readonly header: boolean;
  readonly trim: boolean;
  /** The line of the last row, where an earlier reading has found it. */
  readonly lastLine?: number;
}

/** In order of preference. A comma comes last of the usual three, since it is common inside values. */
const SEPARATORS = ['\t', ';', ',', '|'];
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*\r?$/i;
export const SAMPLED_RECORDS = 1000;
const ROWS_UNDER_HEADER = 30;
const LONGEST_PREAMBLE = 200;
const COMMENT = /^\s*(#|--|\/\/)/;

/** @param sample The file's beginning, or all of it. */
export function detectLayout(sample: string, isWhole: boolean, options: CsvReadOptions): CsvLayout {
  if (options.separator !== undefined && !/^[^"\r\n]+$/.test(options.separator)) {
    throw new ArgumentError(`${quoted(options.separator)} cannot be a separator.`);
  }
  const named = SEPARATOR_LINE.exec(sample.slice(0, sample.search(/[\r\n]|$/)))?.[1];
  const given = options.separator ?? named;
  const readings = (given ? [given] : SEPARATORS).map(
    (separator) =>
      new Reading(separator, sampledRecords(separator, sample, isWhole, options.startLine ?? (named ? 2 : 1)), options),
  );
  const best = readings.reduce((leader, reading) => (reading.score > leader.score ? reading : leader));
  const reading =
    given || !best.isOneColumn
      ? best
      : (readings.find((other) => other.width === 1 && other.separator === ',') ??
        readings.find(({ width }) => width === 1) ??
        best);
  return layoutOf(reading, options);
}

/** For records that are already cut into fields, as a sheet's are. */
export function detectSheetLayout(records: CsvRecord[], options: CsvReadOptions): CsvLayout {
  const wanted = records.filter(({ line }) => line >= (options.startLine ?? 1));
  return { ...layoutOf(new Reading('\t', wanted, options), options), trim: options.trim ?? false };
}

function sampledRecords(separator: string, sample: string, isWhole: boolean, firstLine: number): CsvRecord[] {
  const records: CsvRecord[] = [];
  const reader: RecordReader = new RecordReader(separator, (record) => {
    if (record.line >= firstLine) reader.stopped = records.push(record) >= SAMPLED_RECORDS;
  });
  reader.write(sample);
  if (isWhole) reader.end();
  return records;
}

function layoutOf(reading: Reading, options: CsvReadOptions): CsvLayout {
  const start = reading.start();
  const { separator, records } = reading;
  return {
    separator,
    startLine: options.startLine ?? records[start]?.line ?? 1,
    header: options.header ?? (options.startLine !== undefined || reading.headerEvidence(start) !== 'data'),
    trim: options.trim ?? reading.isPadded(start),
  };
}

/** The sample as one separator cuts it. */
class Reading {
  /** The commonest number of fields. */
  readonly width: number;
  readonly score: number;

  constructor(
    readonly separator: string,
    readonly records: readonly CsvRecord[],
    private readonly options: CsvReadOptions,
  ) {
    const tally = new Map<number, number>();
    const rows = this.records.filter((record) => !isBlankRecord(record));
    for (const { fields, text } of rows) {
      const count = fields.values.length;
      if (count > 1 && !fields.hasStrayQuote)
        tally.set(count, (tally.get(count) ?? 0) + (COMMENT.test(text) ? 0.1 : 1));
    }
    // Wide records are better evidence: a title has a comma or two by chance, but not ten.
    const weight = ([count, times]: [number, number]): number => times * Math.min(count, 4) + count / 1e5;
    const [best] = [...tally].sort((a, b) => weight(b) - weight(a));
    this.width = best?.[0] ?? 1;
    const startsWell = rows.length > 0 && rows[0].fields.values.length === this.width;
    this.score = best ? best[1] + (startsWell ? 0.5 : 0) + (this.width > 2 ? 0.25 : 0) : 0;
  }

  /** Whether the separator is only punctuation inside the values of a single column. */
  get isOneColumn(): boolean {
    const rows = this.records.filter((record) => !isBlankRecord(record));
    if (this.width === 1) return true;
    if (rows[0].fields.values.length > 1 || this.headerEvidence(this.start()) === 'header') return false;
    const wide = rows.filter(({ fields }) => fields.values.length === this.width);
    const followsTitle =
      this.records[this.start()] === rows[1] && rows[1].line === rows[0].line + 1 && !COMMENT.test(rows[0].text);
    const isPunctuation = wide.every(({ text }) => /^[^,]*(\d,\d[^,]*$|, )/.test(text)) && this.separator === ',';
    return (
      (wide.length * 3 < rows.length && !wide.includes(rows[rows.length - 1])) ||
      wide.length === 1 ||
      (followsTitle && isPunctuation)
    );
  }

  /** The position of the header, or of the first row. */
  start(): number {
    const { records } = this;
    if (this.options.startLine !== undefined) return 0;
    const nextCandidate = (from: number): number =>
      records.findIndex((_, at) => at >= from && at < LONGEST_PREAMBLE && !this.isTitle(at));
    let start = nextCandidate(0);
    if (start < 0)
      return Math.max(
        0,
        records.findIndex((record) => !isBlankRecord(record)),
      );
    // A few lines like "Printed:,2024-03-01" may have the table's width and still be a preamble.
    for (
      let later = nextCandidate(start + 1), tries = 0;
      later >= 0 && tries < 12;
      later = nextCandidate(later + 1), tries++
    ) {
      const isOdd = records[start].fields.values.length !== this.width;
      if (!isOdd && this.headerEvidence(start) === 'header') break;
      const startsBlock = isOdd || isBlankRecord(records[later - 1]);
      if (startsBlock && records[later].fields.values.length === this.width && this.headerEvidence(later) === 'header')
        start = later;
    }
    return start;
  }

  /** A header has words above columns of numbers or dates. With only text below, there is no telling. */
  headerEvidence(at: number): 'header' | 'data' | 'none' {
    const cells = this.records[at]?.fields.values.map((value) => value.trim()) ?? [];
    const below = this.records.slice(at + 1, at + 1 + ROWS_UNDER_HEADER);
    const firstBlank = below.findIndex(
      (record, place) => place > 0 && isBlankRecord(record) && !isBlankRecord(below[place - 1]),
    );
    const rows = below
      .slice(0, firstBlank < 0 ? undefined : firstBlank)
      .filter(({ fields }) => fields.values.length >= cells.length - 1);
    const above = cells.filter(
      (cell, column) =>
        cell !== '' && !NULL_MARKERS.has(cell) && isTyped(rows.map(({ fields }) => fields.values[column] ?? '')),
    );
    if (above.some((cell) => !isTyped([cell]) && !/^[\d+-][\d.,:/+eE-]*$/.test(cell))) return 'header';
    const areYears =
      above.length > 1 &&
      above.every((cell, place) => /^(18|19|20|21)\d\d$/.test(cell) && (place === 0 || cell > above[place - 1]));
    const firstRowHasYears =
      rows.length > 0 &&
      cells.every((cell, column) => !above.includes(cell) || /^\d{4}$/.test(rows[0].fields.values[column]));
    return above.length === 0 ? 'none' : areYears && !firstRowHasYears ? 'header' : 'data';
  }

  /** Whether the header, or most of some column, has spaces around its unquoted values. */
  isPadded(start: number): boolean {
    const rows = this.records.slice(start, start + 200);
    const padding = (record: CsvRecord, at: number): boolean | undefined => {
      const value = record.fields.values[at] as string | undefined;
      return value && !isQuoted(record.fields, at) ? value !== value.trim() : undefined;
    };
    return (rows[0]?.fields.values ?? []).some((_, at) => {
      const known = rows.map((record) => padding(record, at)).filter((isPadded) => isPadded !== undefined);
      return (
        (known.length > 1 && known.filter(Boolean).length * 2 >= known.length) ||
        (at > 0 && padding(rows[0], at) === true)
      );
    });
  }

  private isTitle(at: number): boolean {
    const record = this.records[at];
    const { values } = record.fields;
    const filled = filledCount(record);
    const next = this.records[at + 1] as CsvRecord | undefined;
    if (filled === 0) return true;
    if (
      COMMENT.test(record.text) &&
      (values.length !== this.width || (next && COMMENT.test(next.text) && this.width > 1))
    )
      return true;
    if (this.width === 1)
      return (
        (COMMENT.test(record.text) && /^\S+\s/.test(record.text)) ||
        (at < 4 && !!next && isBlankRecord(next) && /\s/.test(record.text))
      );
    if (values.length < this.width - 1 || values.length === 1) return true;
    const isSparse = (filled === 1 && values[0].trim() !== '') || (filled <= 2 && filled * 2 < this.width - 1);
    return isSparse && this.records.slice(at + 1, at + LONGEST_PREAMBLE).some((later) => filledCount(later) > filled);
  }
}

function isTyped(values: string[]): boolean {
  const profile = new ColumnProfile();
  for (const value of values) if (value.trim() !== '') profile.see(value.trim());
  const { spelling, question } = profile.verdict({});
  return spelling !== AS_TEXT || question !== undefined;
}
