import type { IdList } from '../../storage/ordering/id-list';
import { LiveRows } from '../../storage/live-rows';
import type { DataTable } from '../data-table';
import type { TableQuery } from './table-query';

/** The rows of a query, kept current. Edits to rows are followed one by one; anything wider starts it afresh. */
export class LiveQuery {
  private state: { rows: LiveRows; watched: DataTable[]; stamp: string } | undefined;

  constructor(
    private readonly table: DataTable,
    private readonly makeQuery: () => TableQuery,
  ) {}

  rows(): IdList {
    this.table.workspace.derivations.refreshValues();
    if (!this.state || this.state.stamp !== stampOf(this.table, this.state.watched)) {
      const query = this.makeQuery();
      const reachingOut = query.filter?.targets.filter(({ reference }) => reference.reach !== 'row') ?? [];
      const watched = reachingOut.flatMap(({ column, relations }) => [
        column.table,
        ...relations.flatMap((relation) =>
          [relation.parentTable, relation.childTable].filter((table) => table !== this.table),
        ),
      ]);
      this.state = { rows: new LiveRows(this.table.store, query), watched, stamp: stampOf(this.table, watched) };
    }
    return this.state.rows.current();
  }
}

/** Text that changes whenever the schema does, or the rows of a watched table. */
export function stampOf({ workspace }: DataTable, watched: Iterable<DataTable>): string {
  return [workspace.schemaRevision, ...Array.from(watched, ({ store }) => store.changes.revision)].join();
}
