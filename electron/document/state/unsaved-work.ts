import type { DataSet } from '../../../shared/model/data-set';
import type { DataTable } from '../../../shared/model/data-table';
import type { History } from '../../../shared/model/history';

const ALL = 'all';

/** What steps have changed since the last save. That is not what row states say, which count from the last accept. */
export class UnsavedWork {
  private touched = new WeakMap<DataTable, Set<number> | typeof ALL>();
  /** The state of the history that leaves nothing to save, if there is one. */
  private savedState: object | undefined;

  /** @param isAllUnsaved Even before any step, the set is saved nowhere. */
  constructor(
    private readonly set: DataSet,
    private readonly history: History,
    private isAllUnsaved: boolean,
  ) {
    this.setDirty(isAllUnsaved);
  }

  get isDirty(): boolean {
    return this.history.state !== this.savedState;
  }

  /** Says whether the present state has anything to save. An undo or a redo that returns to it remembers. */
  setDirty(isDirty: boolean): void {
    if (!isDirty) this.savedState = this.history.state;
    else if (!this.isDirty) this.savedState = undefined;
  }

  /** @param isWhole False if the file has no place for some tables. */
  noteSave(isWhole: boolean): void {
    this.savedState = isWhole ? this.history.state : undefined;
    if (!isWhole) return;
    this.touched = new WeakMap();
    this.isAllUnsaved = false;
  }

  /** Call this before a step, and its result after. Previews touch rows too, and must not count. */
  watchRows(): () => void {
    const revisions = new Map(this.set.tables.items.map((table) => [table, table.store.changes.revision]));
    return () => {
      for (const table of this.set.tables) {
        const revision = revisions.get(table);
        const known = this.touched.get(table) ?? new Set<number>();
        const rows = revision === undefined ? null : table.store.changes.since(revision);
        if (known === ALL || rows?.size === 0) continue;
        for (const row of rows ?? []) known.add(row);
        this.touched.set(table, rows ? known : ALL);
      }
    };
  }

  /** Whether a row is unsaved. Without a row, whether any of the table's is. */
  has(table: DataTable, row?: number): boolean {
    if (!this.isDirty) return false;
    const known = this.touched.get(table);
    if (this.isAllUnsaved || known === ALL) return true;
    return known !== undefined && (row === undefined || known.has(row));
  }
}
