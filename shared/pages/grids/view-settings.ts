import * as z from 'zod';

const column = z.string();

const COLUMN_FILTER = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('text'),
    column,
    match: z.enum(['contains', 'lacks', 'equals', 'starts', 'ends']),
    text: z.string(),
  }),
  z.object({ kind: z.literal('range'), column, from: z.string(), to: z.string() }),
  z.object({ kind: z.literal('values'), column, values: z.array(z.string().nullable()), excludes: z.boolean() }),
  /** The cells hold ranges as text, such as `0-18`, and this number must lie in them. */
  z.object({ kind: z.literal('covers'), column, number: z.string() }),
  z.object({ kind: z.literal('top'), column, count: z.int().min(1), isBottom: z.boolean() }),
]);
export type ColumnFilter = z.output<typeof COLUMN_FILTER>;

const ROW_CHOICES = ['current', 'all', 'changed', 'Added', 'Modified', 'Deleted', 'Unchanged', 'problems'] as const;
export type RowChoice = (typeof ROW_CHOICES)[number];

/** How the user has narrowed and ordered a grid. */
export const VIEW_SETTINGS = z.object({
  filter: z.string(),
  search: z.string(),
  columnFilters: z.array(COLUMN_FILTER),
  sort: z.array(z.object({ column, descending: z.boolean(), isByName: z.boolean().optional() })),
  shows: z.enum(ROW_CHOICES),
});
export type ViewSettings = z.output<typeof VIEW_SETTINGS>;
