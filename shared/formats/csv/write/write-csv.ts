import type { DataColumn } from '../../../model/data-column';
import { isAllMidnight } from '../../../model/showing/extremes';
import type { ReadableColumn } from '../../../model/showing/readable-column';
import type { DataTable } from '../../../model/data-table';
import { ADDED, HAS_CURRENT } from '../../../storage/row-state';
import { AS_FORMULA_TEXT } from '../../../values/reading/formula-text';
import { numberSpelling } from '../../../values/reading/numbers/number-spelling';
import type { Spelling } from '../../../values/reading/spelling';
import { identical } from '../../../values/type-list';
import { isNumeric, type Value } from '../../../values/value-type';
import { envelopeKey } from '../../main-table';
import { markOf, spellingFor, writtenTexts } from '../../../model/schema/column-spelling';
import { type Dialect, inQuotes } from '../dialect';
import { encodeText, type Piece } from '../../text/encode';
import { encodingNamed, DEFAULT_TEXT, isUnicode, type TextForm } from '../../text/encodings';
import type { WriteProgress } from '../../write-progress';
import type { CsvForm } from '../csv-form';
import { FieldSplitter } from '../read/fields';
import type { CsvWriteOptions } from '../options';
import { type ColumnPlan, fieldValue } from '../../tabular/plan';
import { footerFor } from './update-total';
import { checkArguments } from '../../../model/arguments/check-arguments';
import { DateTime } from '../../../values/time/date-time';
import { cellBytes, chunksOfRows, FEW_ROWS, FastBytes, printableBut } from '../../text/fast-bytes';
import { Encoded } from '../../text/utf8-buffer';

/** @internal */
export interface CsvWriting extends CsvWriteOptions {
  /** The file that the table was read from, whose look is kept. */
  readonly form?: CsvForm;
  /** The ids of the rows to write, in order, if not all. */
  readonly rows?: Int32Array;
  readonly columnsOf?: (table: DataTable) => readonly ReadableColumn[];
  readonly progress?: WriteProgress;
  /** With `form`: the guard leaves alone the texts that the file had. */
  readonly guardsOnlyChanges?: boolean;
  /** Leaves out a hidden key that ties every row to the same envelope. */
  readonly omitsNestingKey?: boolean;
}

/** Starts like a formula, and is more than a signed number or a telephone number. */
const FORMULA = /^(?:[=@\t\r]|[+-](?![\d\s.,()/-]*$))/;

/** Text with none of these needs neither quotes nor the guard. */
const AS_THEY_ARE = printableBut('",;|#=@+-');

/**
 * Writes a table's current rows as CSV, in chunks. Null is an empty field, and empty text is `""`.
 * @example new TextDecoder().decode(joinBytes(writeCsv(orders, { separator: ';' })))
 */
export function writeCsv(table: DataTable, options: CsvWriteOptions = {}): Iterable<Uint8Array> {
  checkArguments({ table, options }, 'table', 'object');
  return writeCsvFile(table, options);
}

/** @internal */
export function writeCsvFile(table: DataTable, writing: CsvWriting): Iterable<Uint8Array> {
  table.workspace.derivations.refreshValues();
  const text = textFormFor(writing);
  const writer = new CsvWriter(table, writing);
  const bytes = text.encoding === 'utf-8' ? writer.asUtf8() : undefined;
  return encodeText(bytes ?? writer.pieces(), text);
}

/** @internal The encoding that is asked for, or else the opened file's. */
export function textFormFor(writing: CsvWriting): TextForm {
  const opened = writing.form?.text ?? DEFAULT_TEXT;
  const encoding = writing.encoding ? encodingNamed(writing.encoding) : opened.encoding;
  const usualMark = writing.encoding ? encoding !== 'utf-8' : opened.byteOrderMark;
  return { encoding, byteOrderMark: isUnicode(encoding) && (writing.byteOrderMark ?? usualMark) };
}

/** @internal How many cells the formula guard would change. */
export function countFormulas(table: DataTable, writing: CsvWriting = {}): number {
  if (writing.guardFormulas === false) return 0;
  const { rows = table.store.rowsIn(HAS_CURRENT) } = writing;
  const guards = guardTest(writing);
  const columns = writing.columnsOf?.(table) ?? table.columns.items;
  const form = keptForm(writing);
  const cells = columns.filter(holdsText).map((column) => {
    const plan = planOf(form, column);
    return rows.filter((row) => guards(column, row) && !isCode(plan, column.store.vector.get(row))).length;
  });
  return cells.reduce((sum, count) => sum + count, columns.filter((column) => guards(column)).length);
}

