import { isValidFormat } from 'numfmt';
import { formatOf } from '../../model/schema/column-spelling';
import { type HiddenState, hiddenStateOf } from '../sheets/hidden';
import { columnLetters } from '../sheets/workbook';
import type { ReadableColumn } from '../../model/showing/readable-column';
import type { DataColumn } from '../../model/data-column';
import { type Colour, colouringOf } from '../../model/settings/column-display';
import { colourerOf } from '../../model/showing/colours';
import type { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';
import { HAS_CURRENT } from '../../storage/row-state';
import { FileFormatError } from '../../values/errors';
import { counted, quoted } from '../../values/wording';
import { distinctNames } from '../../values/names';
import { type Piece } from '../text/encode';
import type { WriteProgress } from '../write-progress';
import { attribute, escapeText } from '../xml/syntax/escape';
import { CellStyles, shadingMarkup } from './cell-styles';
import { escapeCell, TRUTH_FORMAT } from './cell-text';
import { FORMATS, LONGEST_TEXT, sheetCell } from './sheet-cells';
import { fixedParts, PROLOG, SPREADSHEET, stylesPart } from './workbook-parts';
import { checkArguments } from '../../model/arguments/check-arguments';
import { FEW_ROWS } from '../text/fast-bytes';
import { sheetBytes } from './sheet-bytes';
import { type ZipPart, zipped } from './write-zip';

/** @internal */
export interface SheetSource {
  readonly table: DataTable;
  readonly rows: Int32Array;
  readonly columns: readonly ReadableColumn[];
  /** The user chose just these rows and columns, so none is hidden. */
  readonly isView?: boolean;
}

const MOST_ROWS = 1_048_575;
const LONGEST_SHEET_NAME = 31;
/** Excel keeps it for the list of a shared workbook's changes. */
const RESERVED_SHEET_NAME = /^history$/i;
const MEASURED_ROWS = 200;

/**
 * Writes a workbook with a sheet for each table. What Excel would round is written as text; what it cannot hold is refused.
 * @example fs.writeFileSync('shop.xlsx', joinBytes(writeXlsx(set)))
 */
export function writeXlsx(set: DataSet): Iterable<Uint8Array> {
  checkArguments({ set }, 'set');
  return zipped(
    workbookParts(
      set.tables.items.map((table) => ({ table, rows: table.store.rowsIn(HAS_CURRENT), columns: table.columns.items })),
      { rows: 0 },
    ),
  );
}

/** @internal */
export function workbookParts(sheets: readonly SheetSource[], progress: WriteProgress): ZipPart[] {
  if (sheets.length === 0) throw new FileFormatError('A workbook needs at least one table.');
  for (const { table, rows } of sheets) {
    table.workspace.derivations.refreshValues();
    if (rows.length <= MOST_ROWS) continue;
    throw new FileFormatError(
      `${quoted(table.name)} has ${counted(rows.length, 'row')}, and an Excel sheet holds ${counted(MOST_ROWS, 'row')} under its header. Filter it, or use CSV.`,
    );
  }
  const styles = new CellStyles();
  const parts = sheets.map((sheet, at): ZipPart => [
    `xl/worksheets/sheet${at + 1}.xml`,
    sheetXml(sheet, styles, progress),
  ]);
  return [...fixedParts(sheetNames(sheets).map(escapeCell), sheetStates(sheets)), ...parts, stylesPart(styles)];
}

/** @internal A workbook must show a sheet, so if all came from hidden ones, all are shown. */
export function sheetStates(sheets: readonly SheetSource[]): (HiddenState | undefined)[] {
  const states = sheets.map(({ table }) => hiddenStateOf(table));
  return states.includes(undefined) ? states : states.map(() => undefined);
}

/** @internal */
export function hiddenColumns({ columns, isView }: SheetSource): ReadableColumn[] {
  return isView ? [] : columns.filter(hiddenStateOf);
}

/** @internal Excel allows 31 characters, none of `:\/?*[]`, no apostrophe at an end, and no two names that differ only by case. */
export function sheetNames(sheets: readonly SheetSource[]): string[] {
  const allowed = (name: string): string =>
    name.replace(/[:\\/?*[\]\ufffe\uffff]|^'|'$|\p{Cc}|\p{Surrogate}/gu, '_').replace(RESERVED_SHEET_NAME, '$&_') ||
    'Sheet';
  const whole = distinctNames(sheets.map(({ table }) => allowed(table.name)));
  return distinctNames(
    whole.map((name) => (name.length <= LONGEST_SHEET_NAME ? name : allowed(name.slice(0, LONGEST_SHEET_NAME - 5)))),
  );
}

/** Excel refuses a whole workbook for one bad format. */
function exportedFormat(column: ReadableColumn): string | undefined {
  const format = formatOf(column);
  return format && format.length < 255 && !/\p{Cc}/u.test(format) && isValidFormat(format) ? format : undefined;
}

function* sheetXml(sheet: SheetSource, styles: CellStyles, progress: WriteProgress): Generator<Piece> {
  const { table, rows, columns } = sheet;
  const hidden = new Set(hiddenColumns(sheet));
  const formats = columns.map(exportedFormat);
  const colourer = colourerOf(table);
  const letters = columns.map((_, at) => columnLetters(at));
  const widths = columns.map(
    (column, at) =>
      `<col min="${at + 1}" max="${at + 1}" width="${widthOf(column, rows)}" customWidth="1"${hidden.has(column) ? ' hidden="1"' : ''}/>`,
  );
  const frozen =
    '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';
  yield `${PROLOG}<worksheet xmlns="${SPREADSHEET}">${frozen}${widths.length > 0 ? `<cols>${widths.join('')}</cols>` : ''}<sheetData>`;
  yield `<row r="1">${columns.map(({ name }, at) => textCell(`${letters[at]}1`, name, styles.header)).join('')}</row>`;
  const cellAt = (at: number, row: number, line: number, colour?: Colour): string =>
    cellXml(columns[at], row, `${letters[at]}${line}`, styles, formats[at], colour);
  if (!colourer && rows.length >= FEW_ROWS) yield* sheetBytes({ rows, columns }, formats, styles, progress, cellAt);
  else {
    for (const [position, row] of rows.entries()) {
      const line = position + 2;
      const colours = colourer?.(row);
      const cells = columns.map((column, at) =>
        cellAt(at, row, line, colours?.get(column as DataColumn) ?? colours?.get(null)),
      );
      yield `<row r="${line}">${cells.join('')}</row>`;
      progress.rows++;
    }
  }
  const shadings = columns.map((column, at) =>
    shadingMarkup(colouringOf(column).shading, `${letters[at]}2:${letters[at]}${Math.max(2, rows.length + 1)}`, at + 1),
  );
  yield `</sheetData>${shadings.join('')}</worksheet>`;
}

function cellXml(
  column: ReadableColumn,
  row: number,
  address: string,
  styles: CellStyles,
  format?: string,
  colour?: Colour,
): string {
  const value = column.store.vector.get(row);
  if (value === null) return colour ? `<c r="${address}" s="${styles.idOf(FORMATS[0], colour)}"/>` : '';
  const cell = sheetCell(value, column.valueType);
  if (cell.kind === 'boolean')
    return `<c r="${address}" s="${styles.idOf(TRUTH_FORMAT, colour)}" t="b"><v>${cell.text}</v></c>`;
  if (cell.kind === 'number')
    return `<c r="${address}" s="${styles.idOf(format ?? cell.format, colour)}"><v>${cell.text}</v></c>`;
  if (cell.text.length <= LONGEST_TEXT) return textCell(address, cell.text, styles.idOf('@', colour));
  throw new FileFormatError(
    `${column.path} has ${counted(cell.text.length, 'character')} in row ${column.table.store.positionOf(row) + 1}, and an Excel cell holds ${LONGEST_TEXT.toLocaleString('en-US')}.`,
  );
}

/** An inline string is never taken for a formula, whatever it starts with. */
function textCell(address: string, text: string, style: number): string {
  const space = attribute('xml:space', /^\s|\s$|\n/.test(text) ? 'preserve' : undefined);
  return `<c r="${address}" s="${style}" t="inlineStr"><is><t${space}>${escapeText(escapeCell(text))}</t></is></c>`;
}

function widthOf(column: ReadableColumn, rows: Int32Array): number {
  const lengths = Array.from(rows.subarray(0, MEASURED_ROWS), (row) => {
    const value = column.store.vector.get(row);
    const cell = value === null ? undefined : sheetCell(value, column.valueType);
    return cell?.kind === 'number' && column.valueType.family === 'time'
      ? cell.format.replaceAll('\\', '').length
      : (cell?.text.length ?? 0);
  });
  return Math.min(60, Math.max(6, column.name.length, ...lengths) + (formatOf(column) ? 8 : 2));
}
