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

/** @internal */
export interface KnownConflict extends MergeConflict {
  /** The same in each merge of the same three versions. */
  readonly id: string;
  /** Missing until the user has chosen. */
  readonly winner: Side | undefined;
}

/** @internal Notes each conflict, and says which side wins it. */
export class Referee {
  readonly conflicts: KnownConflict[] = [];
  /** What else the user should know of the merge. */
  readonly notes: string[] = [];

  constructor(private readonly winnerOf: (id: string) => Side | undefined) {}

  /** Where nobody has chosen, the merge goes on with mine, to find the other conflicts. */
  settle(id: string, conflict: MergeConflict): Side {
    const winner = this.winnerOf(id);
    this.conflicts.push({ ...conflict, id, winner });
    return winner ?? 'mine';
  }

  /** For a piece of schema, which has no cells. */
  settleDesign(table: string, subject: string, reason: string): Side {
    return this.settle(`${table} ${subject}`, { table, subject, reason, cells: [], missingIn: [] });
  }
}
