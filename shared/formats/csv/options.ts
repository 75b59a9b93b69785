import type { TypeName } from '../../values/value-type';
import type { DateOrder } from '../../values/reading/dates/date-writing';
import type { DecimalMark } from '../../values/reading/numbers/numerals';

export interface CsvColumnOptions {
  name?: string;
  /** A value that does not fit becomes null, and its cell gets an error that keeps the text. */
  type?: TypeName;
  include?: boolean;
}

/** Whatever is left out is detected. */
export interface CsvReadOptions {
  /** The table's name. `Table1` unless given. */
  name?: string;
  encoding?: string;
  separator?: string;
  /** What encloses a field that has the separator in it: `"` or `'`. */
  quote?: string;
  /** What stands before a quote inside quotes: the quote again, or a backslash. */
  escape?: string;
  /** The line of the header, or with `header: false` of the first row, counted from 1. */
  startLine?: number;
  header?: boolean;
  /** How many lines the names take. Those of several lines are joined, as in `Sales Q1`. */
  headerRows?: number;
  /** Whether the line below the names has units, which go into the captions. */
  unitsRow?: boolean;
  /** Whether the last row is a total, and so a footer. */
  totalRow?: boolean;
  /** False reads notes at the end of the file as rows. */
  skipFooter?: boolean;
  /** Removes the spaces around values. */
  trim?: boolean;
  /** Reads `[Nut]` as `Nut`. */
  stripBrackets?: boolean;
  /** Texts that mean null in every column. */
  nullMarkers?: readonly string[];
  /** False keeps every column as text. */
  detectTypes?: boolean;
  decimalMark?: DecimalMark;
  dateOrder?: DateOrder;
  /** By the name that the column would otherwise have. */
  columns?: Readonly<Record<string, CsvColumnOptions>>;
}

export interface CsvWriteOptions {
  /** A comma unless given. */
  separator?: string;
  /** UTF-8 unless given. */
  encoding?: string;
  /** Excel needs one to recognise UTF-8. */
  byteOrderMark?: boolean;
  /** Puts an apostrophe before text that a spreadsheet would run as a formula. On unless false. */
  guardFormulas?: boolean;
}
