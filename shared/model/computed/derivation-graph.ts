import { callsIn } from '../../expression/functions/function-list';
import { sameItems } from '../../storage/lists';
import { startOf } from '../../values/time/calendar';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { storedRules } from '../schema/column-rules';
import type { Workspace } from '../workspace';
import type { Target } from './binding';
import { type Formula, formulasOf, inDependencyOrder } from './formulas';

export const ALL_ROWS = 'all';

/** Says which rows of a formula a change to one row of some table makes stale. */
export interface Trigger {
  readonly formula: Formula;
  readonly affected: (row: number) => readonly number[] | typeof ALL_ROWS;
}

type Source = DataColumn | DataTable;

/** The formulas of a schema, and what each depends on. A change to one column binds only that column's formulas again. */
export class DerivationGraph {
  private readonly formulas = new Map<DataColumn, readonly Formula[]>();
  /** Triggers by column, for a change to a cell, and by table, for a row that is added or removed. */
  private readonly triggers = new Map<Source, Set<Trigger>>();
  private readonly entries = new Map<Formula, [Source, Trigger][]>();
  private readonly timesSeen = new Map<DataColumn, (now: number) => number>();
  private readonly checked = new Set<DataColumn>();
  private readonly unbound = new Set<DataColumn>();
  /** Columns whose rules are invalid. They are bound again after any change of schema, which may have fixed them. */
  private readonly faulty = new Set<DataColumn>();
  private revision = 0;
  /** The latest result of `downstreamOf`, since consecutive edits mostly ask for the same columns. */
  private last: { columns: readonly DataColumn[]; formulas: readonly Formula[] } | undefined;

  constructor(private readonly workspace: Workspace) {}

  /**
   * The computed columns that use Today or Now, each with a function that reduces the time to the part that it uses.
   */
  get clockUsers(): ReadonlyMap<DataColumn, (now: number) => number> {
    this.catchUp();
    return this.timesSeen;
  }

  get hasChecks(): boolean {
    this.catchUp();
    return this.checked.size > 0;
  }

  /**
   * Call this for columns that were added or removed, or whose formulas changed. They are bound again when next needed.
   */
  forget(columns: Iterable<DataColumn>): void {
    for (const column of columns) this.unbound.add(column);
  }

  formulasOf(column: DataColumn): readonly Formula[] {
    this.catchUp();
    return this.formulas.get(column) ?? [];
  }

  triggersOf(source: Source): ReadonlySet<Trigger> | undefined {
    this.catchUp();
    return this.triggers.get(source);
  }

  /** The formulas that directly read any of these columns or tables, in the order of their columns. */
  readersOf(sources: readonly Source[]): Formula[] {
    const readers = new Set(
      sources.flatMap((source) => Array.from(this.triggersOf(source) ?? [], ({ formula }) => formula)),
    );
    return this.inOrder(new Set(Array.from(readers, ({ column }) => column))).filter((formula) => readers.has(formula));
  }

  /**
   * The expressions of some columns and of all that depend on them, each after its inputs. Throws if there is a cycle.
   */
  downstreamOf(columns: readonly DataColumn[]): readonly Formula[] {
    this.catchUp();
    if (this.last && sameItems(this.last.columns, columns)) return this.last.formulas;
    const reached = new Set(columns);
    for (const column of reached) {
      for (const { formula } of this.triggersOf(column) ?? [])
        if (formula.kind === 'value') reached.add(formula.column);
    }
    const formulas = inDependencyOrder(this.inOrder(reached).filter(({ kind }) => kind === 'value'));
    this.last = { columns, formulas };
    return formulas;
  }

  /** The formulas of some columns, in the order that the columns have in the schema. */
  inOrder(columns: Iterable<DataColumn>): Formula[] {
    return this.workspace.columnsInOrder(columns).flatMap((column) => this.formulasOf(column));
  }

  private catchUp(): void {
    if (this.revision === this.workspace.schemaRevision && this.unbound.size === 0) return;
    this.revision = this.workspace.schemaRevision;
    this.last = undefined;
    this.forget(this.faulty);
    const bound = this.workspace.columnsInOrder(this.unbound).map((column) => [column, formulasOf(column)] as const);
    for (const column of this.unbound) this.remove(column);
    this.unbound.clear();
    for (const [column, formulas] of bound) {
      if (column.extendedProperties.count > 0 && storedRules(column).fault) this.faulty.add(column);
      if (formulas.length > 0) this.formulas.set(column, formulas);
      for (const formula of formulas) this.add(formula);
    }
  }

  private add(formula: Formula): void {
    const sameRow: Trigger = { formula, affected: (row) => [row] };
    this.entries.set(formula, []);
    this.enter(formula.column.table, sameRow);
    for (const target of formula.targets) this.follow(target, sameRow);
    if (formula.kind === 'check') this.checked.add(formula.column);
    const calls = formula.kind === 'value' ? callsIn(formula.tree) : [];
    if (calls.includes('today')) this.timesSeen.set(formula.column, (now) => startOf(now, 'day'));
    if (calls.includes('now')) this.timesSeen.set(formula.column, (now) => now);
  }

  private remove(column: DataColumn): void {
    for (const formula of this.formulas.get(column) ?? []) {
      for (const [source, trigger] of this.entries.get(formula) ?? []) {
        const triggers = this.triggers.get(source);
        if (triggers?.delete(trigger) && triggers.size === 0) this.triggers.delete(source);
      }
      this.entries.delete(formula);
    }
    this.formulas.delete(column);
    this.timesSeen.delete(column);
    this.checked.delete(column);
    this.faulty.delete(column);
  }

  private follow({ reference, column, relations }: Target, sameRow: Trigger): void {
    const { formula } = sameRow;
    let trigger: Trigger = reference.reach === 'table' ? { formula, affected: () => ALL_ROWS } : sameRow;
    if (reference.reach === 'table') this.enter(column.table, trigger);
    relations.forEach(({ link }, at) => {
      const isUpward = reference.hops[at].reach === 'parent';
      const near = isUpward ? link.child : link.parent;
      const far = isUpward ? link.parent : link.child;
      for (const key of near.columns) this.enter(key, trigger);
      const back = (row: number): number[] => (isUpward ? link.childrenOf(row) : link.parentsOf(row));
      const { affected } = trigger;
      trigger = {
        formula,
        affected: at === 0 ? back : (row) => back(row).flatMap((reached) => affected(reached) as number[]),
      };
      this.enter(far.table, trigger);
      for (const key of far.columns) this.enter(key, trigger);
    });
    this.enter(column, trigger);
  }

  private enter(source: Source, trigger: Trigger): void {
    this.triggers.set(source, (this.triggers.get(source) ?? new Set<Trigger>()).add(trigger));
    this.entries.get(trigger.formula)?.push([source, trigger]);
  }
}
