import { ChunkParser } from '../../text/chunk-parser';
import { closingQuote, type Dialect } from '../dialect';
import type { SourceRow } from '../../tabular/source-row';
import { FieldSplitter } from './fields';

/** A line of a file, or several where a quoted field has line ends. Its text is as written, without the last line end. */
export interface CsvRecord extends SourceRow {
  /** Empty for a last line that has none. */
  readonly lineEnd: string;
}

/** An open quote with no partner in this many characters is a stray one. */
const LONGEST_FIELD = 64 * 1024 * 1024;
const LINE_END = /\r\n?|\n/g;
const UNFINISHED = -1;

/** Is offered each line that ends in LF or CRLF, before it is cut out. True if it has dealt with it as a whole record. */
export type LineTaker = (
  source: string,
  start: number,
  end: number,
  lineEnd: string,
  line: number,
  hasQuotes: boolean,
) => boolean;

/** Cuts text into records at line ends of any kind. A stray quote spoils its own line and no other. */
export class RecordReader extends ChunkParser {
  private readonly splitter: FieldSplitter;
  private nextLine = 1;

  constructor(
    dialect: Dialect,
    private readonly onRecord: (record: CsvRecord) => void,
    private readonly takeLine?: LineTaker,
  ) {
    super();
    this.splitter = new FieldSplitter(dialect);
  }

  protected scan(isLast: boolean): void {
    const { buffer } = this;
    const nextOf = (character: string): number => (buffer.indexOf(character, this.at) + 1 || buffer.length + 1) - 1;
    let quote = -1;
    let carriageReturn = -1;
    let lineFeed = -1;
    while (this.at < buffer.length && !this.stopped) {
      if (carriageReturn < this.at) carriageReturn = nextOf('\r');
      if (lineFeed < this.at) lineFeed = nextOf('\n');
      if (lineFeed < buffer.length && carriageReturn >= lineFeed - 1) {
        const end = Math.min(lineFeed, carriageReturn);
        const lineEnd = end === lineFeed ? '\n' : '\r\n';
        if (quote < this.at) quote = nextOf(this.splitter.quote);
        const isTaken = this.takeLine?.(buffer, this.at, end, lineEnd, this.nextLine, quote < end);
        if (isTaken || lineFeed < quote) {
          if (!isTaken) this.unquotedLine(buffer.slice(this.at, end), lineEnd);
          this.nextLine++;
          this.at = lineFeed + 1;
          continue;
        }
      }
      let end = this.lineEndAfter(this.at, isLast);
      if (end === UNFINISHED) return;
      let text = buffer.slice(this.at, end);
      let lines = 1;
      if (text.includes(this.splitter.quote)) {
        end = this.recordEnd(end, isLast);
        if (end === UNFINISHED) return;
        text = buffer.slice(this.at, end);
        // A bare CR inside quotes is not a new line to an editor, unless that is how the file ends its lines.
        lines += text.match(buffer[end] === '\r' && buffer[end + 1] !== '\n' ? LINE_END : /\n/g)?.length ?? 0;
      }
      const lineEnd = end === buffer.length ? '' : buffer.startsWith('\r\n', end) ? '\r\n' : buffer[end];
      this.onRecord({ fields: this.splitter.split(text), text, lineEnd, line: this.nextLine });
      this.nextLine += lines;
      this.at = end + lineEnd.length;
    }
  }

  private unquotedLine(text: string, lineEnd: string): void {
    this.onRecord({ fields: this.splitter.split(text), text, lineEnd, line: this.nextLine });
  }

  private lineEndAfter(from: number, isLast: boolean): number {
    LINE_END.lastIndex = from;
    const match = LINE_END.exec(this.buffer);
    if (isLast) return match?.index ?? this.buffer.length;
    // A CR at the very end may be the first half of a CRLF.
    return match && LINE_END.lastIndex < this.buffer.length ? match.index : UNFINISHED;
  }

  /** Follows quoted fields across lines. If one does not close as a field should, the record ends with its line. */
  private recordEnd(firstLineEnd: number, isLast: boolean): number {
    const { buffer } = this;
    const { separator, quote, dialect } = this.splitter;
    const skipSpaces = (from: number): number => {
      let at = from;
      while (buffer[at] === ' ' && separator !== ' ') at++;
      return at;
    };
    let lineEnd = firstLineEnd;
    for (let at = this.at; ; at += separator.length) {
      at = skipSpaces(at);
      if (buffer[at] === quote) {
        const close = closingQuote(buffer, at, dialect);
        const after = skipSpaces(close + 1);
        const needsMore = close < 0 ? buffer.length - at < LONGEST_FIELD : after >= buffer.length;
        if (needsMore && !isLast) return UNFINISHED;
        const endsField =
          after >= buffer.length || buffer.startsWith(separator, after) || '\r\n'.includes(buffer[after]);
        if (close < 0 || !endsField) return lineEnd;
        if (close > lineEnd) lineEnd = this.lineEndAfter(close, isLast);
        if (lineEnd === UNFINISHED) return UNFINISHED;
        at = close;
      }
      while (at < lineEnd && !buffer.startsWith(separator, at)) at++;
      if (at >= lineEnd) return lineEnd;
    }
  }
}
