import { Body, type RowHandler } from '../../tabular/body';
import { isUsualDialect } from '../dialect';
import type { CsvLayout } from './layout';
import { CsvLoader } from './loader';
import { RaggedLines } from './ragged-lines';
import { type LineTaker, RecordReader } from './records';
import { RegularLines } from './regular-lines';

/** Hands the records of a text to `handler`, or only about `mostRows`. Returns whether it reached the end. */
export async function scanText(
  chunks: AsyncIterable<string>,
  layout: CsvLayout,
  skipFooter: boolean,
  handler: RowHandler,
  mostRows?: number,
): Promise<boolean> {
  const ragged = new RaggedLines();
  const guarded: RowHandler = {
    header(header) {
      ragged.widen(header.fields, header.lines[header.lines.length - 1].line);
      handler.header(header);
    },
    row(row) {
      ragged.widen(row.fields, row.line);
      ragged.add(1, row.fields.values.length);
      handler.row(row);
    },
    skip: (row, reason) => handler.skip(row, reason),
  };
  const body = new Body(layout, skipFooter, guarded, mostRows);
  const hasSimpleDialect = layout.separator.length === 1 && layout.separator !== ' ' && isUsualDialect(layout);
  const batcher =
    handler instanceof CsvLoader && hasSimpleDialect
      ? new LineBatcher(layout.separator, body, handler, ragged)
      : undefined;
  const reader: RecordReader = new RecordReader(
    layout,
    (record) => {
      batcher?.flush();
      body.take(record);
      reader.stopped = !body.wantsMore;
    },
    batcher?.takeLine,
  );
  await reader.run(chunks);
  batcher?.flush();
  return body.end();
}

/** The fast path: gathers lines that can be nothing but rows, and gives them to the loader in batches. */
class LineBatcher {
  private lines: RegularLines | undefined;

  constructor(
    private readonly separator: string,
    private readonly body: Body,
    private readonly loader: CsvLoader,
    private readonly ragged: RaggedLines,
  ) {}

  readonly takeLine: LineTaker = (source, start, end, lineEnd, line, hasQuotes) => {
    const { width, headerValues: names } = this.body;
    if (width < 2 || !this.body.allowsShortcut(line, this.lines?.count ?? 0)) return false;
    this.lines ??= new RegularLines(this.separator, width);
    const { lines } = this;
    if (lines.isFull || lines.source !== source || lines.lineEnd !== lineEnd) this.flush();
    if (lines.count === 0) {
      if (this.loader.regularWidth !== width) return false;
      lines.lineEnd = lineEnd;
      lines.firstLine = line;
    }
    lines.source = source;
    if (!lines.split(start, end, hasQuotes)) return false;
    const mayRepeatHeader =
      names.length > 0 && lines.hasValue(0, names[0]) && lines.hasValue(width - 1, names[width - 1]);
    if (mayRepeatHeader) return false;
    lines.count++;
    return true;
  };

  flush(): void {
    const { lines } = this;
    if (!lines?.count) return;
    this.ragged.add(lines.count, lines.width);
    this.body.countRows(lines.count);
    this.loader.regularRows(lines);
    lines.count = 0;
  }
}
