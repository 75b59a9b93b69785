import { callsIn } from '../../expression/functions/function-list';
import { startOf } from '../../values/calendar';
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
  /** The computed columns that use Today or Now, each with what of the time it sees. */
  readonly clockUsers = new Map<Formula, (now: number) => number>();

  constructor(workspace: Workspace) {
    this.formulas = inDependencyOrder(formulasOf(workspace));
    for (const formula of this.formulas) {
      const sameRow: Trigger = { formula, affected: (row) => [row] };
      enter(this.byTable, formula.column.table, sameRow);
      for (const target of formula.targets) this.follow(target, sameRow);
      const calls = formula.kind === 'value' ? callsIn(formula.tree) : [];
      if (calls.includes('today')) this.clockUsers.set(formula, (now) => startOf(now, 'day'));
      if (calls.includes('now')) this.clockUsers.set(formula, (now) => now);
    }
  }

  private follow({ reference, column, relations }: Target, sameRow: Trigger): void {
    const { formula } = sameRow;
    let trigger: Trigger = reference.reach === 'table' ? { formula, affected: () => ALL_ROWS } : sameRow;
    if (reference.reach === 'table') enter(this.byTable, column.table, trigger);
    relations.forEach(({ link }, at) => {
      const isUpward = reference.hops[at].reach === 'parent';
      const [near, far] = isUpward ? [link.child, link.parent] : [link.parent, link.child];
      for (const key of near.columns) enter(this.byColumn, key, trigger);
      const back = (row: number): number[] => (isUpward ? link.childrenOf(row) : link.parentsOf(row));
      const { affected } = trigger;
      trigger = { formula, affected: at === 0 ? back : (row) => back(row).flatMap((one) => affected(one) as number[]) };
      enter(this.byTable, far.table, trigger);
      for (const key of far.columns) enter(this.byColumn, key, trigger);
    });
    enter(this.byColumn, column, trigger);
  }
}

function enter<K>(triggers: Map<K, Trigger[]>, key: K, trigger: Trigger): void {
  const list = triggers.get(key);
  if (!list) triggers.set(key, [trigger]);
  else if (!list.includes(trigger)) list.push(trigger);
}
