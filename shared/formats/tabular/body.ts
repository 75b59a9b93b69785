import { sameItems } from '../../storage/lists';
import { type Header, joinedHeader } from './header';
import type { TableLayout } from './layout';
import { filledCount, isBlankRow, type SourceRow } from './source-row';

export type SkipReason = 'above' | 'blank' | 'comment' | 'repeatedHeader' | 'below';

export interface RowHandler {
  header(header: Header): void;
  row(row: SourceRow): void;
  skip(row: SourceRow, reason: SkipReason): void;
}

/** More lines than this after the last full row are rows, not notes. */
const LONGEST_FOOTER = 200;
const USUAL_WIDTH = 50;

/** A wide row counts as several, so that a sample of a wide table is no more work than that of a narrow one. */
function weightOf(width: number): number {
  return Math.max(1, width / USUAL_WIDTH);
}

/** Sorts a source's rows into the header, the data and what lies around them. */
export class Body {
  /** The number of fields in the header, or else in the first row. */
  width = 0;
  /** The fields of the header's first line. A row with just these is a repeated header. */
  headerValues: readonly string[] = [];
  /** Blank and sparse rows, which are a footer if no full row follows them. */
  private readonly pending: SourceRow[] = [];
  private readonly headerLines: SourceRow[] = [];
  /** The rows so far, of which a wide one counts as several. */
  private weight = 0;

  constructor(
    private readonly layout: TableLayout,
    private readonly skipFooter: boolean,
    private readonly handler: RowHandler,
    private readonly mostRows = Infinity,
  ) {}

  get wantsMore(): boolean {
    return this.weight < this.mostRows;
  }

  /**
   * For a reader that gives full rows to the handler by a faster way than `take`: whether it may do so with this line.
   * @param waiting How many rows that reader has yet to tell `countRows` of.
   */
  allowsShortcut(line: number, waiting: number): boolean {
    const isAmongRows = this.weight > 0 && this.pending.length === 0 && line <= (this.layout.lastLine ?? Infinity);
    return isAmongRows && this.weight + (waiting + 1) * weightOf(this.width) < this.mostRows;
  }

  countRows(count: number): void {
    this.weight += count * weightOf(this.width);
  }

  take(row: SourceRow): void {
    const { values } = row.fields;
    if (this.width === 0) {
      const { startLine, header, headerRows = 1, unitsRow } = this.layout;
      if (this.headerLines.length === 0 && (row.line < startLine || isBlankRow(row)))
        return this.handler.skip(row, 'above');
      if (header) {
        this.headerLines.push(row);
        if (this.headerLines.length >= headerRows + (unitsRow ? 1 : 0)) this.endHeader();
        return;
      }
      this.width = values.length;
    }
    if (row.line > (this.layout.lastLine ?? Infinity)) {
      this.pending.push(row);
      return;
    }
    const isFull =
      values.length >= this.width && values.length > 1 && values[0] !== '' && values[values.length >> 1].trim() !== '';
    if (!isFull && this.mayBeFooter(row) && this.pending.length < LONGEST_FOOTER) {
      this.pending.push(row);
      return;
    }
    if (this.pending.length > 0) this.release(this.pending.length);
    this.inBody(row);
  }

  /** Settles the rows that may be a footer. Returns false, and does nothing, if the reading stopped at `mostRows`. */
  end(): boolean {
    if (!this.wantsMore) return false;
    if (this.width === 0 && this.headerLines.length > 0) this.endHeader();
    const isNote = (row: SourceRow, at: number): boolean => {
      const [first] = row.fields.values;
      const followsBlank = at > 0 && isBlankRow(this.pending[at - 1]);
      const standsAlone = row.fields.values.length === 1 && /^(#|--|[_=*`]{3})|\p{L}.*[\s:]/u.test(first);
      return !isBlankRow(row) && this.width > 1 && (standsAlone || (followsBlank && /[^\d\s.,-]/.test(first)));
    };
    const { lastLine } = this.layout;
    const isBelow = lastLine === undefined ? isNote : ({ line }: SourceRow): boolean => line > lastLine;
    const firstNote =
      lastLine !== undefined || (this.skipFooter && this.weight > 0) ? this.pending.findIndex(isBelow) : -1;
    this.release(firstNote < 0 ? this.pending.length : firstNote);
    for (const row of this.pending) this.handler.skip(row, isBlankRow(row) ? 'blank' : 'below');
    return true;
  }

  private endHeader(): void {
    const header = joinedHeader(this.headerLines, !!this.layout.unitsRow);
    this.width = header.fields.values.length;
    this.headerValues = this.headerLines[0].fields.values;
    this.handler.header(header);
  }

  private mayBeFooter(row: SourceRow): boolean {
    const filled = filledCount(row);
    return filled <= 1 || (filled * 2 < this.width && this.pending.length > 0);
  }

  private release(count: number): void {
    for (const row of this.pending.splice(0, count)) this.inBody(row);
  }

  private inBody(row: SourceRow): void {
    const { values, written, kinds } = row.fields;
    // In a single column, "" is the only way to write empty text, and a sheet has no other way to hold a null.
    const isValue = this.width === 1 && (written ?? kinds) !== undefined;
    if (values[0].trim() === '' && isBlankRow(row) && !isValue) return this.handler.skip(row, 'blank');
    if (values.length === 1 && this.width > 1 && row.text.startsWith('#')) return this.handler.skip(row, 'comment');
    if (this.width > 1 && sameItems(values, this.headerValues)) return this.handler.skip(row, 'repeatedHeader');
    this.weight += weightOf(values.length);
    this.handler.row(row);
  }
}
