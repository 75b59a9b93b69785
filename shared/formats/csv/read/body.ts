import { sameItems } from '../../../storage/lists';
import { isUsualDialect } from '../dialect';
import { type Header, joinedHeader } from './header';
import type { CsvLayout } from './layout';
import { type CsvRecord, filledCount, isBlankRecord, type LineTaker } from './records';
import { PlainLines } from './plain-lines';

export type SkipReason = 'above the table' | 'blank' | 'comment' | 'repeated header' | 'below the table';

export interface BodyHandler {
  header(header: Header): void;
  row(record: CsvRecord): void;
  skip(record: CsvRecord, reason: SkipReason): void;
  /** A quick way for everyday rows, if they have so many fields. */
  readonly plain?: { readonly width: () => number | undefined; rows(lines: PlainLines): void };
}

/** More lines than this after the last full row are rows, not notes. */
const LONGEST_FOOTER = 200;

/** Sorts a file's records into the header, the rows and what lies around them. */
export class Body {
  /** The number of fields in the header, or else in the first row. */
  width = 0;
  private headerValues: string[] = [];
  /** Blank and sparse records, which are a footer if no full row follows them. */
  private pending: CsvRecord[] = [];
  private readonly headerLines: CsvRecord[] = [];
  private readonly takesLines: boolean;
  private plain: PlainLines | undefined;
  private hasRows = false;

  constructor(
    private readonly layout: CsvLayout,
    private readonly skipFooter: boolean,
    private readonly handler: BodyHandler,
  ) {
    this.takesLines = layout.separator.length === 1 && layout.separator !== ' ' && isUsualDialect(layout);
  }

  take(record: CsvRecord): void {
    const { values } = record.fields;
    this.handOver();
    if (this.width === 0) {
      const { startLine, header, headerRows = 1, unitsRow } = this.layout;
      if (this.headerLines.length === 0 && (record.line < startLine || isBlankRecord(record)))
        return this.handler.skip(record, 'above the table');
      if (header)
        return this.headerLines.push(record) >= headerRows + Number(!!unitsRow) ? this.endHeader() : undefined;
      this.width = values.length;
    }
    if (record.line > (this.layout.lastLine ?? Infinity)) {
      this.pending.push(record);
      return;
    }
    const isFull =
      values.length >= this.width && values.length > 1 && values[0] !== '' && values[values.length >> 1].trim() !== '';
    if (!isFull && this.mayBeFooter(record) && this.pending.length < LONGEST_FOOTER) {
      this.pending.push(record);
      return;
    }
    if (this.pending.length > 0) this.release(this.pending.length);
    this.inBody(record);
  }

  /** Takes a line that can be nothing but a row. */
  readonly takeLine: LineTaker = (source, start, end, lineEnd, number, hasQuotes) => {
    const { width, headerValues: names } = this;
    if (!this.hasRows || this.pending.length > 0 || !this.takesLines || width < 2) return false;
    if (number > (this.layout.lastLine ?? Infinity)) return false;
    const lines = (this.plain ??= new PlainLines(this.layout.separator, width));
    if (lines.isFull || lines.source !== source || lines.lineEnd !== lineEnd) this.handOver();
    if (lines.count === 0) {
      if (this.handler.plain?.width() !== width) return false;
      lines.lineEnd = lineEnd;
      lines.number = number;
    }
    lines.source = source;
    if (!lines.split(start, end, hasQuotes)) return false;
    if (names.length > 0 && lines.hasValue(0, names[0]) && lines.hasValue(width - 1, names[width - 1])) return false;
    lines.count++;
    return true;
  };

  end(): void {
    this.handOver();
    if (this.width === 0 && this.headerLines.length > 0) this.endHeader();
    const isNote = (record: CsvRecord, at: number): boolean => {
      const [first] = record.fields.values;
      const followsBlank = at > 0 && isBlankRecord(this.pending[at - 1]);
      const standsAlone = record.fields.values.length === 1 && /^(#|--|[_=*`]{3})|\p{L}.*[\s:]/u.test(first);
      return !isBlankRecord(record) && this.width > 1 && (standsAlone || (followsBlank && /[^\d\s.,-]/.test(first)));
    };
    const { lastLine } = this.layout;
    const isBelow = lastLine === undefined ? isNote : ({ line }: CsvRecord): boolean => line > lastLine;
    const firstNote =
      lastLine !== undefined || (this.skipFooter && this.hasRows) ? this.pending.findIndex(isBelow) : -1;
    this.release(firstNote < 0 ? this.pending.length : firstNote);
    for (const record of this.pending) this.handler.skip(record, isBlankRecord(record) ? 'blank' : 'below the table');
  }

  private handOver(): void {
    const { plain } = this;
    if (!plain?.count) return;
    this.handler.plain?.rows(plain);
    plain.count = 0;
  }

  private endHeader(): void {
    const header = joinedHeader(this.headerLines, !!this.layout.unitsRow);
    this.width = header.fields.values.length;
    this.headerValues = this.headerLines[0].fields.values;
    this.handler.header(header);
  }

  private mayBeFooter(record: CsvRecord): boolean {
    const filled = filledCount(record);
    return filled <= 1 || (filled * 2 < this.width && this.pending.length > 0);
  }

  private release(count: number): void {
    for (const record of this.pending.splice(0, count)) this.inBody(record);
  }

  private inBody(record: CsvRecord): void {
    const { values, written } = record.fields;
    // In a single column, "" is the only way to write empty text.
    const isEmptyText = this.width === 1 && written !== undefined;
    if (values[0].trim() === '' && isBlankRecord(record) && !isEmptyText) return this.handler.skip(record, 'blank');
    if (values.length === 1 && this.width > 1 && record.text.startsWith('#'))
      return this.handler.skip(record, 'comment');
    if (this.width > 1 && sameItems(values, this.headerValues)) return this.handler.skip(record, 'repeated header');
    this.hasRows = true;
    this.handler.row(record);
  }
}
