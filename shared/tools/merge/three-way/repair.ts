import type { DataColumn } from '../../../model/data-column';
import type { DataTable } from '../../../model/data-table';
import { heldKeys, orphansOf } from '../../../model/rows/edit';
import type { ColumnKey } from '../../../model/schema/link';
import { findViolations, type Violation } from '../../../model/violations';
import { sameItems } from '../../../storage/lists';
import { HAS_CURRENT } from '../../../storage/row-state';
import type { Key } from '../../../values/value-type';
import { linksTo } from '../../../operations/parts/links';
import { NO_ROW } from '../../../operations/parts/result-table';
import { type Side, SIDES } from '../../../protocol/messages/conflicts';
import type { Referee } from './conflicts';
import type { Match } from './row-matching';
import type { TableMerge } from './table-merge';

/**
 * Changes that are each sound can break a constraint together, as when one side deletes a parent to which the other
 * adds a child. That is a conflict too. The rows in it become as the winner has them, and so do any that this upsets.
 */
export class Repair {
  private readonly upset: { table: DataTable; row: number }[] = [];
  /** Rows that one side had deleted, and that are there because the other has won. */
  private readonly spared: { merge: TableMerge; match: Match; side: Side }[] = [];
  private readonly holders = {
    mine: new Map<ColumnKey, Map<string, Match[]>>(),
    theirs: new Map<ColumnKey, Map<string, Match[]>>(),
  };

  constructor(
    private readonly mergeOf: (table: DataTable) => TableMerge | undefined,
    private readonly referee: Referee,
  ) {}

  run(tables: readonly DataTable[]): void {
    for (const [
      at,
      {
        row: { table, id },
      },
    ] of tables.flatMap((one) => findViolations(one)).entries()) {
      const violation = problemOf(table, id);
      const merge = this.mergeOf(table);
      if (!violation || !merge) continue;
      const reason = `Together the changes break a constraint: ${violation.message}`;
      const side = this.referee.settle(
        `${table.name} constraint ${at}`,
        merge.conflictOver(merge.matchOf(id), violation.columns, reason),
      );
      // Each step makes a row more like the winner's, so this ends.
      this.upset.push({ table, row: id });
      for (let next; (next = this.upset.pop());) {
        const problem = problemOf(next.table, next.row);
        if (problem && this.mend(problem, side)) this.upset.push(next);
      }
    }
    for (const merge of tables.flatMap((table) => this.mergeOf(table) ?? []))
      for (const [match, side] of merge.settledDeletions) this.spared.push({ merge, match, side });
    for (let next; (next = this.spared.pop());) this.spareChildren(next.merge, next.match, next.side);
  }

  /** A parent whose deletion has lost gets back the children that went with it, where no constraint is in the way. */
  private spareChildren(parent: TableMerge, match: Match, side: Side): void {
    const [row, deleter] = [parent.rowOf(match), side === 'mine' ? 'theirs' : 'mine'] as const;
    if (row === NO_ROW) return;
    for (const link of linksTo(parent.table)) {
      const merge = this.mergeOf(link.child.table);
      if (!merge) continue;
      for (const child of this.holdersOf(merge, link.child, link.parent.at(row), side)) {
        const isGone = child.base !== NO_ROW && child[deleter] === NO_ROW && merge.rowOf(child) === NO_ROW;
        if (!isGone || merge.settledDeletions.has(child)) continue;
        merge.take(child, side, []);
        if (problemOf(merge.table, merge.rowOf(child))) merge.take(child, deleter, []);
        else this.spared.push({ merge, match: child, side });
      }
    }
  }

  private mend({ row: { table, id }, columns }: Violation, side: Side): boolean {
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
      this.holders[side].set(key, (holders = new Map<string, Match[]>()));
      for (const match of merge.matches.filter((one) => one[side] !== NO_ROW)) {
        const text = textOf(key.read((one) => merge.valueIn(side, match, one)));
        if (!holders.get(text)?.push(match)) holders.set(text, [match]);
      }
    }
    return holders.get(textOf(keys)) ?? [];
  }

  private take(merge: TableMerge, match: Match, side: Side, columns: readonly DataColumn[]): boolean {
    const { table } = merge;
    const held = merge.rowOf(match) === NO_ROW ? [] : heldKeys(table.rowWithId(merge.rowOf(match)));
    if (!merge.take(match, side, columns)) return false;
    this.upset.push({ table, row: merge.rowOf(match) });
    if (match.base !== NO_ROW && SIDES.some((one) => match[one] === NO_ROW)) this.spared.push({ merge, match, side });
    for (const lost of held) {
      if (lost.foreignKey.link.parent.index().find(lost.keys) >= 0) continue;
      for (const row of orphansOf(lost)) this.upset.push({ table: lost.foreignKey.table, row });
    }
    return true;
  }
}

function problemOf(table: DataTable, row: number): Violation | undefined {
  return table.store.stateOf(row) & HAS_CURRENT ? findViolations(table, [row], 1)[0] : undefined;
}
