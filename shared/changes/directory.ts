import type { DataColumn } from '../model/data-column';
import type { DataSet } from '../model/data-set';
import type { DataTable } from '../model/data-table';
import { DataError } from '../values/errors';
import type { KeyDesign } from './design';

/** Effects were applied to a set that is not as it was when they were recorded. */
export class EffectError extends DataError {}

/** Finds a set's tables and columns by id. */
export class Directory {
  private readonly tables: Map<number, DataTable>;
  /** A table's are listed when the first is asked for. */
  private readonly columns = new Map<DataTable, Map<number, DataColumn>>();

  constructor(readonly set: DataSet) {
    this.tables = new Map(set.tables.items.map((table) => [table.id, table]));
  }

  table(id: number): DataTable {
    const table = this.tables.get(id);
    if (!table) throw new EffectError('It changes a table that is not there.');
    return table;
  }

  column(place: { readonly table: number; readonly column: number }): DataColumn {
    const table = this.table(place.table);
    const column = this.columnsOf(table).get(place.column);
    if (!column) throw new EffectError(`It changes a column that ${table.name} does not have.`);
    return column;
  }

  key({ table, columns }: KeyDesign): DataColumn[] {
    return columns.map((column) => this.column({ table, column }));
  }

  addTable(table: DataTable): void {
    this.tables.set(table.id, table);
  }

  addColumn(column: DataColumn): void {
    this.columnsOf(column.table).set(column.id, column);
  }

  private columnsOf(table: DataTable): Map<number, DataColumn> {
    const columns = this.columns.get(table) ?? new Map(table.columns.items.map((column) => [column.id, column]));
    this.columns.set(table, columns);
    return columns;
  }
}
