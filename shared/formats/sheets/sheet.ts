import type { DataColumn } from '../../model/data-column';
import { FORMAT_PROPERTY } from '../../values/reading/typing';
import { counted, quoted } from '../../values/wording';
import { CellTally, repeatsTooMuch, tooManyRepeats } from '../cell-limits';
import { listed } from '../losses';
import { Body, type SkipReason } from '../tabular/body';
import { layoutOf, SAMPLED_ROWS, TableFinder } from '../tabular/layout';
import type { ColumnPlan, ColumnSurvey, TablePlan } from '../tabular/plan';
import type { LoadableSource } from '../tabular/read-table';
import type { TableOptions } from '../tabular/row-source';
import { type CellKind, type Fields, isBlankRow, type SourceRow } from '../tabular/source-row';
import { TableLoader } from '../tabular/table-loader';
import { Extent } from './extent';
import { type Cell, columnLetters, type Merge, type RowTaker, type SheetEntry, SheetFacts } from './workbook';
import { CellCache } from './cell-cache';
import type { WorkbookFeature } from './unread';

export interface OpenSheet extends LoadableSource<SheetLoader> {
  /** By field, the number format that the sheet shows it with. */
  readonly formats: readonly (string | undefined)[];
  readonly warnings: readonly string[];
  readonly features: readonly WorkbookFeature[];
  /** By field. */
  readonly isHiddenColumn: readonly boolean[];
}

/** Counts the cells of the sheets that are read together. */
export function sheetTally(): CellTally {
  return new CellTally('Clear the cells that lie far from the table in a spreadsheet.');
}

/** Finds the table on a sheet. Null if the sheet is empty. */
export async function openSheet(entry: SheetEntry, options: TableOptions, tally: CellTally): Promise<OpenSheet | null> {
  const facts = new SheetFacts();
  const extent = new Extent();
  const cache = new CellCache();
  await entry.rows((line, cells) => {
    extent.see(line, cells);
    cache.add(line, cells);
    return true;
  }, facts);
  const { columns, formats, lastLine, warnings } = extent.settle();
  if (columns.length === 0) return null;
  const fieldOfColumn: (number | undefined)[] = [];
  for (const [at, column] of columns.entries()) fieldOfColumn[column] = at;
  const merges = facts.merges.filter(({ top, bottom }) => bottom > top).sort((a, b) => a.top - b.top);
  const values = extent.count - facts.repeatedCells;
  requireFewMerged(entry, merges, extent.rowCount, values);
  tally.add(`The sheet ${quoted(entry.name)}`, { rows: extent.rowCount, columns: columns.length, values });
  tally.requireDenseEnough();

  const blanks = columns.map(() => '');
  const rowOf = (line: number, cells: Cell[]): SourceRow => {
    const values = blanks.slice();
    const kinds = new Array<CellKind>(columns.length);
    for (const { column, text, kind } of cells) {
      const at = fieldOfColumn[column];
      if (at === undefined) continue;
      values[at] = text;
      kinds[at] = kind;
    }
    return new SheetRow({ values, kinds }, line);
  };
  const forEachRow = async (take: (row: SourceRow) => boolean): Promise<void> => {
    const filled = mergeFiller(merges);
    let last = 0;
    const takeCells: RowTaker = (line, cells) => {
      // One blank row stands for a gap of any length.
      const goesOn = line <= lastLine && (last === 0 || line === last + 1 || take(rowOf(last + 1, [])));
      last = line;
      return goesOn && take(rowOf(line, filled(line, cells)));
    };
    if (!cache.replay(takeCells)) await entry.rows(takeCells, new SheetFacts());
  };
  const sample: SourceRow[] = [];
  // The sample has copies, since V8 takes objects that are kept as a sign that all later ones will be, and makes those slowly.
  await forEachRow(({ fields, line }) => sample.push(new SheetRow(structuredClone(fields), line)) < SAMPLED_ROWS);
  const finder = new TableFinder(
    sample.filter(({ line }) => line >= (options.startLine ?? 1)),
    options,
  );
  const layout = { ...layoutOf(finder, options), trim: options.trim ?? false };
  const firstRow = layout.startLine + (layout.header ? (layout.headerRows ?? 1) : 0);
  const sheet: OpenSheet = {
    options: { ...options, name: options.name ?? entry.name },
    layout,
    likelyRows: extent.rowCount,
    usualDecimalMark: '.',
    async scan(handler, wanted, mostRows) {
      const body = new Body(wanted, options.skipFooter ?? true, handler, mostRows);
      await forEachRow((row) => {
        body.take(row);
        return body.wantsMore;
      });
      return body.end();
    },
    newLoader: (plan, survey) => new SheetLoader(plan, sheet, survey),
    formats,
    features: [
      ...(entry.features ?? []),
      ...facts.features,
      ...(facts.hiddenRows > 0 ? ['hiding of rows' as const] : []),
    ],
    isHiddenColumn: columns.map((column) => isHiddenColumn(facts, column)),
    warnings: [
      ...notesOf(entry, facts, columns, merges.filter(({ bottom }) => bottom >= firstRow).length),
      ...warnings,
    ],
  };
  return sheet;
}

