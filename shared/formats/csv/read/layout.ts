import { ArgumentError } from '../../../values/errors';
import { quoted } from '../../../values/wording';
import { headerEvidence } from '../../tabular/header';
import { COMMENT, layoutOf, SAMPLED_ROWS, TableFinder, type TableLayout } from '../../tabular/layout';
import { type Fields, isBlankRow, isQuoted } from '../../tabular/source-row';
import type { Dialect } from '../dialect';
import type { CsvReadOptions } from '../options';
import { type CsvRecord, RecordReader } from './records';

/** How a file is laid out, as judged from its beginning. */
export interface CsvLayout extends Dialect, TableLayout {}

/** In order of preference. A comma comes last of the usual three, since it is common inside values. */
const SEPARATORS = ['\t', ';', ',', '|'];
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*\r?$/i;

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
  const trials = (given ? [given] : SEPARATORS)
    .flatMap((separator) => dialectsOf(separator, sample, options))
    .map((dialect) => new Trial(dialect, sampledRecords(dialect, sample, isWhole, firstLine), options));
  const best = trials.reduce((leader, trial) => (trial.score > leader.score ? trial : leader));
  const trial =
    given || !best.isOneColumn
      ? best
      : (trials.find((other) => other.width === 1 && other.separator === ',') ??
        trials.find(({ width }) => width === 1) ??
        best);
  return { ...trial.dialect, ...layoutOf(trial.finder, options) };
}

function sampledRecords(dialect: Dialect, sample: string, isWhole: boolean, firstLine: number): CsvRecord[] {
  const records: CsvRecord[] = [];
  const reader: RecordReader = new RecordReader(dialect, (record) => {
    if (record.line >= firstLine) reader.stopped = records.push(record) >= SAMPLED_ROWS;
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

/** The sample as one dialect cuts it. */
class Trial {
  readonly finder: TableFinder;
  /** The commonest number of fields. */
  readonly width: number;
  readonly separator: string;
  private readonly rows: readonly CsvRecord[];
  private scored: number | undefined;

  constructor(
    readonly dialect: Dialect,
    readonly records: readonly CsvRecord[],
    options: CsvReadOptions,
  ) {
    this.finder = new TableFinder(records, options, ({ text }) => text.includes(`${dialect.separator} `));
    this.width = this.finder.width;
    this.separator = dialect.separator;
    this.rows = records.filter((record) => !isBlankRow(record));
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
    const start = this.finder.start();
    const hasHeader = records[start].fields.values.length > 1 && headerEvidence(records, start) === 'header';
    const bonus = (rows[0].fields.values.length === width ? 0.08 : 0) + (hasHeader ? 0.1 : 0) + (width > 2 ? 0.01 : 0);
    this.scored = (fitting / all) * (1 + bonus);
    return this.scored;
  }

  /** Whether the separator is only punctuation inside the values of a single column. */
  get isOneColumn(): boolean {
    const { rows } = this;
    if (this.width === 1) return true;
    if (rows[0].fields.values.length > 1 || headerEvidence(this.records, this.finder.start()) === 'header')
      return false;
    const wide = rows.filter(({ fields }) => fields.values.length === this.width);
    const followsTitle =
      this.records[this.finder.start()] === rows[1] && rows[1].line === rows[0].line + 1 && !COMMENT.test(rows[0].text);
    const isPunctuation = wide.every(({ text }) => /^[^,]*(\d,\d[^,]*$|, )/.test(text)) && this.separator === ',';
    return (
      (wide.length * 3 < rows.length && !wide.includes(rows[rows.length - 1])) ||
      wide.length === 1 ||
      (followsTitle && isPunctuation)
    );
  }
}

/** From 0 to 1. The wrong dialect leaves quotes without partners, and other separators inside the fields. */
function cleanliness(fields: Fields): number {
  const bare = fields.values.filter((_, at) => !isQuoted(fields, at));
  const hasLoneQuote = fields.hasStrayQuote || bare.some((value) => /^\s*"|[;,|\t]"|^[^"]*\D"$/.test(value));
  const mixed = bare.filter((value) => /[;|\t]|[^\d\s],\S|\d,[^\d\s]|,.*\d,\d+,/.test(value)).length;
  return (hasLoneQuote ? 0.3 : 1) * (1 - (0.2 * mixed) / fields.values.length);
}
