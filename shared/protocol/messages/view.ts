import * as z from 'zod';
import { PARENT_ROW } from '../commands/command';
import type { DataRowState } from '../../model/arguments/options';
import { FIELD } from '../../pages/summaries/stored-summaries';
import type { Colour } from '../../model/settings/column-display';
import type { Profile } from '../../operations/profile';
import { TOTAL_KIND } from '../../pages/grids/totals';
import { VIEW_SETTINGS } from '../../pages/grids/view-settings';

export type { ColumnFilter, RowChoice, ViewSettings } from '../../pages/grids/view-settings';

const column = z.string();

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
  /** The row's pending change has not been saved. */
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
