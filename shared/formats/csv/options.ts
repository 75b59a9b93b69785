import type { TypeName } from '../../values/value-type';
import type { DateOrder } from '../spelling/dates';
import type { DecimalMark } from '../spelling/numbers';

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
  /** The line of the header, or with `header: false` of the first row, counted from 1. */
  startLine?: number;
  header?: boolean;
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
