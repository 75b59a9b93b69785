import { UNRECOGNISED } from '../../../values/reading/text-shapes';
import type { Value } from '../../../values/value-type';
import { counted } from '../../../values/wording';
import type { SkipReason } from '../../tabular/body';
import type { Header } from '../../tabular/header';
import type { ColumnSurvey, TablePlan } from '../../tabular/plan';
import type { Fields } from '../../tabular/source-row';
import { TableLoader } from '../../tabular/table-loader';
import type { CsvForm } from '../csv-form';
import type { CsvFile } from './csv-file';
import type { CsvRecord } from './records';
import type { RegularLines } from './regular-lines';

type WrittenLines = Pick<
  CsvForm,
  'lineEnd' | 'preamble' | 'header' | 'lines' | 'gaps' | 'footer' | 'endsOpen' | 'trailer'
>;

/** Fills a table from a text file, and notes what a later save needs to give back the same lines. */
export class CsvLoader extends TableLoader {
  private readonly lines = new Map<number, string>();
  private readonly gaps = new Map<number, string>();
  /** The lines that have been skipped since the last row. */
  private skipped = '';
  private preamble = '';
  private headerText: string | undefined;
  private lineEnd = '';
  private trailer: string | undefined;
  private endsOpen = false;
  /** Whether writing the values that `loadField` has loaded since this was set would give their texts back. */
  private writesBack = true;

  constructor(
    plan: TablePlan,
    private readonly file: CsvFile,
    survey?: ColumnSurvey,
  ) {
    super(plan, file, survey);
  }

  /** The number of fields that `regularRows` takes, once that is known. */
  get regularWidth(): number | undefined {
    return this.trailer === '' ? this.plan.columns.length : undefined;
  }

  get writtenLines(): WrittenLines {
    const { preamble, lines, gaps, endsOpen, trailer = '' } = this;
    const lineEnd = this.lineEnd || '\n';
    return { lineEnd, preamble, header: this.headerText, lines, gaps, footer: this.skipped, endsOpen, trailer };
  }

  override header(header: Header): void {
    super.header(header);
    const records = header.lines as readonly CsvRecord[];
    this.headerText = records.map(({ text, lineEnd }) => text + lineEnd).join('');
    this.lineEnd = records[records.length - 1].lineEnd;
    this.endsOpen = this.lineEnd === '';
  }

  override skip(record: CsvRecord, reason: SkipReason): void {
    super.skip(record, reason);
    if (reason === 'above') this.preamble += record.text + record.lineEnd;
    else this.skipped += record.text + record.lineEnd;
  }

  /** Loads column by column, since a loop over one kind of value is much quicker. */
  regularRows(lines: RegularLines): void {
    const { count, lineEnd } = lines;
    const firstId = this.hasGivenUp ? 0 : this.table.store.allocateMany(count);
    const keepsLine = new Uint8Array(count).fill(lineEnd === this.lineEnd ? 0 : 1);
    for (let at = 0; at < lines.width; at++) this.regularColumn(lines, at, firstId, keepsLine);
    this.lastValues = lines.valuesOf(count - 1);
    this.lastLine = lines.firstLine + count - 1;
    for (let line = 0; line < count && !this.hasGivenUp; line++)
      this.endRow(firstId + line, keepsLine[line] ? lines.textOf(line) + lineEnd : undefined);
  }

  protected override loadRow(id: number, record: CsvRecord): void {
    const { values, written } = record.fields;
    const width = this.plan.columns.length;
    const fault = this.faultOf(record);
    this.lineEnd ||= record.lineEnd;
    if (!fault) this.trailer ??= this.file.layout.separator.repeat(Math.max(0, values.length - width));
    const hasUsualEnd = values.length === width + (this.trailer?.length ?? 0) && record.lineEnd === this.lineEnd;
    this.writesBack = !written && !fault && hasUsualEnd;
    super.loadRow(id, record);
    if (fault) this.mark(id, null, `Line ${record.line} ${fault}.`);
    this.endRow(id, this.writesBack ? undefined : record.text + record.lineEnd);
    this.endsOpen = record.lineEnd === '';
  }

  protected override loadField(id: number, fields: Fields, at: number, line: number): Value | undefined {
    const value = super.loadField(id, fields, at, line);
    const { nullText, spelling } = this.plan.columns[at];
    const text = fields.values[at];
    this.writesBack &&=
      value !== undefined && text === (value === null ? nullText : spelling.write(value)) && text === text.trim();
    return value;
  }

  /** @param keepsLine By line, is set where the value would not give its text back. */
  private regularColumn(lines: RegularLines, at: number, firstId: number, keepsLine: Uint8Array): void {
    const { source, starts, ends, quoted, width, count } = lines;
    const { survey } = this;
    const fast = this.fastCells[at];
    const { nullText, isAlwaysQuoted } = this.plan.columns[at];
    const writesNothing = this.columns[at] !== undefined && nullText === '';
    let expected = survey?.alwaysExpects(at) ?? 0;
    for (let line = 0, cell = at; line < count; line++, cell += width) {
      const length = ends[cell] - starts[cell];
      const inQuotes = quoted[cell] === 1;
      if (length === 0 && !inQuotes) {
        if (survey && !survey.expectsNothing(at)) survey.see(lines.fieldsFor(cell), at);
        if (!writesNothing) keepsLine[line] = 1;
        continue;
      }
      const id = this.hasGivenUp ? 0 : firstId + line;
      const shape = fast && length > 0 ? fast.read(source, starts[cell], ends[cell], id) : UNRECOGNISED;
      if (survey && !(shape & expected) && !survey.expects(at, shape, length, inQuotes)) {
        survey.see(lines.fieldsFor(cell), at);
        expected = survey.alwaysExpects(at);
      }
      if (shape === UNRECOGNISED && !this.hasGivenUp) {
        this.writesBack = !inQuotes;
        this.loadField(id, lines.fieldsFor(cell), at, lines.firstLine + line);
        if (!this.writesBack) keepsLine[line] = 1;
      }
      if (inQuotes !== isAlwaysQuoted) keepsLine[line] = 1;
    }
  }

  /** @param text The row's line, where its values would not give it back. */
  private endRow(id: number, text: string | undefined): void {
    if (text !== undefined) this.lines.set(id, text);
    if (this.skipped) this.gaps.set(id, this.skipped);
    this.skipped = '';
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
}
