import * as z from 'zod';
import { PARENT_ROW } from '../commands/command';
import type { DataRowState } from '../../model/arguments/options';
import { FIELD } from '../../pages/summaries/keeping';
import type { Colour } from '../../model/schema/column-look';
import type { Profile } from '../../operations/profile';

const column = z.string();

export const COLUMN_FILTER = z.discriminatedUnion('kind', [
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

export const ROW_CHOICES = [
  'current',
  'all',
  'changed',
  'Added',
  'Modified',
  'Deleted',
  'Unchanged',
  'problems',
] as const;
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

/** The rows of one grid. Edits do not move or hide rows; a new `epoch` sorts and filters afresh. */
export const VIEW = VIEW_SETTINGS.extend({
  table: z.string(),
  parent: PARENT_ROW.optional(),
  /** Such as `Parent(Placed).City`. Their cells follow the table's own. */
  parentColumns: z.array(column).optional(),
  /** Only the rows behind a part of a summary. */
  slices: z
    .array(FIELD.extend({ keys: z.array(z.string().nullable()).readonly(), excludes: z.boolean().optional() }))
    .readonly()
    .optional(),
  epoch: z.int(),
});
export type View = z.output<typeof VIEW>;

/** Positions in a view, from `start` up to but not including `end`. */
export const SPAN = z.object({ view: VIEW, start: z.int().min(0), end: z.int().min(0) });
export type Span = z.output<typeof SPAN>;

export interface RowData {
  readonly id: number;
  readonly state: DataRowState;
  /** As they are edited, by column. Long texts are cut short, and bytes are only described. */
  readonly cells: readonly (string | null)[];
  /** The cells that are not there in full. */
  readonly partial?: readonly number[];
  readonly originals?: Readonly<Record<number, string | null>>;
  /** Errors and violations by column, and under -1 those of the whole row. */
  readonly problems?: Readonly<Record<number, string>>;
  /** Its pending change has not been saved. */
  readonly isUnsaved?: boolean;
  /** By column, what a foreign key's parent is called. */
  readonly names?: Readonly<Record<number, string>>;
  /** What is shown of a time in a column that has only midnights. */
  readonly dates?: Readonly<Record<number, string>>;
  /** By column, and under -1 that of the whole row. */
  readonly colours?: Readonly<Record<number, Colour>>;
  /** For bars and scales: where zero and the value lie in the column's range, from 0 to 1. */
  readonly shades?: Readonly<Record<number, readonly [zero: number, value: number]>>;
}

export interface RowWindow {
  readonly total: number;
  readonly rows: readonly RowData[];
  /** Edits have left rows that the sort or the filters would now move or hide. */
  readonly isStale: boolean;
}

export const TOTAL_KIND = z.enum(['Sum', 'Avg', 'Count', 'Min', 'Max']);
export type TotalKind = z.output<typeof TOTAL_KIND>;

export const TOTALS = z.array(z.object({ column, kind: TOTAL_KIND }));

export interface SelectionFigures {
  readonly count: number;
  readonly sum?: string;
  readonly average?: string;
}

export interface ProfileTexts extends Pick<Profile, 'rows' | 'nulls' | 'distinct' | 'kind'> {
  readonly minimum: string | null;
  readonly maximum: string | null;
  readonly bars: readonly { readonly from: string; readonly to: string; readonly count: number }[];
}
