import type { FirstChange, IdList } from '../../storage/ordering/id-list';
import type { DataTable } from '../data-table';
import { entryId } from './select';

/**
 * A change to a view's rows. A change to one row gives its position. A change to several rows, to the view's settings
 * or to the schema is a Reset.
 */
export interface ListChangedEvent {
  readonly listChangedType: 'ItemAdded' | 'ItemDeleted' | 'ItemChanged' | 'ItemMoved' | 'Reset';
  /** The row's position now, or its last position if it was deleted. -1 for a Reset. */
  readonly newIndex: number;
  /** The previous position of a row that moved, and otherwise -1. */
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

/**
 * @internal What a view showed at one moment. A live list changes in place, so the snapshot has it record where its
 * first change was.
 */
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
    // A filter may read other tables, and so may drop rows that were not touched.
    if (!isFollowed && !areAlikeBut(id, this.entries.ids, entries.ids)) return listEvent('Reset');
    if (id < 0) return undefined;
    const positionIn = (list: IdList): number =>
      isFollowed ? list.positionOf(id) : list.ids.findIndex((entry) => entryId(entry) === id);
    const was = this.firstChange.position ?? positionIn(this.entries);
    const now = positionIn(entries);
    if (was < 0) return now < 0 ? undefined : listEvent('ItemAdded', now);
    if (now < 0) return listEvent('ItemDeleted', was);
    return was === now ? listEvent('ItemChanged', now) : listEvent('ItemMoved', now, was);
  }
}

function areAlikeBut(id: number, first: Int32Array, second: Int32Array): boolean {
  const before = first.filter((entry) => entryId(entry) !== id);
  const now = second.filter((entry) => entryId(entry) !== id);
  return before.length === now.length && before.every((entry, at) => entry === now[at]);
}
