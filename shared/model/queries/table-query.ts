import { compile } from '../../expression/compile';
import { condition } from '../../expression/logic';
import { parseSort } from '../../expression/sort-text';
import type { RowQuery } from '../../storage/live-rows';
import { DELETED, type StoredVersion } from '../../storage/row-state';
import { compareRows, type SortKey, sortRows } from '../../storage/sort-rows';
import { bindExpression, type BoundExpression } from '../computed/binding';
import { TableScope } from '../computed/table-scope';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { candidateRows } from './index-plan';

export interface SortColumn {
  readonly column: DataColumn;
  readonly descending: boolean;
}

/** Further conditions, for callers that have some which are not expressions. */
export interface Narrowing {
  /** The only rows that may pass, in table order. */
  readonly within?: () => number[];
  readonly test?: (row: number) => boolean;
}

/** Picking candidates and putting them back in order pays only when they are few. */
const INDEX_WORTH_SHARE = 0.25;

export function sortColumns(table: DataTable, sort: string): SortColumn[] {
  return parseSort(sort).map(({ column, descending }) => ({ column: table.columns.get(column), descending }));
}

/** The rows in some states that pass a filter on one of their versions, sorted by their stored values. */
export class TableQuery implements RowQuery {
  readonly filter: BoundExpression | null;
  private readonly passes: ((row: number) => boolean | null) | undefined;

  constructor(
    private readonly table: DataTable,
    filter: string,
    private readonly sort: readonly SortColumn[],
    private readonly states: number,
    private readonly version: StoredVersion = 'Current',
    private readonly narrowing: Narrowing = {},
  ) {
    this.filter = bindExpression(table, filter);
    const byFilter = this.filter && condition(compile(this.filter.tree, new TableScope(table, version)), 0);
    const { test } = narrowing;
    this.passes = byFilter && test ? (row) => test(row) && byFilter(row) : (byFilter ?? test);
  }

  run(): Int32Array {
    const { store, workspace } = this.table;
    workspace.derivations.refreshValues();
    const rows = this.candidates();
    let count = rows.length;
    if (this.passes) {
      count = 0;
      for (let at = 0; at < rows.length; at++) if (this.passes(rows[at])) rows[count++] = rows[at];
    }
    return sortRows(rows.subarray(0, count), this.sortKeys(), store.collation);
  }

  includes(row: number): boolean {
    return (this.table.store.stateOf(row) & this.states) !== 0 && (!this.passes || this.passes(row) === true);
  }

  compare(a: number, b: number): number {
    return compareRows(this.sortKeys(), a, b, this.table.store.collation);
  }

  private candidates(): Int32Array {
    const { store } = this.table;
    const inStates = (rows: number[]): Int32Array =>
      Int32Array.from(rows.filter((row) => store.stateOf(row) & this.states));
    if (this.narrowing.within) return inStates(this.narrowing.within());
    const indexable = this.filter && this.version === 'Current' && !(this.states & DELETED);
    const found = indexable && this.filter ? candidateRows(this.table, this.filter.tree) : null;
    const worthIt = found && found.length <= store.count(this.states) * INDEX_WORTH_SHARE;
    return worthIt ? inStates(store.inTableOrder(Array.from(found))) : store.rowsIn(this.states);
  }

  private sortKeys(): SortKey[] {
    return this.sort.map(({ column, descending }) => ({ vector: column.store.vector, descending }));
  }
}
