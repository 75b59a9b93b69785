import * as z from 'zod';
import { NamedList } from '../../model/settings/named-lists';
import { TOTAL_CHOICE } from './totals';
import { VIEW_SETTINGS } from './view-settings';

/** A column's place in a grid. A list of these is in the order shown, and columns that are not listed follow. */
export const STORED_COLUMN = z.object({
  /** A column's name, or such as `Parent(Placed).City` that of a parent's. */
  column: z.string(),
  width: z.number().positive().optional(),
  isHidden: z.boolean().optional(),
  isPinned: z.boolean().optional(),
});
export type StoredColumn = z.output<typeof STORED_COLUMN>;

export const NAMED_VIEW = z.object({
  name: z.string().min(1),
  settings: VIEW_SETTINGS,
  /** Showing the view gives each column its `total`, and its `format` if the view has one. */
  columns: z.array(STORED_COLUMN.extend({ total: TOTAL_CHOICE.optional(), format: z.string().optional() })).readonly(),
});
export type NamedView = z.output<typeof NAMED_VIEW>;

/** A setting of a table. */
export const NAMED_VIEWS = new NamedList<NamedView>('views', 'view', NAMED_VIEW);
