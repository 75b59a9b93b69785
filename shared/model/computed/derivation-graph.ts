import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import type { Workspace } from '../workspace';
import type { Target } from './binding';
import { type Formula, formulasOf, inDependencyOrder } from './formulas';

export const ALL_ROWS = 'all';

/** Says which rows of a formula a change to one row of some table makes stale. */
export interface Trigger {
  readonly formula: Formula;
  readonly affected: (row: number) => readonly number[] | typeof ALL_ROWS;
}

/** The formulas of a schema in the order in which to compute them, and what each of them depends on. */
export class DerivationGraph {
  readonly formulas: readonly Formula[];
  /** For a change to a cell. */
  readonly byColumn = new Map<DataColumn, Trigger[]>();
  /** For a row that appears or goes. */
  readonly byTable = new Map<DataTable, Trigger[]>();

  constructor(workspace: Workspace) {
    this.formulas = inDependencyOrder(formulasOf(workspace));
    for (const formula of this.formulas) {
      const sameRow: Trigger = { formula, affected: (row) => [row] };
      enter(this.byTable, formula.column.table, sameRow);
      for (const target of formula.targets) this.follow(target, sameRow);
    }
  }

  private follow({ reference, column, relation }: Target, sameRow: Trigger): void {
    if (reference.reach === 'row') return enter(this.byColumn, column, sameRow);
    const link = relation?.link;
    const isUpward = reference.reach === 'parent';
    const affected: Trigger['affected'] = link
      ? (row) => (isUpward ? link.childrenOf(row) : link.parentsOf(row))
      : () => ALL_ROWS;
    const trigger = { formula: sameRow.formula, affected };
    enter(this.byColumn, column, trigger);
    enter(this.byTable, column.table, trigger);
    if (!link) return;
    const [near, far] = isUpward ? [link.childColumns, link.parentColumns] : [link.parentColumns, link.childColumns];
    for (const key of near) enter(this.byColumn, key, sameRow);
    for (const key of far) enter(this.byColumn, key, trigger);
  }
}

function enter<K>(triggers: Map<K, Trigger[]>, key: K, trigger: Trigger): void {
  const list = triggers.get(key);
  if (!list) triggers.set(key, [trigger]);
  else if (!list.includes(trigger)) list.push(trigger);
}
