import { ArgumentError } from '../../../values/errors';
import { quoted } from '../../../values/wording';
import type { Dialect } from '../dialect';
import { hasGroupsAbove, headerEvidence, type HeaderShape, headerShape } from './header';
import { type Fields, isQuoted } from './fields';
import type { CsvReadOptions } from '../options';
import { type CsvRecord, filledCount, isBlankRecord, RecordReader } from './records';

/** How a file is laid out, as judged from its beginning. */
export interface CsvLayout extends Dialect, HeaderShape {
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
const LONGEST_PREAMBLE = 200;
const COMMENT = /^\s*(#|--|\/\/)/;

/** @param sample The file's beginning, or all of it. */
export function detectLayout(sample: string, isWhole: boolean, options: CsvReadOptions): CsvLayout {
  if (options.separator !== undefined && !/^[^"\r\n]+$/.test(options.separator)) {
    throw new ArgumentError(`${quoted(options.separator)} cannot be a separator.`);
  }
  const named = SEPARATOR_LINE.exec(sample.slice(0, sample.search(/[\r\n]|$/)))?.[1];
  const given = options.separator ?? named;
  for (const mark of [options.quote, options.escape])
    if (mark !== undefined && (!/^[^\s\w]$/.test(mark) || given?.includes(mark)))
      throw new ArgumentError(`${quoted(mark)} cannot be a quote or an escape.`);
  const firstLine = options.startLine ?? (named ? 2 : 1);
  const readings = (given ? [given] : SEPARATORS)
    .flatMap((separator) => dialectsOf(separator, sample, options))
    .map((dialect) => new Reading(dialect, sampledRecords(dialect, sample, isWhole, firstLine), options));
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
  return { ...layoutOf(new Reading({ separator: '\t' }, wanted, options), options), trim: options.trim ?? false };
}

function sampledRecords(dialect: Dialect, sample: string, isWhole: boolean, firstLine: number): CsvRecord[] {
  const records: CsvRecord[] = [];
  const reader: RecordReader = new RecordReader(dialect, (record) => {
    if (record.line >= firstLine) reader.stopped = records.push(record) >= SAMPLED_RECORDS;
  });
  reader.write(sample);
  if (isWhole) reader.end();
  return records;
}

/** The usual quoting comes first, so another is taken only where it gives a better table. */
function dialectsOf(separator: string, sample: string, { quote, escape }: CsvReadOptions): Dialect[] {
  const head = sample.slice(0, 1 << 16);
  const hasTrailingCommas = separator !== ',' && /,,\r?$/m.test(head) && head.includes(separator) ? true : undefined;
  const quotes = quote ? [quote] : head.includes(`${separator}'`) || /^'/m.test(head) ? ['"', "'"] : ['"'];
  return quotes.flatMap((own) =>
    (escape ? [escape] : sample.includes(`\\${own}`) ? [own, '\\'] : [own]).map((mark) => ({
      separator,
      quote: own,
      escape: mark,
      hasTrailingCommas,
    })),
  );
}

function layoutOf(reading: Reading, options: CsvReadOptions): CsvLayout {
  const { dialect, records } = reading;
  const first = reading.start();
  const start =
    options.startLine === undefined && options.headerRows === undefined && hasGroupsAbove(records, first)
      ? first - 1
      : first;
  const isAsked = options.startLine !== undefined || options.headerRows !== undefined || options.unitsRow;
  const header = options.header ?? (isAsked || headerEvidence(records, start) !== 'data');
  const shape = header ? headerShape(records, start) : {};
  // Told that a second line of names has units, the header does not grow by a line.
  const names = (shape.headerRows ?? 1) - (options.unitsRow && !shape.unitsRow ? 1 : 0);
  return {
    ...dialect,
    startLine: options.startLine ?? records[start]?.line ?? 1,
    header,
    headerRows: options.headerRows ?? Math.max(1, names),
    unitsRow: header && (options.unitsRow ?? (shape.unitsRow === true && (options.headerRows ?? names) === names)),
    trim: options.trim ?? reading.isPadded(start),
  };
}

/** The sample as one dialect cuts it. */
class Reading {
  /** The commonest number of fields. */
  readonly width: number;
  readonly separator: string;
  private readonly rows: readonly CsvRecord[];
  private scored: number | undefined;

  constructor(
    readonly dialect: Dialect,
    readonly records: readonly CsvRecord[],
    private readonly options: CsvReadOptions,
  ) {
    this.separator = dialect.separator;
    this.rows = records.filter((record) => !isBlankRecord(record));
    const tally = new Map<number, number>();
    for (const { fields, text } of this.rows) {
      const count = fields.values.length;
      if (count > 1 && !fields.hasStrayQuote)
        tally.set(count, (tally.get(count) ?? 0) + (COMMENT.test(text) ? 0.1 : 1));
    }
    // Wide records are better evidence: a title has a comma or two by chance, but not ten.
    const weight = ([count, times]: [number, number]): number => times * Math.min(count, 4) + count / 1e5;
    this.width = [...tally].sort((a, b) => weight(b) - weight(a)).at(0)?.[0] ?? 1;
  }

  /** How much of the text is in rows of one width with clean fields, and whether those have a header. */
  get score(): number {
    const { rows, width, records } = this;
    if (width === 1 || this.scored !== undefined) return this.scored ?? 0;
    let fitting = 0;
    let all = 0;
    for (const { fields, text } of rows) {
      const size = COMMENT.test(text) ? text.length / 20 : text.length;
      const count = fields.values.length;
      all += size;
      fitting += size * (count === width ? 1 : count > 1 ? 0.5 : 0) * cleanliness(fields);
    }
    const start = this.start();
    const hasHeader = records[start].fields.values.length > 1 && headerEvidence(records, start) === 'header';
    const bonus = (rows[0].fields.values.length === width ? 0.08 : 0) + (hasHeader ? 0.1 : 0) + (width > 2 ? 0.01 : 0);
    return (this.scored = (fitting / all) * (1 + bonus));
  }

  /** Whether the separator is only punctuation inside the values of a single column. */
  get isOneColumn(): boolean {
    const { rows } = this;
    if (this.width === 1) return true;
    if (rows[0].fields.values.length > 1 || headerEvidence(this.records, this.start()) === 'header') return false;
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
      if (!isOdd && headerEvidence(this.records, start) === 'header') break;
      const startsBlock = isOdd || isBlankRecord(records[later - 1]);
      if (
        startsBlock &&
        records[later].fields.values.length === this.width &&
        headerEvidence(this.records, later) === 'header'
      )
        start = later;
    }
    return start;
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
    // A comment may have the table's width by chance. Then the true header follows it, or the rows are less spaced.
    const isProse = (text: string): boolean => text.includes(`${this.separator} `);
    if (
      COMMENT.test(record.text) &&
      next &&
      (headerEvidence(this.records, at + 1) === 'header' ||
        (isProse(record.text) && !isProse(next.text) && headerEvidence(this.records, at + 1) === 'none'))
    )
      return true;
    if (this.width === 1)
      return (
        (COMMENT.test(record.text) && /^\S+\s/.test(record.text)) ||
        (at < 4 && !!next && isBlankRecord(next) && /\s/.test(record.text))
      );
    // Rows may end in more separators than the header does.
    const isShort =
      values.length < this.width - 1 &&
      this.records
        .slice(at + 1, at + LONGEST_PREAMBLE)
        .some(({ fields }) => fields.values.slice(values.length + 1).some(Boolean));
    if (isShort || values.length === 1) return true;
    const isSparse = (filled === 1 && values[0].trim() !== '') || (filled <= 2 && filled * 2 < this.width - 1);
    return isSparse && this.records.slice(at + 1, at + LONGEST_PREAMBLE).some((later) => filledCount(later) > filled);
  }
}

/** From 0 to 1. The wrong dialect leaves quotes without partners, and other separators inside the fields. */
function cleanliness(fields: Fields): number {
  const bare = fields.values.filter((_, at) => !isQuoted(fields, at));
  const hasLoneQuote = fields.hasStrayQuote || bare.some((value) => /^\s*"|[;,|\t]"|^[^"]*\D"$/.test(value));
  const mixed = bare.filter((value) => /[;|\t]|[^\d\s],\S|\d,[^\d\s]|,.*\d,\d+,/.test(value)).length;
  return (hasLoneQuote ? 0.3 : 1) * (1 - (0.2 * mixed) / fields.values.length);
}
