import type { DataTable } from '../data-table';
import { entryId } from './select';

/** A change to one row says where. A change to several, or to the view or the schema, is a Reset. */
export interface ListChangedEvent {
  readonly listChangedType: 'ItemAdded' | 'ItemDeleted' | 'ItemChanged' | 'ItemMoved' | 'Reset';
  /** Where the row is now, or was until it went. -1 for a Reset. */
  readonly newIndex: number;
  /** Where a row that moved was, and else -1. */
  readonly oldIndex: number;
}

/** @internal */
export function listEvent(
  listChangedType: ListChangedEvent['listChangedType'],
  newIndex = -1,
  oldIndex = -1,
): ListChangedEvent {
  return { listChangedType, newIndex, oldIndex };
}

/** @internal What a view showed at one moment. */
export class ListSnapshot {
  private readonly entries: Int32Array;
  private readonly revision: number;
  private readonly schemaRevision: number;

  constructor(
    private readonly table: DataTable,
    entries: Int32Array,
  ) {
    this.entries = entries.slice();
    this.revision = table.store.changes.revision;
    this.schemaRevision = table.workspace.schemaRevision;
  }

  changeTo({ entries, schemaRevision }: ListSnapshot): ListChangedEvent | undefined {
    const touched = this.table.store.changes.since(this.revision);
    if (!touched || touched.size > 1 || schemaRevision !== this.schemaRevision) return listEvent('Reset');
    const [id = -1] = touched;
    const [was, is] = [this.entries, entries].map((list) => list.findIndex((entry) => entryId(entry) === id));
    // A filter may reach into other tables, and so let go of rows that were not touched.
    const [before, now] = [this.entries, entries].map((list) => list.filter((entry) => entryId(entry) !== id));
    if (before.length !== now.length || before.some((entry, at) => entry !== now[at])) return listEvent('Reset');
    if (was < 0) return is < 0 ? undefined : listEvent('ItemAdded', is);
    if (is < 0) return listEvent('ItemDeleted', was);
    return was === is ? listEvent('ItemChanged', is) : listEvent('ItemMoved', is, was);
  }
}
