import * as z from 'zod';
import { SUGGESTIONS } from '../commands/design/keys';
import { VALUE_TYPES } from '../../values/type-list';
import type { TypeName } from '../../values/value-type';
import type { RowData } from './view';

const COLUMN_CHOICE = z.object({
  name: z.string().optional(),
  type: z.enum(VALUE_TYPES.map(({ name }) => name)).optional(),
  include: z.boolean().optional(),
});

/** What the user has chosen for one file or sheet. Whatever is left out is detected. */
export const SOURCE_CHOICE = z.object({
  include: z.boolean(),
  name: z.string().optional(),
  encoding: z.string().optional(),
  separator: z.string().optional(),
  quote: z.string().optional(),
  escape: z.string().optional(),
  headerRows: z.int().min(1).optional(),
  unitsRow: z.boolean().optional(),
  totalRow: z.boolean().optional(),
  startLine: z.int().min(1).optional(),
  header: z.boolean().optional(),
  skipFooter: z.boolean().optional(),
  trim: z.boolean().optional(),
  stripBrackets: z.boolean().optional(),
  nullMarkers: z.array(z.string()).optional(),
  detectTypes: z.boolean().optional(),
  decimalMark: z.enum(['.', ',']).optional(),
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  /** For Parquet: a filter, in the file's names. */
  where: z.string().optional(),
  /** As pairs, because a column may be named `__proto__`. */
  columns: z.array(z.tuple([z.string(), COLUMN_CHOICE])).optional(),
  /** Without a mapping, columns are matched by name. */
  into: z
    .object({
      table: z.string(),
      mode: z.enum(['append', 'merge']),
      mapping: z.array(z.tuple([z.string(), z.string()])).optional(),
    })
    .optional(),
});
export type SourceChoice = z.output<typeof SOURCE_CHOICE>;

export const IMPORT_CHOICE = z.object({ sources: z.array(SOURCE_CHOICE), links: SUGGESTIONS.optional() });
export type ImportChoice = z.output<typeof IMPORT_CHOICE>;

/** Files, sheets or pasted text that wait for the user's choices. */
export interface ImportOffer {
  /** The sources are to become the document, and not be added to one. */
  readonly isOpening: boolean;
  readonly title: string;
  readonly sources: readonly {
    readonly label: string;
    readonly kind: 'text' | 'sheet' | 'typed' | 'columns';
    readonly include: boolean;
  }[];
}

export interface PreviewColumn {
  readonly detectedName: string;
  readonly name: string;
  readonly type: TypeName;
  readonly format?: string;
  readonly notation?: string;
  readonly include: boolean;
  /** The target's column that takes it, when importing into a table. */
  readonly target?: string;
  readonly unit?: string;
  /** The type that it would have but for a few values, and the sentence that says so. */
  readonly near?: { readonly type: TypeName; readonly text: string };
  readonly question?: { readonly about: 'dateOrder' | 'decimalMark'; readonly example: string };
}

export interface SourcePreview {
  readonly name: string;
  readonly detected?: {
    /** A sheet has no encoding and no separator. */
    readonly encoding?: string;
    readonly separator?: string;
    readonly quote?: string;
    readonly escape?: string;
    readonly headerRows?: number;
    readonly unitsRow?: boolean;
    readonly totalRow: boolean;
    readonly startLine: number;
    readonly header: boolean;
    readonly trim: boolean;
  };
  readonly columns: readonly PreviewColumn[];
  /** The first rows, with a cell for each included column. */
  readonly rows: readonly RowData[];
  readonly rowCount: number;
  /** False if only the beginning of a large file was read. */
  readonly isWhole: boolean;
  readonly warnings: readonly string[];
  /** The warnings that a column's `question` puts to the user. */
  readonly doubts: readonly string[];
}
