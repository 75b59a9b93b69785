import type { DataColumn } from '../model/data-column';
import type { DataTable } from '../model/data-table';
import { areMostRows } from '../model/rows/column-write';
import type { Workspace } from '../model/workspace';

/**
 * Tells the formulas what effects have changed. Halfway through a change of design a formula may name a column that
 * is not there, so then they hear of it only at the end, and by whole columns and tables.
 */
export class StaleFormulas {
  private readonly columns = new Set<DataColumn>();
  private readonly tables = new Set<DataTable>();

  constructor(
    private readonly workspace: Workspace,
    private readonly keepsDesign: boolean,
  ) {
    this.rebindAll();
  }

  /** Call it before and after the write, because a changed key leaves one parent and joins another. */
  cellsChanged(column: DataColumn, rows: Int32Array): void {
    if (!this.keepsDesign || areMostRows(column.table, rows.length)) this.columns.add(column);
    else for (const row of rows) this.workspace.derivations.cellChanged(column, row);
  }

  rowsChanged(table: DataTable, rows: Int32Array): void {
    if (!this.keepsDesign || areMostRows(table, rows.length)) this.tables.add(table);
    else for (const row of rows) this.workspace.derivations.rowChanged(table, row);
  }

  columnChanged(column: DataColumn): void {
    this.columns.add(column);
  }

  tableChanged(table: DataTable): void {
    this.tables.add(table);
  }

  recompute(): void {
    const { derivations } = this.workspace;
    this.rebindAll();
    for (const column of this.workspace.columnsInOrder(this.columns)) derivations.columnChanged(column);
    for (const table of this.workspace.inOrder(this.tables)) derivations.tableChanged(table);
    derivations.settleWithoutChecks();
  }

  /** A formula is bound to objects, and an effect may have put another relation in the place of one. */
  private rebindAll(): void {
    if (!this.keepsDesign) this.workspace.derivations.rebind([...this.workspace.notedColumns]);
  }
}
