import { exchangeEntry } from '../../storage/journal';
import { HAS_CURRENT } from '../../storage/row-state';
import { createVector } from '../../storage/vectors/create-vector';
import { identical } from '../../values/type-list';
import type { Value } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { perSchema } from '../per-schema';
import type { CheckRule } from '../schema/column-rules';
import type { Workspace } from '../workspace';
import { checkEnforcer } from './check-rules';
import { ALL_ROWS, DerivationGraph, type Trigger } from './derivation-graph';
import type { Formula } from './formulas';
import { computedOperand, TableScope } from './table-scope';
import { forEachBlock } from '../../storage/row-list';
import { evaluateInRow, blockFiller } from './column-blocks';

type Rows = Set<number> | typeof ALL_ROWS;

/** Past this many stale rows, and an eighth of the table, computing the whole column is quicker. */
const MANY_ROWS = 10_000;

const operandOf = perSchema((column: DataColumn) => computedOperand(column, new TableScope(column.table)));
const enforcerOf = perSchema((column: DataColumn) => checkEnforcer(column, column.rules.check as CheckRule));

/**
 * Keeps computed columns and check rules up to date. A write only notes which rows have gone stale. Those rows are
 * computed, through the journal, when they are read or when the change ends.
 */
export class Derivations {
  readonly graph: DerivationGraph;
  private readonly stale = { value: new Map<DataColumn, Rows>(), check: new Map<DataColumn, Rows>() };
  private readonly workedOutAt = new Map<DataColumn, number>();

  constructor(readonly workspace: Workspace) {
    this.graph = new DerivationGraph(workspace);
  }

  /**
   * Call this with each change to the formulas of some columns, or to whether the columns exist. An undo repeats it.
   */
  rebind(columns: readonly DataColumn[]): void {
    const noted = columns.filter((column) => this.workspace.notedColumns.has(column));
    if (noted.length > 0) this.workspace.journal.apply(() => this.graph.forget(noted));
  }

  cellChanged(column: DataColumn, row: number): void {
    this.fire(this.graph.triggersOf(column), row);
  }

  rowChanged(table: DataTable, row: number): void {
    this.fire(this.graph.triggersOf(table), row);
  }

  /** Call this when a whole column has new values, or a new formula. */
  columnChanged(column: DataColumn): void {
    for (const formula of this.graph.formulasOf(column)) this.mark(formula, ALL_ROWS);
    this.markAll(this.graph.triggersOf(column));
  }

  formulaAdded(column: DataColumn): void {
    this.setStale(this.stale.value, column, ALL_ROWS);
  }

  tableChanged(table: DataTable): void {
    this.markAll(this.graph.triggersOf(table));
  }

  /** As in a spreadsheet, a change brings the columns that use Today or Now up to date. */
  followClock(): void {
    for (const [column, timeSeen] of this.graph.clockUsers) {
      if (this.workedOutAt.get(column) !== timeSeen(this.workspace.clock.now()))
        this.mark({ kind: 'value', column }, ALL_ROWS);
    }
  }

  settle(): void {
    if (this.workspace.journal.hasChanges) this.followClock();
    this.refreshValues();
    this.runChecks();
  }

  refreshValues(): void {
    this.workThrough('value', (column, rows) =>
      rows === ALL_ROWS ? this.recomputeColumn(column) : this.recomputeRows(column, rows),
    );
  }

  /** For changes whose checks were run when they were first made. */
  settleWithoutChecks(): void {
    this.followClock();
    this.refreshValues();
    for (const column of [...this.stale.check.keys()]) this.setStale(this.stale.check, column, undefined);
  }