class SheetLoader extends TableLoader {
  /** Whether a title, a note or a total was skipped. */
  hasTextAround = false;

  constructor(
    plan: TablePlan,
    private readonly sheet: OpenSheet,
    survey?: ColumnSurvey,
  ) {
    super(plan, sheet, survey);
  }

  override skip(row: SourceRow, reason: SkipReason): void {
    super.skip(row, reason);
    this.hasTextAround ||= !isBlankRow(row);
  }

  protected override keepAppearance(column: DataColumn, plan: ColumnPlan): void {
    const format = this.sheet.formats[plan.field];
    // A sheet's own times come as invariant text, which says nothing about how they were shown.
    if (!format && column.dataType !== 'TimeSpan') super.keepAppearance(column, plan);
    if (format && column.dataType !== 'String') column.extendedProperties.set(FORMAT_PROPERTY, format);
  }
}

class SheetRow implements SourceRow {
  constructor(
    readonly fields: Fields,
    readonly line: number,
  ) {}

  /** A getter, since few rows are ever asked for their text. */
  get text(): string {
    return this.fields.values.join(' ').trim();
  }
}

/** A merged cell fills only rows that have some value of their own, so no more than `rowCount`. */
function requireFewMerged({ name }: SheetEntry, merges: readonly Merge[], rowCount: number, values: number): void {
  let filled = 0;
  for (const { column, top, bottom } of merges) {
    filled += Math.min(bottom - top, rowCount);
    if (repeatsTooMuch(filled, values))
      throw tooManyRepeats(`At ${columnLetters(column)}${top}, the sheet ${quoted(name)}`);
  }
}

/** A cell that is merged downward gives its value to each of its rows. */
function mergeFiller(merges: readonly Merge[]): (line: number, cells: Cell[]) => Cell[] {
  let next = 0;
  let open: { cell: Cell; bottom: number }[] = [];
  return (line, cells) => {
    if (open.length > 0) open = open.filter(({ bottom }) => bottom >= line);
    const all = open.length > 0 ? [...cells, ...open.map(({ cell }) => cell)] : cells;
    for (; next < merges.length && merges[next].top <= line; next++) {
      const { column, top, bottom } = merges[next];
      const cell = top === line ? cells.find((one) => one.column === column) : undefined;
      if (cell) open.push({ cell, bottom });
    }
    return all;
  };
}

function isHiddenColumn({ hiddenColumns }: SheetFacts, column: number): boolean {
  return hiddenColumns.some(([first, last]) => column >= first && column <= last);
}

function notesOf({ isHidden }: SheetEntry, facts: SheetFacts, columns: readonly number[], merged: number): string[] {
  const { hiddenRows, uncomputed } = facts;
  const letters = columns.filter((column) => isHiddenColumn(facts, column)).map(columnLetters);
  const hidden = [
    isHidden && 'this sheet',
    hiddenRows > 0 && counted(hiddenRows, 'row'),
    letters.length > 0 && `${letters.length > 1 ? 'columns' : 'column'} ${listed(letters)}`,
  ].filter(Boolean);
  return [
    hidden.length > 0 && `The workbook hides ${hidden.join(' and ')}. What is hidden was read too.`,
    merged > 0 && `The value of ${counted(merged, 'merged cell')} was repeated in each row that it covers.`,
    uncomputed > 0 &&
      `The workbook holds no result for ${counted(uncomputed, 'formula')}. Open and save it in a spreadsheet to compute them.`,
  ].filter((note) => note !== false);
}
