export const SIDES = ['mine', 'theirs'] as const;
export type Side = (typeof SIDES)[number];

/** Something that both sides changed in ways that cannot both stand. */
export interface MergeConflict {
  readonly table: string;
  /** A row by its key, or a piece of the schema. */
  readonly subject: string;
  readonly reason: string;
  /** As text. A side that has no such row has nulls. */
  readonly cells: readonly {
    readonly column: string;
    readonly base: string | null;
    readonly mine: string | null;
    readonly theirs: string | null;
  }[];
  /** The sides that have no such row. */
  readonly missingIn: readonly Side[];
}

/** A conflict as the window shows it, whether it is with a file or with a database. */
export interface ConflictView extends MergeConflict {
  readonly id: string;
}
