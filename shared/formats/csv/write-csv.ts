import type { DataColumn } from '../../model/data-column';
import type { DataTable } from '../../model/data-table';
import { HAS_CURRENT } from '../../storage/row-state';
import { identical } from '../../values/type-list';
import type { Value } from '../../values/value-type';
import { invariantSpelling } from '../spelling/spelling';
import { encodeText } from '../text/encode';
import { encodingNamed, PLAIN_UTF8 } from '../text/encodings';
import type { WriteProgress } from '../write-progress';
import type { CsvForm } from './csv-form';
import { type Fields, FieldSplitter } from './fields';
import type { CsvWriteOptions } from './options';
import { type ColumnPlan, fieldValue } from './plan';

/** @internal */
export interface CsvWriting extends CsvWriteOptions {
  /** The file that the table was read from, whose look is kept. */
  readonly form?: CsvForm;
  /** The ids of the rows to write, in order, if not all. */
  readonly rows?: Int32Array;
  readonly progress?: WriteProgress;
}

/** Starts like a formula, and is more than a signed number or a telephone number. */
const FORMULA = /^(?:[=@\t\r]|[+-](?![\d\s.,()/-]*$))/;

/**
 * Writes a table's current rows as CSV, in chunks. Null is an empty field, and empty text is `""`.
 * @example new TextDecoder().decode(joinBytes(writeCsv(orders, { separator: ';' })))
 */
export function writeCsv(table: DataTable, options: CsvWriteOptions = {}): Iterable<Uint8Array> {
  return writeCsvFile(table, options);
}

/** @internal */
export function writeCsvFile(table: DataTable, writing: CsvWriting): Iterable<Uint8Array> {
  table.workspace.derivations.refreshValues();
  const text = writing.form?.text ?? PLAIN_UTF8;
  const encoding = writing.encoding ? encodingNamed(writing.encoding) : text.encoding;
  const byteOrderMark =
    encoding.startsWith('utf-') &&
    (writing.byteOrderMark ?? (writing.encoding ? encoding !== 'utf-8' : text.byteOrderMark));
  return encodeText(new CsvWriter(table, writing).pieces(), { encoding, byteOrderMark });
}

/** @internal How many cells the formula guard would change. */
export function countFormulas(table: DataTable, rows = table.store.rowsIn(HAS_CURRENT)): number {
  const cells = table.columns.items
    .filter(holdsText)
    .map(({ store }) => rows.filter((row) => isFormula(store.vector.get(row))).length);
  return cells.reduce((sum, count) => sum + count, table.columns.items.filter(({ name }) => isFormula(name)).length);
}

function holdsText({ valueType }: DataColumn): boolean {
  return valueType.family === 'text' || valueType.name === 'Object';
}

function isFormula(value: Value): boolean {
  return typeof value === 'string' && FORMULA.test(value);
}

class CsvWriter {
  private readonly form: CsvForm | undefined;
  private readonly separator: string;
  private readonly guards: boolean;
  private readonly splitter: FieldSplitter;
  private readonly columns: { column: DataColumn; plan: ColumnPlan | undefined; write: (value: Value) => string }[];
  /** The table has the file's columns still, so a line whose values are unchanged can be written as it was. */
  private readonly keepsLines: boolean;

  constructor(
    private readonly table: DataTable,
    private readonly writing: CsvWriting,
  ) {
    const { form } = writing;
    this.separator = writing.separator ?? form?.separator ?? ',';
    this.form = form?.separator === this.separator ? form : undefined;
    this.guards = writing.guardFormulas ?? true;
    this.splitter = new FieldSplitter(this.separator);
    this.columns = table.columns.items.map((column) => {
      const found = this.form?.plan.columns[this.form.columns.indexOf(column)];
      const plan = found?.spelling.type === column.valueType ? found : undefined;
      return { column, plan, write: this.cellWriter(column, plan) };
    });
    this.keepsLines =
      this.columns.length === this.form?.columns.length && this.columns.every(({ plan }, at) => plan?.field === at);
  }

  *pieces(): Generator<string> {
    const { form, table, writing } = this;
    const lineEnd = form?.lineEnd ?? '\r\n';
    let owed = '';
    const line = (text: string): string => {
      const [, own = lineEnd] = /(\r\n|\r|\n)$/.exec(form ? text.slice(-2) : '') ?? [];
      const piece = owed + (text.endsWith(own) && form ? text.slice(0, -own.length) : text);
      owed = own;
      return piece;
    };
    yield form?.preamble ?? '';
    const header = this.headerText();
    if (header !== undefined) yield line(header);
    for (const row of writing.rows ?? table.store.rowsIn(HAS_CURRENT)) {
      yield line((form?.gaps.get(row) ?? '') + this.rowText(row));
      if (writing.progress) writing.progress.rows++;
    }
    yield form?.endsOpen ? '' : owed + (form?.footer ?? '');
  }

  private headerText(): string | undefined {
    const { form, columns } = this;
    const keepsNames =
      this.keepsLines &&
      columns.every(
        ({ column, plan }) => column.name === plan?.detectedName && !(this.guards && isFormula(column.name)),
      );
    if (form && keepsNames) return form.header;
    return columns.map(({ column }) => this.quote(this.guarded(column.name), false)).join(this.separator);
  }

  private rowText(row: number): string {
    const { form, columns, separator } = this;
    const original = form?.lines.get(row);
    const trailer = this.keepsLines ? (form?.trailer ?? '') : '';
    if (!form || original === undefined)
      return this.joined(columns.map(({ column, write }) => write(column.store.vector.get(row)))) + trailer;

    const text = original.replace(/(\r\n|\r|\n)$/, '');
    const fields: Fields = this.splitter.split(text);
    const written = fields.written ?? fields.values;
    let isSame = this.keepsLines;
    const cells = columns.map(({ column, plan, write }) => {
      const value = column.store.vector.get(row);
      const isKept =
        plan &&
        identical(fieldValue({ fields }, plan, form.plan.cleaning) ?? null, value) &&
        !(this.guards && isFormula(value));
      isSame &&= !!isKept;
      return isKept && !fields.hasStrayQuote ? (written[plan.field] ?? '') : write(value);
    });
    if (isSame) return original;
    return (
      this.joined(cells) +
      (this.keepsLines ? ['', ...written.slice(cells.length)].join(separator) : '') +
      original.slice(text.length)
    );
  }

  /** Columns that exist only because another line was too long are left off where they are empty. */
  private joined(cells: string[]): string {
    const named = this.keepsLines ? (this.form?.plan.namedFields ?? 0) : cells.length;
    while (cells.length > named && cells[cells.length - 1] === '') cells.pop();
    return cells.join(this.separator);
  }

  private cellWriter(column: DataColumn, plan: ColumnPlan | undefined): (value: Value) => string {
    const { write } = plan?.spelling ?? invariantSpelling(column.valueType);
    const isAlwaysQuoted = plan?.isAlwaysQuoted ?? false;
    return (value) =>
      value === null
        ? (plan?.nullText ?? '')
        : this.quote(typeof value === 'string' ? this.guarded(value) : write(value), isAlwaysQuoted);
  }

  private guarded(text: string): string {
    return this.guards && isFormula(text) ? `'${text}` : text;
  }

  /** Other separators are quoted too, so that a reader which detects the separator is not misled. */
  private quote(text: string, always: boolean): string {
    const isNeeded =
      text === '' ||
      /["\r\n]|^\s|\s$/.test(text) ||
      text.includes(this.separator) ||
      (!this.form && /[;\t|]|^#/.test(text));
    return always || isNeeded ? `"${text.replaceAll('"', '""')}"` : text;
  }
}
