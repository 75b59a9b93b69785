import type { DecimalMark } from '../../values/reading/numbers/numerals';
import type { CsvReadOptions } from '../csv/options';
import type { RowHandler } from './body';
import type { TableLayout } from './layout';

/** The options of reading that mean the same for a text file and a sheet. */
export type TableOptions = Omit<CsvReadOptions, 'encoding' | 'separator' | 'quote' | 'escape'>;

/** Rows of loose text whose layout is known, and that can be gone through more than once: a text file or a sheet. */
export interface RowSource {
  readonly options: TableOptions;
  readonly layout: TableLayout;
  /** An estimate, so that room for the rows can be made at once. */
  readonly likelyRows: number;
  /** The decimal mark to assume where the values leave it open. Without one, such a column stays text. */
  readonly usualDecimalMark: DecimalMark | undefined;
  /** Between commas a point is a decimal point, even if another column has commas in quotes, which may well be lists. */
  readonly isCommaSeparated?: boolean;
  /** Hands the rows to `handler` as `layout` sorts them, or only about `mostRows`. Returns whether it reached the end. */
  scan(handler: RowHandler, layout: TableLayout, mostRows?: number): Promise<boolean>;
}
