import * as z from 'zod';
import type { THEIR_ROW } from '../commands/database';

export const FILL_CHOICE = z.object({
  tables: z.array(z.object({ source: z.string(), name: z.string() })),
  query: z
    .object({ name: z.string(), sql: z.string(), parameters: z.array(z.tuple([z.string(), z.string()])) })
    .optional(),
});
export type FillChoice = z.output<typeof FILL_CHOICE>;

export interface WritePreview {
  /** The first ones, each with its parameters as a person reads them. */
  readonly statements: readonly { readonly sql: string; readonly parameters: string }[];
  readonly rowCount: number;
  readonly localEdits: readonly string[];
}

export interface ConflictInfo {
  readonly table: string;
  readonly row: number;
  readonly summary: string;
  readonly isDeletedHere: boolean;
  readonly theirs: z.output<typeof THEIR_ROW>;
  /** The columns in which the three versions are not all the same. */
  readonly cells: readonly {
    readonly column: string;
    readonly original: string | null;
    readonly mine: string | null;
    readonly theirs: string | null;
  }[];
}

export type WriteOutcome =
  { readonly written: number } | { readonly conflicts: readonly ConflictInfo[]; readonly conflictCount: number };
