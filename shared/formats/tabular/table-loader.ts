import type { DataColumn } from '../../model/data-column';
import { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';
import { setErrorAt } from '../../model/rows/row-errors';
import { keepSpelling } from '../../model/schema/column-spelling';
import { UNRECOGNISED } from '../../values/reading/text-shapes';
import type { Value } from '../../values/value-type';
import { quoted } from '../../values/wording';
import { admitLoadedRows } from '../loaded-rows';
import { type FastCells, fastCellsFor } from '../text/fast-cells';
import type { RowHandler, SkipReason } from './body';
import type { Header } from './header';
import { type ColumnPlan, type ColumnSurvey, fieldValue, type TablePlan } from './plan';
import { ReadingReport } from './report';
import type { RowSource } from './row-source';
import type { Fields, SourceRow } from './source-row';
import type { LoadedColumns } from './total-row';

/** Short lines at the top of a file must not make the loader ask for more memory than this. */
const MOST_RESERVED_CELLS = 100_000_000;

/** Fills a table with a source's rows, by a plan. */
export class TableLoader implements RowHandler {
  readonly dataSet = new DataSet();
  readonly table: DataTable;
  readonly columns: LoadedColumns;
  readonly report = new ReadingReport();
  /** A value has shown a guessed plan to be wrong. The rest of the source is only surveyed. */
  hasGivenUp = false;
  /** The line of the last row, or else of the header. */
  lastLine = 0;
  /** The fields of the last row. */
  lastValues: readonly string[] = [];
  /** The first row of the footer that is not blank. */
  footerStart: SourceRow | undefined;
  protected readonly fastCells: readonly (FastCells | undefined)[];
  /** By field, the shape of the text that the fast path read in the row at hand. */
  private readonly shapes: Int32Array;

  /** @param survey Where the plan is a guess, the survey is shown every field that could tell it something new. */
  constructor(
    protected readonly plan: TablePlan,
    private readonly source: RowSource,
    protected readonly survey?: ColumnSurvey,
  ) {
    this.table = this.dataSet.tables.add(source.options.name);
    this.columns = plan.columns.map(({ include, name, spelling }) =>
      include ? this.table.columns.add(name, spelling.type.name) : undefined,
    );
    if (survey) this.table.store.leaveRoom(Math.min(source.likelyRows, MOST_RESERVED_CELLS / plan.columns.length));
    this.shapes = new Int32Array(plan.columns.length);
    const needsCleaning = plan.cleaning.stripBrackets || plan.cleaning.nullMarkers.length > 0;
    this.fastCells = this.columns.map((column, at) =>
      column && !needsCleaning ? fastCellsFor(plan.columns[at].spelling, column.store.vector) : undefined,
    );
  }

  header(header: Header): void {
    this.survey?.header(header);
    this.lastLine = header.lines[header.lines.length - 1].line;
  }

  skip(row: SourceRow, reason: SkipReason): void {
    this.report.skip(row, reason);
    if (reason === 'below') this.footerStart ??= row;
  }

  row(row: SourceRow): void {
    if (this.hasGivenUp) this.survey?.row(row);
    else this.loadRow(this.table.store.allocate(), row);
  }

  finish(): void {
    for (const [at, column] of this.columns.entries()) if (column) this.finishColumn(column, this.plan.columns[at]);
    admitLoadedRows(this.table);
    this.report.dropTrailingBlanks(this.lastLine);
  }

  protected finishColumn(column: DataColumn, plan: ColumnPlan): void {
    this.keepAppearance(column, plan);
    if (plan.unit) column.caption = `${column.name} (${plan.unit})`;
  }

  /** Makes the column show its values as the source did. */
  protected keepAppearance(column: DataColumn, { spelling }: ColumnPlan): void {
    keepSpelling(column, spelling);
  }

  protected loadRow(id: number, row: SourceRow): void {
    const { fields, line } = row;
    const { values, kinds } = fields;
    const { shapes } = this;
    // A new row is all nulls, so the cells that a line or a sheet lacks cost no time.
    const width = Math.min(shapes.length, values.length);
    for (let at = 0; at < width; at++) {
      shapes[at] = UNRECOGNISED;
      if (kinds && !kinds[at]) continue;
      const text = values[at];
      if (text && kinds?.[at] !== 'error')
        shapes[at] = this.fastCells[at]?.read(text, 0, text.length, id) ?? UNRECOGNISED;
      if (shapes[at] === UNRECOGNISED) this.loadField(id, fields, at, line);
    }
    this.survey?.row(row, kinds && shapes);
    this.lastValues = values;
    this.lastLine = line;
  }

  /** Loads a field that the fast path does not take. Returns its value, or undefined if none was loaded. */
  protected loadField(id: number, fields: Fields, at: number, line: number): Value | undefined {
    const column = this.columns[at];
    if (!column) return undefined;
    const plan = this.plan.columns[at];
    const text = fields.values[at];
    const value = fieldValue(fields, plan, this.plan.cleaning);
    if (fields.kinds?.[at] === 'error')
      this.mark(id, column, `Line ${line}: the sheet has the error ${text} in ${column.name}.`);
    if (value === undefined) {
      this.hasGivenUp ||= !!this.survey && !this.source.options.columns?.[plan.detectedName]?.type;
      this.mark(id, column, `Line ${line}: ${quoted(text)} does not fit ${column.name}, which is ${column.dataType}.`);
    } else {
      column.store.vector.set(id, value);
    }
    return value;
  }

  protected mark(id: number, column: DataColumn | null, message: string): void {
    setErrorAt(this.table, id, column, message);
    this.report.bad(id, message);
  }
}
