import { counted, quoted } from '../../values/wording';
import { CellTally, repeatsTooMuch, tooManyRepeats } from '../cell-limits';
import type { CsvFile } from '../csv/read/csv-file';
import type { CellKind } from '../csv/read/fields';
import { detectSheetLayout, SAMPLED_RECORDS } from '../csv/read/layout';
import type { CsvReadOptions } from '../csv/options';
import type { CsvRecord } from '../csv/read/records';
import { listed } from '../losses';
import { DEFAULT_TEXT } from '../text/encodings';
import { Extent } from './extent';
import { type Cell, columnLetters, type Merge, type RowTaker, type SheetEntry, SheetFacts } from './workbook';
import { Spool } from './spool';
import type { WorkbookFeature } from './unread';

export interface OpenSheet extends CsvFile {
  readonly warnings: readonly string[];
  readonly features: readonly WorkbookFeature[];
  /** By field. */
  readonly isHiddenColumn: readonly boolean[];
}

/** Counts the cells of the sheets that are read together. */
export function sheetTally(): CellTally {
  return new CellTally('Clear the cells that lie far from the table in a spreadsheet.');
}

/** Presents a sheet as records, so that it goes through the same import as CSV. Null if it is empty. */
export async function openSheet(
  entry: SheetEntry,
  options: CsvReadOptions,
  tally: CellTally,
): Promise<OpenSheet | null> {
  const facts = new SheetFacts();
  const extent = new Extent();
  const spool = new Spool();
  await entry.rows((line, cells) => (extent.see(line, cells), spool.add(line, cells), true), facts);
  const { columns, formats, lastLine, warnings } = extent.settle();
  if (columns.length === 0) return null;
  const places: (number | undefined)[] = [];
  columns.forEach((column, at) => (places[column] = at));
  const merges = facts.merges.filter(({ top, bottom }) => bottom > top).sort((a, b) => a.top - b.top);
  const values = extent.count - facts.repeatedCells;
  requireFewMerged(entry, merges, extent.rowCount, values);
  tally.add(`The sheet ${quoted(entry.name)}`, { rows: extent.rowCount, columns: columns.length, values });
  tally.requireDenseEnough();

  const blanks = columns.map(() => '');
  const recordOf = (line: number, cells: Cell[]): CsvRecord => {
    const values = blanks.slice();
    const written = blanks.slice();
    const kinds = new Array<CellKind>(columns.length);
    for (const { column, text, kind } of cells) {
      const at = places[column];
      if (at === undefined) continue;
      values[at] = text;
      written[at] = kind === 'exact' ? text : '""';
      kinds[at] = kind;
    }
    return new SheetRecord({ values, written, kinds }, line);
  };
  const records: CsvFile['records'] = async (take) => {
    const filled = mergeFiller(merges);
    let last = 0;
    const takeRow: RowTaker = (line, cells) => {
      // One blank record stands for a gap of any length.
      const goesOn = line <= lastLine && (last === 0 || line === last + 1 || take(recordOf(last + 1, [])));
      last = line;
      return goesOn && take(recordOf(line, filled(line, cells)));
    };
    if (!spool.replay(takeRow)) await entry.rows(takeRow, new SheetFacts());
  };
  const sample: CsvRecord[] = [];
  // Copies, since V8 would take records that are kept as a sign that all later ones will be, and make those slowly.
  await records(({ fields, line }) => sample.push(new SheetRecord(structuredClone(fields), line)) < SAMPLED_RECORDS);
  const layout = detectSheetLayout(sample, options);
  const firstRow = layout.startLine + (layout.header ? (layout.headerRows ?? 1) : 0);
  return {
    options: { ...options, name: options.name ?? entry.name },
    text: { ...DEFAULT_TEXT, guessed: false },
    layout,
    isSheet: true,
    likelyLines: extent.rowCount,
    records,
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
}

class SheetRecord implements CsvRecord {
  readonly lineEnd = '\n';

  constructor(
    readonly fields: CsvRecord['fields'],
    readonly line: number,
  ) {}

  /** Few are ever asked for it. */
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
