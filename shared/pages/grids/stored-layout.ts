import * as z from 'zod';
import { STORED_COLUMN } from './named-views';

/** How a table's grid is laid out on this computer. A layout is no part of the document, and is stored only in the profile. */
export const STORED_LAYOUT = z.object({
  table: z.string(),
  columns: z.array(STORED_COLUMN).readonly(),
  /** The lines of text that a row has room for. */
  lines: z.int().min(1).optional(),
});
export type StoredLayout = z.output<typeof STORED_LAYOUT>;
