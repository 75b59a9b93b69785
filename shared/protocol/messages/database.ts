import * as z from 'zod';
import type { THEIR_ROW } from '../commands/database';
import type { ConflictView } from './conflicts';

export const FILL_CHOICE = z.object({
  tables: z.array(
    z.object({ source: z.string(), name: z.string(), where: z.string().optional(), related: z.boolean().optional() }),
  ),
  query: z
    .object({ name: z.string(), sql: z.string(), parameters: z.array(z.tuple([z.string(), z.string()])) })
    .optional(),
});
export type FillChoice = z.output<typeof FILL_CHOICE>;

export interface TableOffer {
  readonly name: string;
  readonly kind: string;
  readonly rows?: number;
  readonly bytes?: number;
  readonly fault?: string;
  /** Set for one that the document has already. */
  readonly filled?: { readonly name: string; readonly where?: string; readonly related?: boolean };
}

export interface WritePreview {
  /** The first ones, each with its parameters as a person reads them. */
  readonly statements: readonly { readonly sql: string; readonly parameters: string }[];
  readonly pendingCount: number;
  /** The pending changes that need a statement. */
  readonly writeCount: number;
  readonly localEdits: readonly string[];
  /** What the database would round, delete or double, which needs the user's consent. */
  readonly consequences: readonly string[];
}

export const WRITE_CONSENT = z.object({ accepted: z.array(z.string()) });

export interface ConflictInfo extends ConflictView {
  readonly row: number;
  readonly theirs: z.output<typeof THEIR_ROW>;
}

export type WriteOutcome =
  | { readonly written: number; readonly localEditCount: number }
  | { readonly conflicts: readonly ConflictInfo[]; readonly conflictCount: number }
  /** Nothing was written, since not all of these were accepted. */
  | { readonly consequences: readonly string[] };
