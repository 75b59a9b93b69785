import type { DataColumn } from '../../../model/data-column';
import type { DataTable } from '../../../model/data-table';
import { heldKeys, orphansOf } from '../../../model/rows/edit';
import type { ColumnKey } from '../../../model/schema/link';
import { findViolations, type Violation } from '../../../model/violations';
import { appendTo, sameItems } from '../../../storage/lists';
import { HAS_CURRENT } from '../../../storage/row-state';
import type { Key } from '../../../values/value-type';
import { linksTo } from '../../../operations/parts/links';
import { NO_ROW } from '../../../operations/parts/result-table';
import { type Side, SIDES } from '../../../protocol/messages/conflicts';
import type { Referee } from './conflicts';
import type { Match } from './row-matching';
import type { TableMerge } from './table-merge';

/**
 * Changes that are each valid can break a constraint together, as when one side deletes a parent to which the other
 * adds a child. That is a conflict too. Its rows become as the winner has them, and so do any rows that then break a
 * constraint in turn.
 */
export class Repair {
  private readonly toCheck: { table: DataTable; row: number }[] = [];
  /** Rows that one side had deleted, and that are there because the other has won. */
  private readonly restored: { merge: TableMerge; match: Match; side: Side }[] = [];
  private readonly holders = {
    mine: new Map<ColumnKey, Map<string, Match[]>>(),
    theirs: new Map<ColumnKey, Map<string, Match[]>>(),
  };

  constructor(
    private readonly mergeOf: (table: DataTable) => TableMerge | undefined,
    private readonly referee: Referee,
  ) {}

  run(tables: readonly DataTable[]): void {
    const violations = tables.flatMap((table) => findViolations(table));
    for (const [at, { row }] of violations.entries()) {
      const { table, id } = row;
      const violation = problemOf(table, id);
      const merge = this.mergeOf(table);
      if (!violation || !merge) continue;
      const reason = `Together the changes break a constraint: ${violation.message}`;
      const side = this.referee.settle(
        `${table.name} constraint ${at}`,
        merge.conflictOver(merge.matchOf(id), violation.columns, reason),
      );
      // Each step makes a row more like the winner's, so this ends.
      this.toCheck.push({ table, row: id });
      for (let next = this.toCheck.pop(); next; next = this.toCheck.pop()) {
        const problem = problemOf(next.table, next.row);
        if (problem && this.fixViolation(problem, side)) this.toCheck.push(next);
      }
    }
    for (const merge of tables.flatMap((table) => this.mergeOf(table) ?? []))
      for (const [match, side] of merge.settledDeletions) this.restored.push({ merge, match, side });
    for (let next = this.restored.pop(); next; next = this.restored.pop())
      this.restoreChildren(next.merge, next.match, next.side);
  }

  /**
   * Gives a parent whose deletion lost its conflict the children that were deleted with it, where no constraint
   * forbids.
   */
  private restoreChildren(parent: TableMerge, match: Match, side: Side): void {
    const row = parent.rowOf(match);
    const deleter = side === 'mine' ? 'theirs' : 'mine';
    if (row === NO_ROW) return;
    for (const link of linksTo(parent.table)) {
      const merge = this.mergeOf(link.child.table);
      if (!merge) continue;
      for (const child of this.holdersOf(merge, link.child, link.parent.at(row), side)) {
        const isGone = child.base !== NO_ROW && child[deleter] === NO_ROW && merge.rowOf(child) === NO_ROW;
        if (!isGone || merge.settledDeletions.has(child)) continue;
        merge.take(child, side, []);
        if (problemOf(merge.table, merge.rowOf(child))) merge.take(child, deleter, []);
        else this.restored.push({ merge, match: child, side });
      }
    }
  }

  private fixViolation({ row: { table, id }, columns }: Violation, side: Side): boolean {
    const merge = this.mergeOf(table);
    if (!merge) return false;
    if (this.take(merge, merge.matchOf(id), side, columns)) return true;
    // The row is the winner's already, so the fault is with its parent, or with another row that has its key.
    const parents = table.constraints.foreignKeys.filter((key) => sameItems(key.columns, columns));
    const rivals = table.constraints.uniqueOn(columns)?.key;
    return (
      parents.some(
        ({ link }) => link.parentsOf(id).length === 0 && this.restore(link.parent, link.child.at(id), side),
      ) ||
      !!rivals
        ?.index()
        .findAll(rivals.at(id))
        .some((row) => this.take(merge, merge.matchOf(row), side, columns)) ||
      this.take(merge, merge.matchOf(id), side, table.columns.items)
    );
  }

  /** Brings back the row that has these keys on the winner's side. */
  private restore(key: ColumnKey, keys: readonly Key[], side: Side): boolean {
    const merge = this.mergeOf(key.table);
    const [holder] = merge ? this.holdersOf(merge, key, keys, side) : [];
    return !!merge && !!holder && this.take(merge, holder, side, key.columns);
  }

  private holdersOf(merge: TableMerge, key: ColumnKey, keys: readonly Key[], side: Side): Match[] {
    const textOf = (parts: readonly Key[]): string => JSON.stringify(parts.map(String));
    let holders = this.holders[side].get(key);
    if (!holders) {
      holders = new Map<string, Match[]>();
      this.holders[side].set(key, holders);
      for (const match of merge.matches.filter((candidate) => candidate[side] !== NO_ROW))
        appendTo(holders, textOf(key.read((column) => merge.valueIn(side, match, column))), match);
    }
    return holders.get(textOf(keys)) ?? [];
  }

  private take(merge: TableMerge, match: Match, side: Side, columns: readonly DataColumn[]): boolean {
    const { table } = merge;
    const held = merge.rowOf(match) === NO_ROW ? [] : heldKeys(table.rowWithId(merge.rowOf(match)));
    if (!merge.take(match, side, columns)) return false;
    this.toCheck.push({ table, row: merge.rowOf(match) });
    if (match.base !== NO_ROW && SIDES.some((version) => match[version] === NO_ROW))
      this.restored.push({ merge, match, side });
    for (const lost of held) {
      if (lost.foreignKey.link.parent.index().find(lost.keys) >= 0) continue;
      for (const row of orphansOf(lost)) this.toCheck.push({ table: lost.foreignKey.table, row });
    }
    return true;
  }
}

function problemOf(table: DataTable, row: number): Violation | undefined {
  return table.store.stateOf(row) & HAS_CURRENT ? findViolations(table, [row], 1)[0] : undefined;
}
