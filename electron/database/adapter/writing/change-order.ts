import type { DataRow } from '../../../../shared/model/data-row';
import type { DataTable } from '../../../../shared/model/data-table';
import { ADDED, DELETED, MODIFIED, UNCHANGED } from '../../../../shared/storage/row-state';
import { identical } from '../../../../shared/values/type-list';
import type { ColumnMapping, TableMapping } from '../mapping';
import type { Provider } from '../provider';
import { RowWrite } from './row-write';
import { childrenOf, parentsOf, type Tie, tiesAmong } from './ties';
import type { DataColumn } from '../../../../shared/model/data-column';
import type { Value } from '../../../../shared/values/value-type';

/** The rows that a write involves, and which of them must wait for which. */
export class ChangeOrder {
  /** Those with a pending change. */
  readonly changed: readonly RowWrite[];
  /** Unchanged rows whose parent's key goes to another row, which the database's own cascades must not take along. */
  readonly bystanders: RowWrite[] = [];
  private readonly writes = new Map<DataRow, RowWrite>();
  private readonly ties: { above: Map<DataTable, Tie[]>; below: Map<DataTable, Tie[]> };
  /** For each row, its columns that refer to a key which is deleted or changed. */
  private readonly shaken = new Map<RowWrite, Set<ColumnMapping>>();

  /** @param only The changed rows to write, if not all. */
  constructor(
    provider: Provider,
    readonly mappings: readonly TableMapping[],
    only?: readonly DataRow[],
  ) {
    const ties = tiesAmong(mappings);
    const byTable = (side: 'parent' | 'child'): Map<DataTable, Tie[]> =>
      new Map(mappings.map((mapping) => [mapping.table, ties.filter((tie) => tie[side] === mapping)]));
    this.ties = { above: byTable('child'), below: byTable('parent') };
    const enter = (row: DataRow, mapping: TableMapping): RowWrite =>
      this.writes.set(row, new RowWrite(provider, row, mapping)).get(row) as RowWrite;
    // Deletes come first, since they free keys. Generated keys come last, so that they take none that is wanted.
    this.changed = [DELETED, MODIFIED, ADDED]
      .flatMap((state) =>
        mappings.flatMap((one) =>
          (
            only?.filter((row) => row.table === one.table && row.storedState === state) ??
            Array.from(one.table.store.rowsIn(state), (id) => one.table.rowWithId(id))
          ).map((row) => enter(row, one)),
        ),
      )
      .sort((a, b) => Number(a.awaitsKey) - Number(b.awaitsKey));

    const unseen = this.changed.filter(({ isInDatabase }) => isInDatabase);
    for (const parent of unseen) {
      for (const tie of this.tiesBelow(parent).filter((one) => this.givesUp(parent, one))) {
        for (const row of childrenOf(tie, parent.row, 'Original')) {
          if (row.storedState === UNCHANGED && !this.writes.has(row) && parentsOf(tie, row).length > 0)
            this.bystanders.push(enter(row, tie.child));
          const child = this.writes.get(row);
          const columns = child && (this.shaken.get(child) ?? new Set<ColumnMapping>());
          if (!child || !columns || tie.pairs.every((pair) => columns.has(pair.child))) continue;
          this.shaken.set(child, new Set([...columns, ...tie.pairs.map((pair) => pair.child)]));
          unseen.push(child);
        }
      }
    }
  }

  tiesBelow({ row }: RowWrite): readonly Tie[] {
    return this.ties.below.get(row.table) ?? [];
  }

  /** Those among the rows involved that referred to a row when it was read, or that do now. */
  childrenOf(parent: RowWrite, tie: Tie, version: 'Original' | 'Current'): RowWrite[] {
    const exists = parent.row.storedState !== (version === 'Original' ? ADDED : DELETED);
    return exists ? childrenOf(tie, parent.row, version).flatMap((row) => this.writes.get(row) ?? []) : [];
  }

  /** The children that this write leaves for a later one, each with the key that the database has given its parent. */
  leftBehind(parent: RowWrite): [DataRow, Map<DataColumn, Value>][] {
    return (parent.generated.size > 0 ? this.tiesBelow(parent) : []).flatMap((tie) => {
      const key = tie.pairs.map((pair) => [pair.child.column, parent.wanted(pair.parent.column)] as const);
      return childrenOf(tie, parent.row, 'Current').flatMap((row) =>
        this.writes.has(row) ? [] : [[row, new Map(key)]],
      );
    });
  }

  /** False for a child that the data set has left as an orphan, to be dealt with by the database's own rule. */
  decidesFor(child: RowWrite, tie: Tie): boolean {
    return tie.pairs.some((pair) => isChanged(child, pair.child)) || parentsOf(tie, child.row).length > 0;
  }

  /** The rows that should reach the database before this one. They may wait for it in turn. */
  prerequisites(write: RowWrite): RowWrite[] {
    const leaving = this.tiesBelow(write)
      .filter((tie) => (write.isDeleted || tie.updateRule !== 'Cascade') && this.givesUp(write, tie))
      .flatMap((tie) => this.childrenOf(write, tie, 'Original'));
    const arriving = (write.isDeleted ? [] : (this.ties.above.get(write.row.table) ?? [])).flatMap((tie) =>
      parentsOf(tie, write.row)
        .flatMap((row) => this.writes.get(row) ?? [])
        .filter((parent) => parent.row.storedState === ADDED || this.givesUp(parent, tie)),
    );
    return [...leaving, ...arriving].filter((other) => other !== write);
  }

  /** Each after its prerequisites, as far as that can be. */
  sorted(writes: readonly RowWrite[]): RowWrite[] {
    const waiting = new Set(writes);
    const ordered: RowWrite[] = [];
    for (const root of writes) {
      if (!waiting.delete(root)) continue;
      for (const path = [{ write: root, before: this.prerequisites(root).reverse() }]; path.length > 0;) {
        const next = path[path.length - 1].before.pop();
        if (!next) ordered.push(path.pop()?.write as RowWrite);
        else if (waiting.delete(next)) path.push({ write: next, before: this.prerequisites(next).reverse() });
      }
    }
    return ordered;
  }

  /** Whether the key that a row's children refer to goes, or changes on the way. */
  private givesUp(write: RowWrite, { pairs }: Tie): boolean {
    return (
      write.isDeleted || pairs.some(({ parent }) => isChanged(write, parent) || this.shaken.get(write)?.has(parent))
    );
  }
}

function isChanged(write: RowWrite, one: ColumnMapping): boolean {
  return !identical(write.original(one), one.column.store.vector.get(write.row.id));
}
