import type { DataColumn } from '../../model/data-column';
import { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';
import { setErrorAt } from '../../model/rows/row-errors';
import { counted, quoted } from '../../values/wording';
import { admitLoadedRows } from '../loaded-rows';
import type { ReadResult } from '../reading';
import type { Source } from '../source';
import type { BodyHandler, SkipReason } from './body';
import { type CsvFile, openCsvFile, scan } from './csv-file';
import type { CsvForm } from './csv-form';
import type { CsvReadOptions } from './options';
import { type ColumnPlan, type CsvPlan, fieldValue, planColumns } from './plan';
import type { CsvRecord } from './records';
import { CsvReport } from './report';
import type { Value } from '../../values/value-type';

/** @internal */
export interface CsvReading extends ReadResult {
  readonly file: CsvFile;
  readonly form: CsvForm;
}

/** @internal */
export interface CsvReadingSettings {
  /** For a preview. */
  readonly mostRows?: number;
  readonly howTo?: (option: string) => string;
}

/**
 * Reads CSV as people really have it into a set of one table. What was guessed, skipped or left in doubt is in the warnings.
 * @example const { dataSet, warnings } = await readCsv('Preis;Datum\n1.234,50;31.01.2024');
 */
export async function readCsv(source: Source, options: CsvReadOptions = {}): Promise<ReadResult> {
  const { dataSet, warnings } = await readCsvFile(await openCsvFile(source, options), {
    howTo: (option) => ` The option ${option} settles this.`,
  });
  return { dataSet, warnings };
}

/** @internal */
export async function readCsvFile(file: CsvFile, settings: CsvReadingSettings = {}): Promise<CsvReading> {
  const plan = await planColumns(file, settings.mostRows);
  const dataSet = new DataSet();
  const loader = new Loader(dataSet.tables.add(file.options.name), plan, file);
  const handler: BodyHandler = {
    header: (record) => loader.header(record),
    row: (record) => loader.row(record),
    skip: (record, reason) => loader.skip(record, reason),
  };
  await scan(file, handler, settings.mostRows);
  const form = loader.finish();
  return { dataSet, file, form, warnings: loader.report.messages(file, plan, settings.howTo ?? (() => '')) };
}

/** A field's value if it needs no cleaning and would be written just so again, which is nearly always. */
function usualValue(text: string, { spelling }: ColumnPlan): Value | undefined {
  if (spelling.type.name !== 'String') return spelling.readUsual?.(text);
  return text !== '' && text.trim().length === text.length ? text : undefined;
}

/** Fills a table, and notes what a later save needs to give back the same lines. */
class Loader {
  readonly report = new CsvReport();
  private readonly columns: (DataColumn | undefined)[];
  private readonly lines = new Map<number, string>();
  private readonly gaps = new Map<number, string>();
  private skipped = '';
  private preamble = '';
  private headerLine: string | undefined;
  private lineEnd = '';
  private trailer: string | undefined;
  private last: CsvRecord | undefined;

  constructor(
    private readonly table: DataTable,
    private readonly plan: CsvPlan,
    private readonly file: CsvFile,
  ) {
    this.columns = plan.columns.map(({ include, name, spelling }) =>
      include ? table.columns.add(name, spelling.type.name) : undefined,
    );
  }

  header(record: CsvRecord): void {
    this.headerLine = record.text + record.lineEnd;
    this.lineEnd = record.lineEnd;
    this.last = record;
  }

  skip(record: CsvRecord, reason: SkipReason): void {
    this.report.skip(record, reason);
    if (reason === 'above the table') this.preamble += record.text + record.lineEnd;
    else this.skipped += record.text + record.lineEnd;
  }

  row(record: CsvRecord): void {
    const { table, plan } = this;
    const { values, written } = record.fields;
    const row = table.store.allocate();
    const fault = this.faultOf(record);
    this.lineEnd ||= record.lineEnd;
    if (!fault) this.trailer ??= this.file.layout.separator.repeat(Math.max(0, values.length - plan.columns.length));
    let isUsual =
      !written &&
      record.lineEnd === this.lineEnd &&
      values.length === plan.columns.length + (this.trailer?.length ?? 0);
    const isTidy = !plan.cleaning.stripBrackets && plan.cleaning.nullMarkers.length === 0;
    for (let at = 0; at < plan.columns.length; at++) {
      const column = this.columns[at];
      const columnPlan = plan.columns[at];
      const usual = isTidy && column && at < values.length ? usualValue(values[at], columnPlan) : undefined;
      if (usual !== undefined) {
        column?.store.vector.set(row, usual);
        continue;
      }
      const value = column && fieldValue(record, columnPlan, plan.cleaning);
      if (column && value === undefined)
        this.mark(
          row,
          column,
          `Line ${record.line}: ${quoted(values[at])} does not fit ${column.name}, which is ${column.dataType}.`,
        );
      column?.store.vector.set(row, value ?? null);
      isUsual &&=
        value !== undefined &&
        values[at] === (value === null ? columnPlan.nullText : columnPlan.spelling.write(value)) &&
        values[at] === values[at].trim();
    }
    isUsual &&= !fault;
    if (fault) this.mark(row, null, `Line ${record.line} ${fault}.`);
    if (!isUsual && !this.file.isSheet) this.lines.set(row, record.text + record.lineEnd);
    if (this.skipped) this.gaps.set(row, this.skipped);
    this.skipped = '';
    this.last = record;
  }

  finish(): CsvForm {
    const { text, layout } = this.file;
    admitLoadedRows(this.table);
    this.report.dropTrailingBlanks(this.last?.line ?? 0);
    const { plan, columns, lines, gaps, preamble, headerLine: header, skipped: footer, trailer = '' } = this;
    const endsOpen = this.last?.lineEnd === '';
    return {
      text,
      separator: layout.separator,
      lineEnd: this.lineEnd || '\n',
      plan,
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
    this.report.bad(message);
  }
}
