import { isSolid } from '../../text/fast-cells';
import type { Fields } from '../../tabular/source-row';

const QUOTE = 34;
/** The cells of one batch are few enough to stay in the processor's cache. */
const MOST_CELLS = 2048;

/**
 * A run of regular lines, with their fields found where they stand in the file's text. Such a line has the usual number
 * of fields, and quotes, if any, only around whole fields. Any other line is for `FieldSplitter`.
 */
export class RegularLines {
  source = '';
  count = 0;
  /** The number of the first line, counted from 1. */
  firstLine = 0;
  /** All lines of a batch have the same line end. */
  lineEnd = '';
  /** By cell, which is `line * width + field`, and without the quotes. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly quoted: Uint8Array;
  private readonly unquoted: Fields = { values: [] };
  private readonly inQuotes = { values: [] as string[], written: [] as string[] };

  /** @param separator One character. */
  constructor(
    private readonly separator: string,
    readonly width: number,
  ) {
    const cells = Math.max(1, Math.floor(MOST_CELLS / width)) * width;
    this.starts = new Int32Array(cells);
    this.ends = new Int32Array(cells);
    this.quoted = new Uint8Array(cells);
  }

  get isFull(): boolean {
    return this.count * this.width === this.starts.length;
  }

  /** Finds the fields of what would be the next line. False if it is no such line, or has fewer than two that are not blank. */
  split(start: number, end: number, hasQuotes: boolean): boolean {
    const { source, separator, starts, ends, quoted } = this;
    let at = start;
    let filled = 0;
    for (let cell = this.count * this.width, last = cell + this.width; cell < last; cell++, at++) {
      if (at > end) return false;
      const quotes = hasQuotes && source.charCodeAt(at) === QUOTE ? 1 : 0;
      const first = at + quotes;
      const found = source.indexOf(quotes ? '"' : separator, first);
      at = found < 0 || found > end ? end : found;
      if (hasQuotes && !quotes && hasQuote(source, first, at)) return false;
      if (filled < 2 && at > first && isSolid(source.charCodeAt(first))) filled++;
      starts[cell] = first;
      ends[cell] = at;
      quoted[cell] = quotes;
      at += quotes;
      if (quotes && (at > end || (at < end && source[at] !== separator))) return false;
    }
    return at > end && filled === 2;
  }

  /** Whether a field has this text in the line that was split last, and is not yet counted. */
  hasValue(field: number, text: string): boolean {
    const cell = this.count * this.width + field;
    return this.ends[cell] - this.starts[cell] === text.length && this.source.startsWith(text, this.starts[cell]);
  }

  valuesOf(line: number): string[] {
    const first = line * this.width;
    return Array.from({ length: this.width }, (_, at) =>
      this.source.slice(this.starts[first + at], this.ends[first + at]),
    );
  }

  /** A line as it is written, without its line end. */
  textOf(line: number): string {
    const first = line * this.width;
    const last = (line + 1) * this.width - 1;
    return this.source.slice(this.starts[first] - this.quoted[first], this.ends[last] + this.quoted[last]);
  }

  /** Fields of which only this cell's is right, and only until the next call. Reusing them saves an object for each cell. */
  fieldsFor(cell: number): Fields {
    const fields = this.quoted[cell] ? this.inQuotes : this.unquoted;
    const field = cell % this.width;
    fields.values[field] = this.source.slice(this.starts[cell], this.ends[cell]);
    if (fields.written) fields.written[field] = this.source.slice(this.starts[cell] - 1, this.ends[cell] + 1);
    return fields;
  }
}

function hasQuote(source: string, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (source.charCodeAt(at) === QUOTE) return true;
  return false;
}
