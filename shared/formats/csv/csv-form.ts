import type { DataColumn } from '../../model/data-column';
import type { TextForm } from '../text/encodings';
import type { Dialect } from './dialect';
import type { Total } from '../tabular/total-row';
import type { TablePlan } from '../tabular/plan';

/** Everything about how a file was written, so that a save changes only the lines that were edited. */
export interface CsvForm extends Dialect {
  readonly text: TextForm;
  readonly lineEnd: string;
  readonly plan: TablePlan;
  /** The column that each of the plan's became, where it was included. */
  readonly columns: readonly (DataColumn | undefined)[];
  /** The lines above the header. */
  readonly preamble: string;
  /** With its line end. Undefined if the file has none. */
  readonly header: string | undefined;
  /** A merge has changed the plan's units, so the header must be written anew. */
  readonly hasNewUnits?: boolean;
  /** By row id, the lines that writing their values would not give back exactly, with their line ends. */
  readonly lines: ReadonlyMap<number, string>;
  /** By row id, the skipped lines that stood before it. */
  readonly gaps: ReadonlyMap<number, string>;
  readonly footer: string;
  readonly total?: Total;
  readonly endMark?: string;
  readonly endsOpen: boolean;
  /** The separators that each line ends with. */
  readonly trailer: string;
}
