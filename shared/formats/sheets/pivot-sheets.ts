import type { DataTable } from '../../model/data-table';

/** An extended property, so that it is still known once the table has been saved and opened again. */
const PIVOT_SHEET = 'Rowhouse_PivotSheet';

/** For a table read from a sheet that its workbook says has a pivot table. */
export function markAsPivotSheet({ extendedProperties }: DataTable): void {
  extendedProperties.set(PIVOT_SHEET, 'true');
}

export function isPivotSheet({ extendedProperties }: DataTable): boolean {
  return extendedProperties.has(PIVOT_SHEET);
}
