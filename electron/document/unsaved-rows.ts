import type { DataSet } from '../../shared/model/data-set';
import type { DataTable } from '../../shared/model/data-table';

const ALL = 'all';

/** The rows that steps have touched since the last save. That is not what row states say, which count from the last accept. */
export class UnsavedRows {
  private touched = new WeakMap<DataTable, Set<number> | typeof ALL>();

  constructor(private readonly set: DataSet) {}

  /** Call it before a step, and what it returns after. Previews touch rows too, and must not count. */
  watch(): () => void {
    const revisions = new Map(this.set.tables.items.map((table) => [table, table.store.changes.revision]));
    return () => {
      for (const table of this.set.tables) {
        const [revision, known = new Set<number>()] = [revisions.get(table), this.touched.get(table)];
        const rows = revision === undefined ? null : table.store.changes.since(revision);
        if (known === ALL || rows?.size === 0) continue;
        for (const row of rows ?? []) known.add(row);
        this.touched.set(table, rows ? known : ALL);
      }
    };
  }

  clear(): void {
    this.touched = new WeakMap();
  }

  /** Without a row, whether any is. */
  has(table: DataTable, row?: number): boolean {
    const known = this.touched.get(table);
    return known === ALL || (!!known && (row === undefined || known.has(row)));
  }
}
