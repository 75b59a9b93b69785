import * as z from 'zod';
import type { Loss } from '../../formats/losses';
import { VIEW } from './view';

export const SAVE_CHOICE = z.object({
  variant: z.string().optional(),
  table: z.string().optional(),
  /** Writes just the rows of this view, in its order. */
  view: VIEW.optional(),
  /** With `view`: just these columns, in this order. */
  columns: z.array(z.string()).optional(),
  /** An export has a column of names after each foreign key. A workbook has, unless this is false. */
  withNames: z.boolean().optional(),
  /** Writes the result of this call of a tool. The document checks it. */
  tool: z.unknown().optional(),
  /** The name to propose for the file, without its extension. */
  stem: z.string().optional(),
  /** The file to propose is one that holds several tables. */
  needsTables: z.boolean().optional(),
  /** The file to propose is not the document's own, which the user has just chosen to spare. */
  needsNewFile: z.boolean().optional(),
  separator: z.string().optional(),
  byteOrderMark: z.boolean().optional(),
  guardFormulas: z.boolean().optional(),
  /** In a CSV file's total row, also the numbers that never were sums become the sums of their columns. */
  replacesDoubtfulTotals: z.boolean().optional(),
});
export type SaveChoice = z.output<typeof SAVE_CHOICE>;

/** `export` and `changes` write a copy, and leave the document with its own file. */
export type SavePurpose = 'save' | 'saveAs' | 'export' | 'changes';

export interface Variant {
  readonly id: string;
  readonly label: string;
  readonly description: string;
  /** The variant holds one table, which the user must choose. */
  readonly isOneTable?: boolean;
}

export interface SavePreview {
  readonly losses: readonly Loss[];
  readonly notes: readonly string[];
  /** Harm other than a loss, which even a plain save asks about. */
  readonly cautions: readonly string[];
  /** The file would not hold the whole document, so the document keeps the file that it has. */
  readonly isCopy: boolean;
  /** The columns that have changed, below which the opened file's total row has a number that never was their sum. */
  readonly doubtfulTotals?: readonly string[];
}

/** A save that has its path, and waits for the user to choose a form or accept a loss. */
export interface SaveProposal extends SavePreview {
  readonly purpose: SavePurpose;
  readonly fileName: string;
  readonly variants: readonly Variant[];
  readonly choice: SaveChoice;
}

export type SaveOutcome =
  | { readonly result: 'saved'; readonly message: string; readonly isWhole: boolean }
  | { readonly result: 'cancelled' }
  | { readonly result: 'asks'; readonly proposal: SaveProposal };
