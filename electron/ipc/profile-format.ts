import * as z from 'zod';
import { STORED_LAYOUT } from '../../shared/pages/grids/stored-layout';

export const LAYOUT_VERSION = 2;

/** What `layouts/HASH.json` in the profile holds for one file or database. A damaged member does not cost the others. */
export const LAYOUT_FILE = z.object({
  layouts: z.array(STORED_LAYOUT).readonly().catch([]),
  /** The settings that differ from what reading the file gives. */
  settings: z
    .array(
      z.object({ table: z.string().optional(), column: z.string().optional(), property: z.string(), text: z.string() }),
    )
    .readonly()
    .catch([]),
  /** What the file's only table was called when it was saved. Reading a CSV file names the table after the file instead. */
  onlyTable: z.string().min(1).optional().catch(undefined),
});
export type LayoutFile = z.output<typeof LAYOUT_FILE>;

export interface Profile {
  readonly folder: string;
  readonly locale: string;
}
