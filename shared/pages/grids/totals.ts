import * as z from 'zod';
import type { DataTable } from '../../model/data-table';
import { decodeSetting, encodeSetting, writeSetting } from '../../model/settings/setting';
import { TOTALS_PROPERTY } from '../../model/settings/setting-list';
import { ArgumentError } from '../../values/errors';

export const TOTAL_KIND = z.enum(['Sum', 'Avg', 'Count', 'Min', 'Max']);
export type TotalKind = z.output<typeof TOTAL_KIND>;

export const TOTAL_CHOICE = z.enum([...TOTAL_KIND.options, 'none']);
export type TotalChoice = z.output<typeof TOTAL_CHOICE>;

/** A table's totals row. The table holds the choices, since the row also has cells under parents' columns. */
export const TOTALS_ROW = z.object({
  isShown: z.boolean(),
  /** A column that is not listed has a sum if it looks like an amount. */
  columns: z.array(z.object({ column: z.string(), total: TOTAL_CHOICE })).readonly(),
});
export type TotalsRow = z.output<typeof TOTALS_ROW>;

const NO_TOTALS: TotalsRow = { isShown: false, columns: [] };

export function totalsRowOf({ extendedProperties }: DataTable): TotalsRow {
  const stored = decodeSetting(extendedProperties.get(TOTALS_PROPERTY));
  return (stored && TOTALS_ROW.safeParse(stored).data) ?? NO_TOTALS;
}

export function storeTotalsRow(table: DataTable, { isShown, columns }: TotalsRow): void {
  const stored = table.extendedProperties.get(TOTALS_PROPERTY);
  if (stored && !decodeSetting(stored))
    throw new ArgumentError('This table has totals of a later Rowhouse, so they cannot be changed here.');
  // The same choices in another order are no change.
  const before = totalsRowOf(table);
  const totals = new Map(before.columns.map(({ column, total }) => [column, total]));
  const hasSameTotals =
    totals.size === columns.length && columns.every(({ column, total }) => totals.get(column) === total);
  if (hasSameTotals && isShown === before.isShown) return;
  writeSetting(table, TOTALS_PROPERTY, isShown || columns.length > 0 ? encodeSetting({ isShown, columns }) : '');
}
