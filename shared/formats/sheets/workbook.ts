import { ArgumentError } from '../../values/errors';
import { quoted, suggestion } from '../../values/wording';
import type { CellKind } from '../tabular/source-row';
import type { WorkbookFeature } from './unread';

export interface Cell {
  /** From 0. */
  readonly column: number;
  /** Invariant, if the cell is exact. */
  readonly text: string;
  readonly kind: CellKind;
  readonly format?: string;
}

/** Lines count from 1, and both ends belong to it. */
export interface Merge {
  readonly column: number;
  readonly top: number;
  readonly bottom: number;
}

/** What a sheet has besides values. */
export class SheetFacts {
  readonly merges: Merge[] = [];
  hiddenRows = 0;
  readonly hiddenColumns: (readonly [first: number, last: number])[] = [];
  /** Formulas with no result, as when a program and not a spreadsheet wrote them. */
  uncomputed = 0;
  readonly features = new Set<WorkbookFeature>();
  /** Values that the file gives as "the same again", without spelling them out. */
  repeatedCells = 0;
}

/** Is given each row that has values, until it returns false. */
export type RowTaker = (line: number, cells: Cell[]) => boolean;

export interface SheetEntry {
  readonly name: string;
  readonly isHidden: boolean;
  readonly isVeryHidden?: boolean;
  readonly hasPivotTable?: boolean;
  /** The workbook's features that are known without reading the sheet. */
  readonly features?: ReadonlySet<WorkbookFeature>;
  rows(take: RowTaker, facts: SheetFacts): Promise<void>;
}

/** Any file of sheets. */
export interface Workbook {
  readonly sheets: readonly SheetEntry[];
}

export function sheetNamed({ sheets }: Workbook, name: string): SheetEntry {
  const sheet =
    sheets.find((one) => one.name === name) ?? sheets.find((one) => one.name.toLowerCase() === name.toLowerCase());
  if (sheet) return sheet;
  throw new ArgumentError(
    `The workbook has no sheet ${quoted(name)}.${suggestion(
      name,
      sheets.map((one) => one.name),
    )}`,
  );
}

export function columnLetters(position: number): string {
  return (
    (position >= 26 ? columnLetters(Math.floor(position / 26) - 1) : '') + String.fromCharCode(65 + (position % 26))
  );
}
