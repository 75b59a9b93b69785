import type { ConflictView } from '../../protocol/messages/conflicts';
import { cellText, rowData } from '../../protocol/messages/row-text';
import type { RowData } from '../../protocol/messages/view';
import type { DataColumn } from '../../model/data-column';
import type { DataTable } from '../../model/data-table';
import type { CellChanges } from '../../operations/parts/cell-changes';
import { currentRows } from '../../operations/parts/rows';
import { isNumeric, type Value } from '../../values/value-type';

export const PREVIEW_ROWS = 200;

export interface PreviewLine extends Pick<RowData, 'cells' | 'originals'> {
  /** Says what kind of line this is, in a preview that has several kinds. */
  readonly label?: string;
  /** The colour of the label. */
  readonly tone?: 'added' | 'removed' | 'changed' | 'calculated';
  /** A few words that follow the label. */
  readonly detail?: string;
  /** The line's position among all the lines that can be ticked. */
  readonly tick?: number;
  /** The line is a guess, which "Tick all" passes over. */
  readonly needsOwnTick?: boolean;
  /** Present if the last cell is a proposal. The user may choose one of these values, or type another. */
  readonly alternatives?: readonly string[];
  /** The cell of the document that a click goes to. */
  readonly place?: { readonly table: string; readonly row: number; readonly column: string };
}

export interface PreviewGrid {
  readonly title: string;
  readonly columns: readonly { readonly name: string; readonly isNumeric: boolean }[];
  /** The first `PREVIEW_ROWS` lines. */
  readonly lines: readonly PreviewLine[];
  readonly lineCount: number;
}

export interface Plot {
  readonly points: readonly (readonly [x: number, y: number])[];
  readonly mark?: readonly [x: number, y: number];
  readonly title: string;
  readonly ends: readonly [string, string];
}

export interface ToolPreview {
  readonly message: string;
  readonly notes: readonly string[];
  readonly grids: readonly PreviewGrid[];
  /** The columns to keep in sight: first those that the tool added, then those that the user chose. */
  readonly marked: readonly string[];
  readonly text?: string;
  readonly plot?: Plot;
  /** What there is to keep, copy or export. */
  readonly result?: 'table' | 'tables';
  readonly changesNothing: boolean;
  /** The first `PREVIEW_ROWS` conflicts that are still to be settled. */
  readonly conflicts: readonly ConflictView[];
  readonly conflictCount: number;
}

export function headingsOf(table: DataTable): PreviewGrid['columns'] {
  return table.columns.items.map(({ name, valueType }) => ({ name, isNumeric: isNumeric(valueType) }));
}

export function gridOf(
  table: DataTable,
  rows: Int32Array | readonly number[] = currentRows(table),
  detailsAt?: (position: number) => Partial<PreviewLine>,
): PreviewGrid {
  const lines = Array.from(rows.slice(0, PREVIEW_ROWS), (row, at) => ({
    cells: rowData(table, row).cells,
    ...detailsAt?.(at),
  }));
  return { title: table.name, columns: headingsOf(table), lines, lineCount: rows.length };
}

export function originalsOf(cells: Iterable<readonly [DataColumn, Value]>): PreviewLine['originals'] {
  return Object.fromEntries(Array.from(cells, ([column, value]) => [column.ordinal, cellText(column, value)]));
}

/** The rows that changed, each changed cell with the value that it had. */
export function gridOfChanges(
  table: DataTable,
  changes: CellChanges,
  order: Int32Array = currentRows(table),
): PreviewGrid {
  const ids = order.filter((row) => changes.has(row));
  const cellsIn = (row: number): [DataColumn, Value][] =>
    [...changes.before].flatMap(([column, was]) => (was(row) === undefined ? [] : [[column, was(row) as Value]]));
  return gridOf(table, ids, (at) => ({ originals: originalsOf(cellsIn(ids[at])) }));
}
