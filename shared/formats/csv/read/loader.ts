import type { DataColumn } from '../../../model/data-column';
import { DataSet } from '../../../model/data-set';
import type { DataTable } from '../../../model/data-table';
import { setErrorAt } from '../../../model/rows/row-errors';
import { counted, quoted } from '../../../values/wording';
import { admitLoadedRows } from '../../loaded-rows';
import { keepSpelling } from '../../../model/schema/column-spelling';
import { UNRECOGNISED } from '../../../values/reading/text-shapes';
import { FORMAT_PROPERTY } from '../../../values/reading/typing';
import type { Header } from './header';
import { type PlainCells, plainCellsFor } from '../../text/plain-cells';
import type { BodyHandler, SkipReason } from './body';
import type { CsvFile } from './csv-file';
import type { CsvForm } from '../csv-form';
import { type Fields, FieldSplitter } from './fields';
import type { PlainLines } from './plain-lines';
import { type ColumnSurvey, type CsvPlan, fieldValue } from './plan';
import type { CsvRecord } from './records';
import { CsvReport } from './report';

/** Short lines at the top of a file must not make it ask for more memory than this. */
const MOST_RESERVED_CELLS = 100_000_000;

/** Fills a table, and notes what a later save needs to give back the same lines. */
export class Loader implements BodyHandler {
  readonly dataSet = new DataSet();
  readonly report = new CsvReport();
  /** A value has shown a guessed plan to be wrong. The rest of the file is only surveyed. */
  hasGivenUp = false;
  /** That of the last row, or else of the header. */
  lastLine = 0;
  /** The first line of the footer that is not blank. */
  footerStart: CsvRecord | undefined;
  readonly plain = {
    width: (): number | undefined => (this.trailer === '' ? this.plan.columns.length : undefined),
    rows: (lines: PlainLines): void => this.plainRows(lines),
  };
  /** The last row, or its text. */
  private last: Fields | string = '';
  private readonly table: DataTable;
  private readonly plainCells: (PlainCells | undefined)[];
  private readonly plainKinds: Int32Array;
  private readonly columns: (DataColumn | undefined)[];
  private readonly lines = new Map<number, string>();
  private readonly gaps = new Map<number, string>();
  private skipped = '';
  private preamble = '';
  private headerLine: string | undefined;
  private lineEnd = '';
  private trailer: string | undefined;
  private endsOpen = false;

  /** @param survey Where the plan is a guess, this is shown every field that could tell it something new. */
  constructor(
    private readonly plan: CsvPlan,
    private readonly file: CsvFile,
    private readonly survey?: ColumnSurvey,
  ) {
    this.table = this.dataSet.tables.add(file.options.name);
    this.columns = plan.columns.map(({ include, name, spelling }) =>
      include ? this.table.columns.add(name, spelling.type.name) : undefined,
    );
    if (survey) this.table.store.leaveRoom(Math.min(file.likelyLines ?? 0, MOST_RESERVED_CELLS / plan.columns.length));
    this.plainKinds = new Int32Array(plan.columns.length);
    const isTidy = !plan.cleaning.stripBrackets && plan.cleaning.nullMarkers.length === 0;
    this.plainCells = this.columns.map((column, at) =>
      column && isTidy ? plainCellsFor(plan.columns[at].spelling, column.store.vector) : undefined,
    );
  }

  get lastRow(): readonly string[] {
    return (typeof this.last === 'string' ? new FieldSplitter(this.file.layout).split(this.last) : this.last).values;
  }

  header(record: Header): void {
    this.survey?.header(record);
    this.headerLine = record.text + record.lineEnd;
    this.lineEnd = record.lineEnd;
    this.lastLine = record.line;
    this.endsOpen = record.lineEnd === '';
  }

  skip(record: CsvRecord, reason: SkipReason): void {
    this.report.skip(record, reason);
    if (reason === 'below the table') this.footerStart ??= record;
    if (reason === 'above the table') this.preamble += record.text + record.lineEnd;
    else this.skipped += record.text + record.lineEnd;
  }

  row(record: CsvRecord): void {
    if (this.hasGivenUp) return this.survey?.row(record);
    this.last = record.fields;
    const { table, plan } = this;
    const { values, written } = record.fields;
    const row = table.store.allocate();
    const fault = this.faultOf(record);
    this.lineEnd ||= record.lineEnd;
    if (!fault) this.trailer ??= this.file.layout.separator.repeat(Math.max(0, values.length - plan.columns.length));
    let isUsual = !written && !fault && values.length === plan.columns.length + (this.trailer?.length ?? 0);
    // A new row is all nulls, so the cells that a line or a sheet lacks cost no time.
    const width = Math.min(plan.columns.length, values.length);
    for (let at = 0; at < width; at++) {
      if (record.fields.kinds && !record.fields.kinds[at]) {
        this.plainKinds[at] = UNRECOGNISED;
        continue;
      }
      const isReadable = values[at] && record.fields.kinds?.[at] !== 'error';
      this.plainKinds[at] =
        (isReadable && this.plainCells[at]?.read(values[at], 0, values[at].length, row)) || UNRECOGNISED;
      if (this.plainKinds[at] === UNRECOGNISED && !this.loadField(row, record.fields, at, record.line)) isUsual = false;
    }
    this.survey?.row(record, this.file.isSheet ? this.plainKinds : undefined);
    if (fault) this.mark(row, null, `Line ${record.line} ${fault}.`);
    const isKept = !(isUsual && record.lineEnd === this.lineEnd) && !this.file.isSheet;
    this.endRow(row, record.line, isKept ? record.text + record.lineEnd : undefined);
    this.endsOpen = record.lineEnd === '';
  }