/** Whether a cell gets an apostrophe. Without a row, the column's name is meant. */
function guardTest({
  guardFormulas,
  guardsOnlyChanges,
  form,
}: CsvWriting): (column: ReadableColumn, row?: number) => boolean {
  const wasInFile = (column: ReadableColumn, row: number | undefined): boolean => {
    const plan = planOf(form, column);
    if (!plan || row === undefined) return plan?.detectedName === column.name;
    return column.table.store.stateOf(row) !== ADDED && !(column as DataColumn).store.originals.has(row);
  };
  return (column, row) =>
    guardFormulas !== false &&
    isFormula(row === undefined ? column.name : column.store.vector.get(row)) &&
    !(guardsOnlyChanges && wasInFile(column, row));
}

/** @internal Another separator gives up the file's look. */
export function keptForm({ form, separator }: CsvWriting): CsvForm | undefined {
  return form && (separator ?? form.separator) === form.separator ? form : undefined;
}

function planOf(form: CsvForm | undefined, column: ReadableColumn): ColumnPlan | undefined {
  return form?.plan.columns[form.columns.indexOf(column as DataColumn)];
}

/** Whether it is written as `="007"`. That is a formula itself, so it gets nothing that needs quotes. */
function isCode(plan: ColumnPlan | undefined, value: Value): boolean {
  return plan?.spelling === AS_FORMULA_TEXT && /^[\w.+-]+$/.test(value as string);
}

function holdsText({ valueType }: ReadableColumn): boolean {
  return valueType.family === 'text' || valueType.name === 'Object';
}

function isFormula(value: Value): boolean {
  return typeof value === 'string' && FORMULA.test(value);
}

function hasDecimalComma({ plan }: CsvForm): boolean {
  // Ungrouped whole numbers show no mark.
  const marks = plan.columns.map(
    ({ spelling }) => (spelling.notation !== '' || spelling.type.family !== 'integer') && markOf(spelling),
  );
  return marks.includes(',') && !marks.includes('.');
}

/** The lines between the rows, by the row that follows them. Those above a deleted row stay, above the next one or at the end. */
function gapsFor(form: CsvForm | undefined, { store }: DataTable): { gaps: Map<number, string>; lastGap: string } {
  const gaps = new Map<number, string>();
  let lastGap = '';
  let next = 0;
  for (const [row, text] of form?.gaps ?? []) {
    next = Math.max(next, row);
    while (next < store.idCount && !(store.stateOf(next) & HAS_CURRENT)) next++;
    if (next < store.idCount) gaps.set(next, (gaps.get(next) ?? '') + text);
    else lastGap += text;
  }
  return { gaps, lastGap };
}

class CsvWriter {
  private readonly form: CsvForm | undefined;
  private readonly separator: string;
  private readonly guards: (column: ReadableColumn, row?: number) => boolean;
  private readonly dialect: Dialect;
  private readonly splitter: FieldSplitter;
  private readonly columns: { column: ReadableColumn; plan: ColumnPlan | undefined; write: (row: number) => string }[];
  /** The table has the file's columns still, so a line whose values are unchanged can be written as it was. */
  private readonly keepsLines: boolean;
  private readonly hasDecimalComma: boolean;

