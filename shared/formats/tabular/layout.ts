import { hasGroupsAbove, headerEvidence, type HeaderShape, headerShape } from './header';
import type { TableOptions } from './row-source';
import { filledCount, isBlankRow, isQuoted, type SourceRow } from './source-row';

/** Where a table stands among a source's rows, as judged from the first of them. */
export interface TableLayout extends HeaderShape {
  readonly startLine: number;
  readonly header: boolean;
  readonly trim: boolean;
  /** The line of the last row, once a first pass has found a total below it. */
  readonly lastLine?: number;
}

export const SAMPLED_ROWS = 1000;
export const COMMENT = /^\s*(#|--|\/\/)/;
const LONGEST_PREAMBLE = 200;

export function layoutOf(finder: TableFinder, options: TableOptions): TableLayout {
  const { rows } = finder;
  const first = finder.start();
  const start =
    options.startLine === undefined && options.headerRows === undefined && hasGroupsAbove(rows, first)
      ? first - 1
      : first;
  const isAsked = options.startLine !== undefined || options.headerRows !== undefined || options.unitsRow;
  const header = options.header ?? (isAsked || headerEvidence(rows, start) !== 'data');
  const shape = header ? headerShape(rows, start) : {};
  // Told that a second line of names has units, the header does not grow by a line.
  const names = (shape.headerRows ?? 1) - (options.unitsRow && !shape.unitsRow ? 1 : 0);
  return {
    startLine: options.startLine ?? rows[start]?.line ?? 1,
    header,
    headerRows: options.headerRows ?? Math.max(1, names),
    unitsRow: header && (options.unitsRow ?? (shape.unitsRow === true && (options.headerRows ?? names) === names)),
    trim: options.trim ?? finder.isPadded(start),
  };
}

/** Finds the width and the start of a table in a sample of rows. */
export class TableFinder {
  /** The commonest number of fields. */
  readonly width: number;

  /** @param isProse Whether a row's fields look like the parts of a sentence. */
  constructor(
    readonly rows: readonly SourceRow[],
    private readonly options: TableOptions,
    private readonly isProse: (row: SourceRow) => boolean = () => false,
  ) {
    const tally = new Map<number, number>();
    for (const { fields, text } of rows.filter((row) => !isBlankRow(row))) {
      const count = fields.values.length;
      if (count > 1 && !fields.hasStrayQuote)
        tally.set(count, (tally.get(count) ?? 0) + (COMMENT.test(text) ? 0.1 : 1));
    }
    // Wide rows are better evidence: a title has a comma or two by chance, but not ten.
    const weight = ([count, times]: [number, number]): number => times * Math.min(count, 4) + count / 1e5;
    this.width = [...tally].sort((a, b) => weight(b) - weight(a)).at(0)?.[0] ?? 1;
  }

  /** The position of the header, or of the first row. */
  start(): number {
    const { rows } = this;
    if (this.options.startLine !== undefined) return 0;
    const nextCandidate = (from: number): number =>
      rows.findIndex((_, at) => at >= from && at < LONGEST_PREAMBLE && !this.isTitle(at));
    let start = nextCandidate(0);
    if (start < 0)
      return Math.max(
        0,
        rows.findIndex((row) => !isBlankRow(row)),
      );
    // A few lines like "Printed:,2024-03-01" may have the table's width and still be a preamble.
    let later = start;
    for (let tries = 0; tries < 12; tries++) {
      later = nextCandidate(later + 1);
      if (later < 0) break;
      const isOdd = rows[start].fields.values.length !== this.width;
      if (!isOdd && headerEvidence(this.rows, start) === 'header') break;
      const startsBlock = isOdd || isBlankRow(rows[later - 1]);
      if (
        startsBlock &&
        rows[later].fields.values.length === this.width &&
        headerEvidence(this.rows, later) === 'header'
      )
        start = later;
    }
    return start;
  }

  /** Whether the header, or most of some column, has spaces around its unquoted values. */
  isPadded(start: number): boolean {
    const first = this.rows.slice(start, start + 200);
    const padding = (row: SourceRow, at: number): boolean | undefined => {
      const value = row.fields.values[at] as string | undefined;
      return value && !isQuoted(row.fields, at) ? value !== value.trim() : undefined;
    };
    return (first[0]?.fields.values ?? []).some((_, at) => {
      const known = first.map((row) => padding(row, at)).filter((isPadded) => isPadded !== undefined);
      return (
        (known.length > 1 && known.filter(Boolean).length * 2 >= known.length) ||
        (at > 0 && padding(first[0], at) === true)
      );
    });
  }

  private isTitle(at: number): boolean {
    const row = this.rows[at];
    const { values } = row.fields;
    const filled = filledCount(row);
    const next = this.rows[at + 1] as SourceRow | undefined;
    if (filled === 0) return true;
    if (COMMENT.test(row.text) && (values.length !== this.width || (next && COMMENT.test(next.text) && this.width > 1)))
      return true;
    // A comment may have the table's width by chance. Then the true header follows it, or the rows are less spaced.
    if (
      COMMENT.test(row.text) &&
      next &&
      (headerEvidence(this.rows, at + 1) === 'header' ||
        (this.isProse(row) && !this.isProse(next) && headerEvidence(this.rows, at + 1) === 'none'))
    )
      return true;
    if (this.width === 1)
      return (
        (COMMENT.test(row.text) && /^\S+\s/.test(row.text)) ||
        (at < 4 && !!next && isBlankRow(next) && /\s/.test(row.text))
      );
    // Rows may end in more separators than the header does.
    const isShort =
      values.length < this.width - 1 &&
      this.rows
        .slice(at + 1, at + LONGEST_PREAMBLE)
        .some(({ fields }) => fields.values.slice(values.length + 1).some(Boolean));
    if (isShort || values.length === 1) return true;
    const isSparse = (filled === 1 && values[0].trim() !== '') || (filled <= 2 && filled * 2 < this.width - 1);
    return isSparse && this.rows.slice(at + 1, at + LONGEST_PREAMBLE).some((later) => filledCount(later) > filled);
  }
}