  /** Column by column, since a loop over one kind of value is much quicker. */
  private plainRows(lines: PlainLines): void {
    const { store } = this.table;
    const { count, lineEnd, number } = lines;
    const first = this.hasGivenUp ? 0 : store.allocateMany(count);
    const unusual = new Uint8Array(count).fill(lineEnd === this.lineEnd ? 0 : 1);
    for (let at = 0; at < lines.width; at++) this.plainColumn(lines, at, first, unusual);
    this.last = lines.textOf(count - 1);
    for (let line = 0; line < count && !this.hasGivenUp; line++)
      this.endRow(first + line, number + line, unusual[line] ? lines.textOf(line) + lineEnd : undefined);
  }

  /** @param unusual By line, is set where the value would not give its text back. */
  private plainColumn(lines: PlainLines, at: number, first: number, unusual: Uint8Array): void {
    const { source, starts, ends, quoted, width, count } = lines;
    const { survey } = this;
    const plain = this.plainCells[at];
    const { nullText, isAlwaysQuoted } = this.plan.columns[at];
    const writesNothing = this.columns[at] !== undefined && nullText === '';
    let known = survey?.alwaysExpects(at) ?? 0;
    for (let line = 0, cell = at; line < count; line++, cell += width) {
      const length = ends[cell] - starts[cell];
      const inQuotes = quoted[cell] === 1;
      if (length === 0 && !inQuotes) {
        if (survey && !survey.expectsNothing(at)) survey.see(lines.fieldsFor(cell), at);
        if (!writesNothing) unusual[line] = 1;
        continue;
      }
      const row = this.hasGivenUp ? 0 : first + line;
      const kind = plain && length > 0 ? plain.read(source, starts[cell], ends[cell], row) : UNRECOGNISED;
      if (survey && !(kind & known) && !survey.expects(at, kind, length, inQuotes)) {
        survey.see(lines.fieldsFor(cell), at);
        known = survey.alwaysExpects(at);
      }
      if (kind === UNRECOGNISED && !this.hasGivenUp) {
        if (!this.loadField(row, lines.fieldsFor(cell), at, lines.number + line) || inQuotes) unusual[line] = 1;
      }
      if (inQuotes !== isAlwaysQuoted) unusual[line] = 1;
    }
  }

  finish(): Omit<CsvForm, 'plan'> {
    const { text, layout, ending } = this.file;
    const { separator, quote, escape, hasTrailingCommas } = layout;
    this.columns.forEach((column, at) => column && this.dress(column, at));
    admitLoadedRows(this.table);
    this.report.dropTrailingBlanks(this.lastLine);
    const { columns, lines, gaps, preamble, headerLine: header, skipped: footer, endsOpen, trailer = '' } = this;
    const lineEnd = this.lineEnd || '\n';
    return {
      text,
      ...{ separator, quote, escape, hasTrailingCommas },
      endMark: ending?.mark,
      lineEnd,
      columns,
      preamble,
      header,
      lines,
      gaps,
      footer,
      endsOpen,
      trailer,
    };
  }

  private dress(column: DataColumn, at: number): void {
    const { spelling, unit } = this.plan.columns[at];
    const format = this.file.formats?.[at];
    // A sheet's own times come as invariant text, which says nothing about their look.
    if (!this.file.isSheet || (!format && column.dataType !== 'TimeSpan')) keepSpelling(column, spelling);
    if (format && column.dataType !== 'String') column.extendedProperties.set(FORMAT_PROPERTY, format);
    if (unit) column.caption = `${column.name} (${unit})`;
  }

  /** The long way. Returns whether writing the value would give the same text again. */
  private loadField(row: number, fields: Fields, at: number, line: number): boolean {
    const column = this.columns[at];
    const plan = this.plan.columns[at];
    if (!column) return false;
    const text = fields.values[at];
    const value = fieldValue({ fields }, plan, this.plan.cleaning);
    if (fields.kinds?.[at] === 'error')
      this.mark(row, column, `Line ${line}: the sheet has the error ${text} in ${column.name}.`);
    if (value === undefined) {
      this.hasGivenUp ||= !!this.survey && !this.file.options.columns?.[plan.detectedName]?.type;
      this.mark(row, column, `Line ${line}: ${quoted(text)} does not fit ${column.name}, which is ${column.dataType}.`);
      return false;
    }
    column.store.vector.set(row, value);
    return text === (value === null ? plan.nullText : plan.spelling.write(value)) && text === text.trim();
  }

  /** @param text The line, where its values would not give it back. */
  private endRow(row: number, line: number, text: string | undefined): void {
    if (text !== undefined) this.lines.set(row, text);
    if (this.skipped) this.gaps.set(row, this.skipped);
    this.skipped = '';
    this.lastLine = line;
  }

  private faultOf({ fields }: CsvRecord): string | undefined {
    const { fewestFields, namedFields } = this.plan;
    const { values, hasStrayQuote } = fields;
    if (hasStrayQuote) return 'has a quote that is not closed properly, and was read as it stands';
    const overflows = values.length > namedFields && values.some((value, at) => at >= namedFields && value !== '');
    return values.length < fewestFields || overflows
      ? `has ${counted(values.length, 'field')} instead of ${fewestFields}`
      : undefined;
  }

  private mark(row: number, column: DataColumn | null, message: string): void {
    setErrorAt(this.table, row, column, message);
    this.report.bad(row, message);
  }
}