  constructor(
    private readonly table: DataTable,
    private readonly writing: CsvWriting,
  ) {
    this.form = keptForm(writing);
    this.separator = writing.separator ?? this.form?.separator ?? ',';
    this.guards = guardTest(writing);
    this.hasDecimalComma = !!this.form && hasDecimalComma(this.form);
    this.dialect = this.form ?? { separator: this.separator };
    this.splitter = new FieldSplitter(this.dialect);
    const omitted: readonly ReadableColumn[] = writing.omitsNestingKey ? envelopeKey(table) : [];
    this.columns = (writing.columnsOf?.(table) ?? table.columns.items)
      .filter((column) => !omitted.includes(column))
      .map((column) => {
        const found = planOf(this.form, column);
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
    const { gaps, lastGap } = gapsFor(form, table);
    for (const row of writing.rows ?? table.store.rowsIn(HAS_CURRENT)) {
      yield line((gaps.get(row) ?? '') + this.rowText(row));
      if (writing.progress) writing.progress.rows++;
    }
    const below = lastGap + (form ? footerFor(form, table) : '');
    yield form?.endsOpen && below === '' ? '' : owed + below;
    yield form?.endMark ?? '';
  }

  /** The same as `pieces`, made quicker, for a whole large table that has no file's spelling to keep. */
  asUtf8(): Iterable<Piece> | undefined {
    const { table, separator, writing } = this;
    const rows = table.store.scan(HAS_CURRENT);
    if (this.form || writing.rows || rows.length < FEW_ROWS || !/^[,;\t|]$/.test(separator)) return undefined;
    const cells = this.columns.map(({ column, write }, at) => {
      const spelling = spellingFor(column);
      const dateText = (ms: number): string => this.quote(spelling.write(new DateTime(ms, 0, null)), false);
      const isInvariant = spelling.notation === '' || column.dataType === 'DateTime';
      const before = at > 0 ? separator : '';
      const fast = isInvariant ? new FastBytes(column.store.vector, AS_THEY_ARE, dateText) : undefined;
      return cellBytes(fast, before, '', (row) => before + write(row));
    });
    const header = this.headerText();
    const lineEnd = new Encoded('\r\n');
    return (function* pieces(): Generator<Piece> {
      yield `${header}\r\n`;
      yield* chunksOfRows(rows, cells, writing.progress ?? { rows: 0 }, (out, at, row) => {
        for (let place = 0; place < cells.length; place++) cells[place].write(out, at, row);
        out.encoded(lineEnd);
      });
    })();
  }

  private headerText(): string | undefined {
    const { form, columns } = this;
    const keepsNames =
      this.keepsLines &&
      columns.every(({ column, plan }) => column.name === plan?.detectedName && !this.guards(column));
    if (form && keepsNames && !form.hasNewUnits) return form.header;
    const names = columns.map(({ column }) => this.quote((this.guards(column) ? "'" : '') + column.name, false));
    const units = columns.map(({ column }) => planOf(form, column)?.unit ?? '');
    const lines = units.some(Boolean) ? [names, units.map((unit) => unit && this.quote(unit, false))] : [names];
    return lines.map((cells) => cells.join(this.separator)).join(form?.lineEnd);
  }

  private rowText(row: number): string {
    const { form, columns, separator } = this;
    const original = form?.lines.get(row);
    const trailer = this.keepsLines ? (form?.trailer ?? '') : '';
    if (!form || original === undefined) return this.joined(columns.map(({ write }) => write(row))) + trailer;

    const text = original.replace(/(\r\n|\r|\n)$/, '');
    const fields = this.splitter.split(text);
    const written = fields.written ?? fields.values;
    let isSame = this.keepsLines;
    const cells = columns.map(({ column, plan, write }) => {
      const value = column.store.vector.get(row);
      const isKept =
        plan && identical(fieldValue(fields, plan, form.plan.cleaning) ?? null, value) && !this.guards(column, row);
      isSame &&= !!isKept;
      return isKept && !fields.hasStrayQuote ? (written[plan.field] ?? '') : write(row);
    });
    if (isSame) return original;
    return (
      this.joined(cells, written.length) +
      (this.keepsLines ? ['', ...written.slice(cells.length)].join(separator) : '') +
      original.slice(text.length)
    );
  }

  /**
   * Empty fields at the end are left off if the line did not have them, or only another line that was too long did.
   * @param had How many fields the line had in the file.
   */
  private joined(cells: string[], had = Infinity): string {
    const named = this.keepsLines ? Math.min(had, this.form?.plan.namedFields ?? 0) : cells.length;
    while (cells.length > named && cells[cells.length - 1] === '') cells.pop();
    return cells.join(this.separator);
  }

  private cellWriter(column: ReadableColumn, plan: ColumnPlan | undefined): (row: number) => string {
    // A view is exported as it is seen.
    const isDays = this.writing.rows && !plan && column.dataType === 'DateTime' && isAllMidnight(column);
    const write = isDays ? writtenTexts(column) : (plan?.spelling ?? this.spellingOfNew(column)).write;
    const isAlwaysQuoted = plan?.isAlwaysQuoted ?? false;
    return (row) => {
      const value = column.store.vector.get(row);
      if (value === null) return plan?.nullText ?? '';
      if (isCode(plan, value)) return isAlwaysQuoted ? inQuotes(write(value), this.dialect) : write(value);
      const text = typeof value !== 'string' ? write(value) : this.guards(column, row) ? `'${value}` : value;
      return this.quote(text, isAlwaysQuoted);
    };
  }

  /** A number that the file did not have gets the file's decimal mark, or `1.250` could be read as over a thousand. */
  private spellingOfNew(column: ReadableColumn): Spelling {
    const own = spellingFor(column);
    return this.hasDecimalComma && isNumeric(own.type) && own.notation === ''
      ? numberSpelling(own.type, { mark: ',' })
      : own;
  }

  /** Other separators are quoted too, so that a reader which detects the separator is not misled. */
  private quote(text: string, always: boolean): string {
    const isNeeded =
      text === '' ||
      /[\r\n]|^\s|\s$/.test(text) ||
      text.includes(this.splitter.quote) ||
      text.includes(this.separator) ||
      (!this.form && /[;\t|]|^#/.test(text));
    return always || isNeeded ? inQuotes(text, this.dialect) : text;
  }
}
