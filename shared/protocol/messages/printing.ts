import * as z from 'zod';
import { type RowData, TOTALS } from './view';

export const PAGE_SETUP = z.object({ paper: z.enum(['A4', 'Letter']), isLandscape: z.boolean() });
export type PageSetup = z.output<typeof PAGE_SETUP>;

/** The children to print under each row. */
export const DETAILS = z.object({ relation: z.string(), parentColumns: z.array(z.string()), totals: TOTALS });

export interface PrintedRows {
  readonly rows: readonly RowData[];
  readonly totals: readonly (string | null)[];
  /** One for each of the rows. */
  readonly details?: readonly (PrintedRows & { readonly heading: string })[];
}
