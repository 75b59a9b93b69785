import { DataTable } from '../../model/data-table';
import type { DataView } from '../../model/queries/data-view';
import { sortColumns, TableQuery } from '../../model/queries/table-query';
import { HAS_CURRENT } from '../../storage/row-state';

/** Some current rows of a table, as the window or the command line has picked them. */
export class ChosenRows {
  private readonly ids: Int32Array;

  /** @internal */
  constructor(
    readonly table: DataTable,
    ids: Int32Array,
  ) {
    this.ids = ids;
  }

  /** @internal */
  currentIds(): Int32Array {
    return this.ids;
  }
}

/** What an operation works on: a whole table, or the current rows of a view in its order. */
export type Rows = DataTable | DataView | ChosenRows;

export function tableOf(rows: Rows): DataTable {
  return rows instanceof DataTable ? rows : rows.table;
}

/** A new list of the ids of the current rows that pass a filter, in a sort order. */
export function currentRows(rows: Rows, filter = '', sort = ''): Int32Array {
  const table = tableOf(rows);
  const within = rows instanceof DataTable ? undefined : (): Int32Array => rows.currentIds();
  return new TableQuery(table, filter, sortColumns(table, sort), HAS_CURRENT, 'Current', { within }).run();
}
