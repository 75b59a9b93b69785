import type { DataColumn } from '../../model/data-column';
import type { DataTable } from '../../model/data-table';
import { heldKeys, orphansOf } from '../../model/rows/edit';
import type { ColumnKey } from '../../model/schema/link';
import { findViolations, type Violation } from '../../model/violations';
import { sameItems } from '../../storage/lists';
import { HAS_CURRENT } from '../../storage/row-state';
import type { Key } from '../../values/value-type';
import { NO_ROW } from '../parts/result-table';
import type { Referee, Side } from './conflicts';
import type { Match } from './row-matching';
import type { TableMerge } from './table-merge';

/**
 * Changes that are each sound can break a constraint together, as when one side deletes a parent to which the other
 * adds a child. That is a conflict too. The rows in it become as the winner has them, and so do any that this upsets.
 */
export class Repair {
  private readonly upset: { table: DataTable; row: number }[] = [];
  private readonly holders = {
    mine: new Map<ColumnKey, Map<string, Match>>(),
    theirs: new Map<ColumnKey, Map<string, Match>>(),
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
      const [violation, merge] = [problemOf(table, id), this.mergeOf(table)];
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
    if (!merge) return false;
    const textOf = (parts: readonly Key[]): string => JSON.stringify(parts.map(String));
    const entryOf = (match: Match): [string, Match] => [
      textOf(key.read((one) => merge.valueIn(side, match, one))),
      match,
    ];
    const holders =
      this.holders[side].get(key) ?? new Map(merge.matches.filter((one) => one[side] !== NO_ROW).map(entryOf));
    this.holders[side].set(key, holders);
    const holder = holders.get(textOf(keys));
    return !!holder && this.take(merge, holder, side, key.columns);
  }

  private take(merge: TableMerge, match: Match, side: Side, columns: readonly DataColumn[]): boolean {
    const { table } = merge;
    const held = merge.rowOf(match) === NO_ROW ? [] : heldKeys(table.rowWithId(merge.rowOf(match)));
    if (!merge.take(match, side, columns)) return false;
    this.upset.push({ table, row: merge.rowOf(match) });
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
