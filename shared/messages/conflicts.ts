import type { MergeConflict } from '../operations/three-way/conflicts';

/** A conflict as the window shows it, whether it is with a file or with a database. */
export interface ConflictView extends MergeConflict {
  readonly id: string;
}