  /** Runs the stale checks, except during a merge or load, when rows need not yet be consistent. */
  runChecks(): void {
    if (this.stale.check.size + this.stale.value.size === 0 || this.workspace.suspensions > 0) return;
    if (!this.graph.hasChecks) {
      this.stale.check.clear();
      return;
    }
    this.refreshValues();
    this.workThrough('check', (column, rows) => {
      const { store } = column.table;
      const enforce = enforcerOf(column);
      for (const row of rows === ALL_ROWS ? store.rowsIn(HAS_CURRENT) : rows) {
        if (store.stateOf(row) & HAS_CURRENT) evaluateInRow(`The check of ${column.path}`, column.table, row, enforce);
      }
    });
  }

  private workThrough(kind: Formula['kind'], work: (column: DataColumn, rows: Rows) => void): void {
    const stale = this.stale[kind];
    if (stale.size === 0) return;
    this.workspace.journal.transaction(() => {
      const { graph } = this;
      for (const formula of kind === 'value' ? graph.downstreamOf([...stale.keys()]) : graph.inOrder(stale.keys())) {
        const { column } = formula;
        const rows = formula.kind === kind ? stale.get(column) : undefined;
        if (!rows) continue;
        this.setStale(stale, column, undefined);
        work(column, rows);
      }
      // What is left belongs to columns that have since been removed or have lost their formula.
      for (const column of [...stale.keys()]) this.setStale(stale, column, undefined);
    });
  }

  private recomputeColumn(column: DataColumn): void {
    const { store } = column.table;
    const vector = createVector(column.valueType, store.capacity);
    const fill = blockFiller(operandOf(column), vector, `The expression of ${column.path}`, column.table);
    forEachBlock(store.scan(HAS_CURRENT), fill);
    store.replaceValues(column.store, vector, new Map());
    const { journal, clock } = this.workspace;
    const timeSeen = this.graph.clockUsers.get(column);
    if (timeSeen) journal.assignEntry(this.workedOutAt, column, timeSeen(clock.now()));
    this.markAll(this.graph.triggersOf(column));
  }

  private recomputeRows(column: DataColumn, rows: Set<number>): void {
    const { store } = column.table;
    const read = operandOf(column).evaluate;
    const place = `The expression of ${column.path}`;
    // All rows are computed before any is written, because a write makes the table's aggregates start again.
    const live = [...rows].filter((row) => store.stateOf(row) & HAS_CURRENT);
    const values: Value[] = live.map((row) => evaluateInRow(place, column.table, row, read));
    live.forEach((row, at) => {
      if (identical(column.store.vector.get(row), values[at])) return;
      store.write(column.store, row, values[at]);
      this.cellChanged(column, row);
    });
  }

  private fire(triggers: Iterable<Trigger> | undefined, row: number): void {
    for (const { formula, affected } of triggers ?? []) {
      if (this.stale[formula.kind].get(formula.column) !== ALL_ROWS) this.mark(formula, affected(row));
    }
  }

  private markAll(triggers: Iterable<Trigger> | undefined): void {
    for (const { formula } of triggers ?? []) this.mark(formula, ALL_ROWS);
  }

  private mark({ kind, column }: Pick<Formula, 'kind' | 'column'>, rows: readonly number[] | typeof ALL_ROWS): void {
    const stale = this.stale[kind];
    const staleRows = stale.get(column);
    if (staleRows === ALL_ROWS) return;
    const isMost = (count: number): boolean => count > MANY_ROWS && count * 8 > column.table.store.idCount;
    if (rows === ALL_ROWS || isMost(rows.length + (staleRows?.size ?? 0))) this.setStale(stale, column, ALL_ROWS);
    else if (staleRows) for (const row of rows) staleRows.add(row);
    else if (rows.length > 0) this.setStale(stale, column, new Set(rows));
  }

  /** A rollback restores the earlier stale rows, since it also takes back what was computed. */
  private setStale(stale: Map<DataColumn, Rows>, column: DataColumn, rows: Rows | undefined): void {
    const previous = exchangeEntry(stale, column, rows);
    this.workspace.journal.onFailure(() => exchangeEntry(stale, column, previous));
  }
}
