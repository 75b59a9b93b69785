import { compile } from '../../expression/compile';
import { condition } from '../../expression/logic';
import { parseSort } from '../../expression/syntax/sort-text';
import type { RowQuery } from '../../storage/live-rows';
import { DELETED, type StoredVersion } from '../../storage/row-state';
import { compareRows, type SortKey, sortRows } from '../../storage/ordering/sort-rows';
import { bindExpression, type BoundExpression } from '../computed/binding';
import { TableScope } from '../computed/table-scope';
import type { DataColumn } from '../data-column';
import type { ReadableColumn } from '../showing/readable-column';
import type { DataTable } from '../data-table';
import { candidateRows } from './index-plan';
import { keepWhere, blockFilterOf } from '../../expression/blocks';
import type { Operand, BlockFilter } from '../../expression/operand';
import { forEachBlock, idsOf, type RowList } from '../../storage/row-list';

export interface SortColumn {
  readonly column: DataColumn;
  readonly descending: boolean;
}

/** Further conditions on a query that are not expressions. */
export interface Narrowing {
  /** The only rows that may pass, in their order. */
  readonly within?: () => number[] | Int32Array;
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
  private readonly operand: Operand | null;
  private readonly byFilter: ((row: number) => boolean | null) | null;

  constructor(
    private readonly table: DataTable,
    filter: string,
    private readonly sort: readonly { column: ReadableColumn; descending: boolean }[],
    private readonly states: number,
    private readonly version: StoredVersion = 'Current',
    private readonly narrowing: Narrowing = {},
  ) {
    this.filter = bindExpression(table, filter);
    this.operand = this.filter && compile(this.filter.tree, new TableScope(table, version));
    this.byFilter = this.operand && condition(this.operand, 0);
  }

  run(): Int32Array {
    const { store, workspace } = this.table;
    workspace.derivations.refreshValues();
    const { test } = this.narrowing;
    let rows = this.candidates();
    if (test) rows = filterInBlocks(rows, (block) => keepWhere(block, test));
    if (this.operand && this.byFilter) rows = filterInBlocks(rows, blockFilterOf(this.operand, this.byFilter));
    return sortRows(idsOf(rows), this.sortKeys(), store.collation);
  }

  includes(row: number): boolean {
    if (!(this.table.store.stateOf(row) & this.states) || this.narrowing.test?.(row) === false) return false;
    return !this.byFilter || this.byFilter(row) === true;
  }

  compare(a: number, b: number): number {
    return compareRows(this.sortKeys(), a, b, this.table.store.collation);
  }

  private candidates(): RowList {
    const { store } = this.table;
    const inStates = (rows: number[] | Int32Array): Int32Array =>
      new Int32Array(rows.filter((row) => store.stateOf(row) & this.states));
    if (this.narrowing.within) return inStates(this.narrowing.within());
    const indexable = this.filter && this.version === 'Current' && !(this.states & DELETED);
    const found = indexable && this.filter ? candidateRows(this.table, this.filter.tree) : null;
    const worthIt = found && found.length <= store.count(this.states) * INDEX_WORTH_SHARE;
    return worthIt ? inStates(store.inTableOrder(Array.from(found))) : store.scan(this.states);
  }

  private sortKeys(): SortKey[] {
    return this.sort.map(({ column, descending }) => ({ vector: column.store.vector, descending }));
  }
}

function filterInBlocks(rows: RowList, blockFilter: BlockFilter): Int32Array {
  // The array is allocated at full size, since pages that are never written take no memory.
  const passed = new Int32Array(rows.length);
  let count = 0;
  forEachBlock(rows, (block) => {
    const passedCount = blockFilter(block);
    passed.set(block.subarray(0, passedCount), count);
    count += passedCount;
  });
  return passed.subarray(0, count);
}
