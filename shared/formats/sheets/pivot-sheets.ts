import type { DataTable } from '../../model/data-table';

const pivotSheets = new WeakSet<DataTable>();

/** For a table read from a sheet that its workbook says has a pivot table. */
export function markAsPivotSheet(table: DataTable): void {
  pivotSheets.add(table);
}

export function isPivotSheet(table: DataTable): boolean {
  return pivotSheets.has(table);
}
