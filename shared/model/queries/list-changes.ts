import type { FirstChange, IdList } from '../../storage/ordering/id-list';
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

/** @internal What a view showed at one moment. Its list may go on to follow edits, and then says where the first was. */
export class ListSnapshot {
  private readonly firstChange: FirstChange;
  private readonly revision: number;
  private readonly schemaRevision: number;

  constructor(
    private readonly table: DataTable,
    private readonly entries: IdList,
  ) {
    this.firstChange = entries.awaitChange();
    this.revision = table.store.changes.revision;
    this.schemaRevision = table.workspace.schemaRevision;
  }

  changeTo({ entries, schemaRevision }: ListSnapshot): ListChangedEvent | undefined {
    const touched = this.table.store.changes.since(this.revision);
    if (!touched || touched.size > 1 || schemaRevision !== this.schemaRevision) return listEvent('Reset');
    const [id = -1] = touched;
    const isFollowed = entries === this.entries;
    // A filter may reach into other tables, and so let go of rows that were not touched.
    if (!isFollowed && !areAlikeBut(id, this.entries.ids, entries.ids)) return listEvent('Reset');
    if (id < 0) return undefined;
    const positionIn = (list: IdList): number =>
      isFollowed ? list.positionOf(id) : list.ids.findIndex((entry) => entryId(entry) === id);
    const was = this.firstChange.position ?? positionIn(this.entries);
    const is = positionIn(entries);
    if (was < 0) return is < 0 ? undefined : listEvent('ItemAdded', is);
    if (is < 0) return listEvent('ItemDeleted', was);
    return was === is ? listEvent('ItemChanged', is) : listEvent('ItemMoved', is, was);
  }
}

function areAlikeBut(id: number, ...lists: [Int32Array, Int32Array]): boolean {
  const [before, now] = lists.map((list) => list.filter((entry) => entryId(entry) !== id));
  return before.length === now.length && before.every((entry, at) => entry === now[at]);
}
