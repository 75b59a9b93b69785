import type { MergeConflict, Side } from '../../../protocol/messages/conflicts';

/** @internal */
export interface KnownConflict extends MergeConflict {
  /** Identifies the conflict in every merge of the same three versions. */
  readonly id: string;
  /** Undefined until the user has chosen. */
  readonly winner: Side | undefined;
}

/** @internal Notes each conflict, and says which side wins it. */
export class Referee {
  readonly conflicts: KnownConflict[] = [];
  /** What else the user should know of the merge. */
  readonly notes: string[] = [];

  constructor(private readonly winnerOf: (id: string) => Side | undefined) {}

  /**
   * Records a conflict and returns its winner. Where nobody has chosen, the merge goes on with mine, to find the other
   * conflicts.
   */
  settle(id: string, conflict: MergeConflict): Side {
    const winner = this.winnerOf(id);
    this.conflicts.push({ ...conflict, id, winner });
    return winner ?? 'mine';
  }

  /** Like `settle`, for a part of the schema, which has no cells. */
  settleSchema(table: string, subject: string, reason: string): Side {
    return this.settle(`${table} ${subject}`, { table, subject, reason, cells: [], missingIn: [] });
  }
}
