import { isSolid } from '../text/plain-cells';
import type { Fields } from './fields';

const QUOTE = 34;

/**
 * Finds the fields of an everyday line where it stands in the file's text: one with the usual number of fields,
 * and with quotes, if any, only around whole fields. Any other line is for `FieldSplitter`.
 */
export class PlainLine {
  source = '';
  start = 0;
  end = 0;
  lineEnd = '';
  /** Counted from 1. */
  number = 0;
  /** By field, without the quotes. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** How many fields are surely not blank. */
  filled = 0;
  private readonly quoted: Uint8Array;
  private readonly separator: number;
  private readonly bare: Fields = { values: [] };
  private readonly inQuotes = { values: [] as string[], written: [] as string[] };

  /** @param separator One character. */
  constructor(
    separator: string,
    readonly width: number,
  ) {
    this.separator = separator.charCodeAt(0);
    [this.starts, this.ends, this.quoted] = [new Int32Array(width), new Int32Array(width), new Uint8Array(width)];
  }

  /** False if the line is not such a one. */
  split(source: string, start: number, end: number): boolean {
    const { separator, width } = this;
    let at = start;
    let filled = 0;
    for (let field = 0; field < width; field++, at++) {
      if (at > end) return false;
      const quotes = source.charCodeAt(at) === QUOTE ? 1 : 0;
      const closer = quotes ? QUOTE : separator;
      const first = (at += quotes);
      for (let code; at < end && (code = source.charCodeAt(at)) !== closer; at++) if (code === QUOTE) return false;
      if (at > first && isSolid(source.charCodeAt(first))) filled++;
      this.starts[field] = first;
      this.ends[field] = at;
      this.quoted[field] = quotes;
      if (quotes && (++at > end || (at < end && source.charCodeAt(at) !== separator))) return false;
    }
    this.source = source;
    this.start = start;
    this.end = end;
    this.filled = filled;
    return at > end;
  }

  isQuoted(field: number): boolean {
    return this.quoted[field] === 1;
  }

  hasValue(field: number, text: string): boolean {
    return this.ends[field] - this.starts[field] === text.length && this.source.startsWith(text, this.starts[field]);
  }

  /** Fields that are right at this one place, until the next call. */
  fieldsFor(field: number): Fields {
    const fields = this.isQuoted(field) ? this.inQuotes : this.bare;
    fields.values[field] = this.source.slice(this.starts[field], this.ends[field]);
    if (fields.written) fields.written[field] = this.source.slice(this.starts[field] - 1, this.ends[field] + 1);
    return fields;
  }
}
