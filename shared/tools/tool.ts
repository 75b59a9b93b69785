import * as z from 'zod';
import type { Resolver } from '../commands/resolver';
import { rowData } from '../messages/row-text';
import type { RowData } from '../messages/view';
import type { DataSet } from '../model/data-set';
import type { DataTable } from '../model/data-table';
import { currentRows } from '../operations/parts/result-table';
import { ArgumentError } from '../values/errors';
import { isNumeric } from '../values/value-type';
import { counted } from '../values/wording';

export const PREVIEW_ROWS = 200;

export const NAMES = z.array(z.string());

/** A second table: one of the document's, or one of the file that the user chose for the purpose. */
export const OTHER_TABLE = z.object({ table: z.string(), isInFile: z.boolean() });
export type OtherTable = z.output<typeof OTHER_TABLE>;

export interface ToolContext {
  readonly table: DataTable;
  readonly set: DataSet;
  readonly file: DataSet | undefined;
  readonly resolver: Resolver;
}

export interface PreviewLine extends Pick<RowData, 'cells' | 'originals'> {
  /** What kind of line it is, where they differ. */
  readonly label?: string;
}

export interface PreviewGrid {
  readonly columns: readonly { readonly name: string; readonly isNumeric: boolean }[];
  /** The first ones. */
  readonly lines: readonly PreviewLine[];
  readonly lineCount: number;
}

export interface Plot {
  readonly points: readonly (readonly [x: number, y: number])[];
  readonly mark?: readonly [x: number, y: number];
  readonly title: string;
  readonly ends: readonly [string, string];
}

export interface ToolPreview extends PreviewGrid {
  readonly message: string;
  readonly notes: readonly string[];
  /** There is a table to keep, copy or export. */
  readonly hasResult: boolean;
  readonly plot?: Plot;
}

export interface ToolOutcome {
  readonly message: string;
  readonly notes?: readonly string[];
  readonly result?: DataTable;
  /** What to show, if not the result. */
  grid?(): PreviewGrid;
  plot?(): Plot | undefined;
}

/** An operation as the window calls it. Recovery logs hold calls, so an input may only ever gain optional members. */
export interface ToolDefinition<Input extends z.ZodType = z.ZodType> {
  readonly input: Input;
  /** What follows "Undo". */
  readonly label: string;
  /** It may change the set: a preview takes that back. */
  run(context: ToolContext, input: z.output<Input>): ToolOutcome;
}

export function defineTool<Input extends z.ZodType>(definition: ToolDefinition<Input>): ToolDefinition<Input> {
  return definition;
}

export function otherTable({ set, file }: ToolContext, { table, isInFile }: OtherTable): DataTable {
  const owner = isInFile ? file : set;
  if (!owner) throw new ArgumentError('Choose the other file again.');
  return owner.tables.get(table);
}

export function headingsOf(table: DataTable): PreviewGrid['columns'] {
  return table.columns.items.map(({ name, valueType }) => ({ name, isNumeric: isNumeric(valueType) }));
}

export function gridOf(
  table: DataTable,
  rows: Int32Array | readonly number[] = currentRows(table),
  labelAt?: (position: number) => string,
): PreviewGrid {
  const lines = Array.from(rows.slice(0, PREVIEW_ROWS), (row, at) => {
    const { cells, originals } = rowData(table, row);
    return { cells, originals, label: labelAt?.(at) };
  });
  return { columns: headingsOf(table), lines, lineCount: rows.length };
}

export function giving(result: DataTable): ToolOutcome {
  return { result, message: `${counted(result.rows.count, 'row')}.` };
}

/** For a tool that has added columns to its table. */
export function extending(table: DataTable, message: string): ToolOutcome {
  return { message, grid: () => gridOf(table) };
}
