import type { MergeConflict, Side } from '../../../protocol/messages/conflicts';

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
