import type { DataRow } from '../../../../shared/model/data-row';
import type { DataTable } from '../../../../shared/model/data-table';
import { ADDED, DELETED, MODIFIED, UNCHANGED } from '../../../../shared/storage/row-state';
import { identical } from '../../../../shared/values/type-list';
import type { ColumnMapping, TableMapping } from '../mapping';
import type { Provider } from '../provider';
import { RowWrite } from './row-write';
import { childrenOf, parentsOf, type Relationship, relationshipsAmong } from './relationships';
import type { DataColumn } from '../../../../shared/model/data-column';
import type { Value } from '../../../../shared/values/value-type';

/** The rows that a write involves, and which of them must wait for which. */
export class ChangeOrder {
  /** The rows with a pending change. */
  readonly changed: readonly RowWrite[];
  /** Unchanged rows whose parent's key goes to another row, which the database's own cascades must not take along. */
  readonly bystanders: RowWrite[] = [];
  private readonly writes = new Map<DataRow, RowWrite>();
  private readonly relationships: { above: Map<DataTable, Relationship[]>; below: Map<DataTable, Relationship[]> };
  /** For each row, its columns that refer to a key which is deleted or changed. */
  private readonly onChangedKeys = new Map<RowWrite, Set<ColumnMapping>>();

  /** @param only The changed rows to write, if not all. */
  constructor(
    provider: Provider,
    readonly mappings: readonly TableMapping[],
    only?: readonly DataRow[],
  ) {
    const relationships = relationshipsAmong(mappings);
    const byTable = (side: 'parent' | 'child'): Map<DataTable, Relationship[]> =>
      new Map(
        mappings.map((mapping) => [
          mapping.table,
          relationships.filter((relationship) => relationship[side] === mapping),
        ]),
      );
    this.relationships = { above: byTable('child'), below: byTable('parent') };
    const enter = (row: DataRow, mapping: TableMapping): RowWrite => {
      const write = new RowWrite(provider, row, mapping);
      this.writes.set(row, write);
      return write;
    };
    const rowsIn = ({ table }: TableMapping, state: number): DataRow[] =>
      only?.filter((row) => row.table === table && row.storedState === state) ??
      Array.from(table.store.rowsIn(state), (id) => table.rowWithId(id));
    // Deletes come first, since they free keys. Generated keys come last, so that they take none that is wanted.
    this.changed = [DELETED, MODIFIED, ADDED]
      .flatMap((state) => mappings.flatMap((mapping) => rowsIn(mapping, state).map((row) => enter(row, mapping))))
      .sort((a, b) => Number(a.awaitsKey) - Number(b.awaitsKey));

    const unseen = this.changed.filter(({ isInDatabase }) => isInDatabase);
    for (const parent of unseen) {
      for (const relationship of this.childRelationships(parent).filter((one) => this.releasesKey(parent, one))) {
        for (const row of childrenOf(relationship, parent.row, 'Original')) {
          if (row.storedState === UNCHANGED && !this.writes.has(row) && parentsOf(relationship, row).length > 0)
            this.bystanders.push(enter(row, relationship.child));
          const child = this.writes.get(row);
          const columns = child && (this.onChangedKeys.get(child) ?? new Set<ColumnMapping>());
          if (!child || !columns || relationship.pairs.every((pair) => columns.has(pair.child))) continue;
          this.onChangedKeys.set(child, new Set([...columns, ...relationship.pairs.map((pair) => pair.child)]));
          unseen.push(child);
        }
      }
    }
  }

  childRelationships({ row }: RowWrite): readonly Relationship[] {
    return this.relationships.below.get(row.table) ?? [];
  }

  /** A parent's children among the rows involved, as they were read or as they are now. */
  childrenOf(parent: RowWrite, relationship: Relationship, version: 'Original' | 'Current'): RowWrite[] {
    const exists = parent.row.storedState !== (version === 'Original' ? ADDED : DELETED);
    return exists ? childrenOf(relationship, parent.row, version).flatMap((row) => this.writes.get(row) ?? []) : [];
  }

  /** The children that this write leaves for a later write, each with the key that the database has given its parent. */
  unwrittenChildren(parent: RowWrite): [DataRow, Map<DataColumn, Value>][] {
    return (parent.generated.size > 0 ? this.childRelationships(parent) : []).flatMap((relationship) => {
      const key = relationship.pairs.map((pair) => [pair.child.column, parent.newValue(pair.parent.column)] as const);
      return childrenOf(relationship, parent.row, 'Current').flatMap((row) =>
        this.writes.has(row) ? [] : [[row, new Map(key)]],
      );
    });
  }

  /** False for a child that the data set has left as an orphan, to be dealt with by the database's own rule. */
  decidesFor(child: RowWrite, relationship: Relationship): boolean {
    return (
      relationship.pairs.some((pair) => isChanged(child, pair.child)) || parentsOf(relationship, child.row).length > 0
    );
  }

  /** The rows that should reach the database before a row. They may wait for that row in turn. */
  prerequisites(write: RowWrite): RowWrite[] {
    const leaving = this.childRelationships(write)
      .filter(
        (relationship) =>
          (write.isDeleted || relationship.updateRule !== 'Cascade') && this.releasesKey(write, relationship),
      )
      .flatMap((relationship) => this.childrenOf(write, relationship, 'Original'));
    const arriving = (write.isDeleted ? [] : (this.relationships.above.get(write.row.table) ?? [])).flatMap(
      (relationship) =>
        parentsOf(relationship, write.row)
          .flatMap((row) => this.writes.get(row) ?? [])
          .filter((parent) => parent.row.storedState === ADDED || this.releasesKey(parent, relationship)),
    );
    return [...leaving, ...arriving].filter((other) => other !== write);
  }

  /** Puts each row after its prerequisites, as far as cycles allow. */
  sorted(writes: readonly RowWrite[]): RowWrite[] {
    const waiting = new Set(writes);
    const ordered: RowWrite[] = [];
    for (const root of writes) {
      if (!waiting.delete(root)) continue;
      const path = [{ write: root, before: this.prerequisites(root).reverse() }];
      while (path.length > 0) {
        const next = path[path.length - 1].before.pop();
        if (!next) ordered.push(path.pop()?.write as RowWrite);
        else if (waiting.delete(next)) path.push({ write: next, before: this.prerequisites(next).reverse() });
      }
    }
    return ordered;
  }

  /** Whether the key that a row's children refer to goes, or changes on the way. */
  private releasesKey(write: RowWrite, { pairs }: Relationship): boolean {
    return (
      write.isDeleted ||
      pairs.some(({ parent }) => isChanged(write, parent) || this.onChangedKeys.get(write)?.has(parent))
    );
  }
}

function isChanged(write: RowWrite, one: ColumnMapping): boolean {
  return !identical(write.original(one), one.column.store.vector.get(write.row.id));
}
