export type SummaryPeriod = 'year' | 'quarter' | 'month' | 'week' | 'day';
export type SummaryTotal = 'Sum' | 'Avg' | 'Count' | 'DistinctCount' | 'Min' | 'Max';
export type ChartKind = 'bar' | 'stacked' | 'line' | 'area' | 'pie' | 'scatter';

/** What a summary's rows or columns are grouped by. */
export interface SummaryField {
  /** A column, one above it such as `Parent(Placed).Country`, or any other expression. */
  readonly expression: string;
  /** For dates. */
  readonly period?: SummaryPeriod;
  /** For numbers: the width of a range, such as `'10'`. */
  readonly step?: string;
  readonly label?: string;
}

export interface SummaryValue {
  /** Empty text with `Count` counts the rows. */
  readonly expression: string;
  readonly total: SummaryTotal;
  /** As a share of the grand total, from 0 to 1. */
  readonly isShare?: boolean;
  readonly label?: string;
}

/** A pivot table and its chart. */
export interface Summary {
  readonly name: string;
  readonly table: string;
  readonly rows: readonly SummaryField[];
  readonly columns: readonly SummaryField[];
  readonly values: readonly SummaryValue[];
  readonly filter: string;
  /** The order of the rows. `largest` and `smallest` go by the first value. */
  readonly sort: 'ascending' | 'descending' | 'largest' | 'smallest';
  /** So many of the first row field's groups are kept, by their first value, and the rest become "Other". 0 keeps all. */
  readonly top: number;
  readonly subtotals: boolean;
  readonly totals: boolean;
  readonly chart: ChartKind | 'auto' | 'none';
}

/** Only the table must be given. */
export type SummaryOptions = Partial<Summary> & Pick<Summary, 'table'>;

/** @internal The rows that have, or have not, one of some keys in a field. */
export interface Slice extends SummaryField {
  readonly keys: readonly (string | null)[];
  readonly excludes?: boolean;
}

/** @internal */
export const PERIODS: readonly SummaryPeriod[] = ['year', 'quarter', 'month', 'week', 'day'];

/** @internal */
export const TOTAL_NAMES: Record<SummaryTotal, string> = {
  Sum: 'Sum',
  Avg: 'Average',
  Count: 'Count',
  DistinctCount: 'Distinct count',
  Min: 'Least',
  Max: 'Most',
};

/** @internal */
export const DEFAULT_SUMMARY: Omit<Summary, 'table'> = {
  name: 'Summary',
  rows: [],
  columns: [],
  values: [{ expression: '', total: 'Count' }],
  filter: '',
  sort: 'ascending',
  top: 0,
  subtotals: true,
  totals: true,
  chart: 'auto',
};

/** @internal For a total of times, which a time of day's format would cut to less than a day. */
export const ELAPSED_FORMAT = '[h]:mm:ss';

/** @internal More would not fit a page. */
export const MOST_FIELDS = 8;
