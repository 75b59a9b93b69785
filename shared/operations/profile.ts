import type { DataColumn } from '../model/data-column';
import { firstWhere } from '../storage/lists';
import { sortRows } from '../storage/ordering/sort-rows';
import { isNumeric, type Present, type Value } from '../values/value-type';
import { Grouping } from './parts/groups';
import { Axis, toNumber } from './parts/lookup-axis';
import { currentRows } from './parts/rows';
import { checkArguments } from '../model/arguments/check-arguments';

const BARS = 12;

/** One bar of a column's profile: a range of values, or a single value, with its number of rows. */
export interface ProfileBar {
  /** The least and the greatest value that the bar counts. */
  readonly from: Present;
  readonly to: Present;
  readonly count: number;
}

/** Counts, range and distribution of a column's current values. */
export interface Profile {
  readonly rows: number;
  readonly nulls: number;
  /** How many different values there are, not counting null. */
  readonly distinct: number;
  readonly minimum: Value;
  readonly maximum: Value;
  /**
   * A column with many different numbers or dates gets a histogram of equal steps, with empty steps left out. Any other
   * gets its commonest values.
   */
  readonly kind: 'histogram' | 'topValues';
  readonly bars: readonly ProfileBar[];
}

/**
 * Describes a column's current values: their counts, range and distribution.
 * @example profile(orders.columns.get('Total')).nulls
 */
export function profile(column: DataColumn): Profile {
  checkArguments({ column }, 'column');
  const { table, store, dataType } = column;
  const all = currentRows(table);
  const rows = all.filter((row) => !store.vector.isNull(row));
  const { groupOf, firsts } = new Grouping(rows, [column]);
  const counts = new Int32Array(firsts.length);
  for (const group of groupOf) counts[group]++;
  const valueOf = (row: number): Present => store.vector.get(row) as Present;
  const isOrdered = column.valueType.family !== 'other' && firsts.length > 0;
  const sorted = isOrdered
    ? sortRows(Int32Array.from(firsts), [{ vector: store.vector, descending: false }], table.store.collation)
    : undefined;
  const facts = {
    rows: all.length,
    nulls: all.length - rows.length,
    distinct: firsts.length,
    minimum: sorted ? valueOf(sorted[0]) : null,
    maximum: sorted ? valueOf(sorted[sorted.length - 1]) : null,
  };
  if (firsts.length > BARS && (isNumeric(column.valueType) || dataType.startsWith('DateTime'))) {
    return { ...facts, kind: 'histogram', bars: histogram(new Axis(column, column.table)) };
  }
  const commonest = counts
    .map((_, group) => group)
    .sort((a, b) => counts[b] - counts[a] || a - b)
    .subarray(0, BARS);
  return {
    ...facts,
    kind: 'topValues',
    bars: Array.from(commonest, (group) => ({
      from: valueOf(firsts[group]),
      to: valueOf(firsts[group]),
      count: counts[group],
    })),
  };
}

function histogram(axis: Axis): ProfileBar[] {
  const { length } = axis.rows;
  const numberAt = (place: number): number => toNumber(axis.positionAt(place));
  const valueAt = (place: number): Present => axis.column.store.vector.get(axis.rows[place]) as Present;
  const least = numberAt(0);
  const span = numberAt(length - 1) - numberAt(0);
  const barOf = (place: number): number =>
    Math.min(BARS - 1, Math.floor(((numberAt(place) - least) / span) * BARS) || 0);
  const starts = Array.from({ length: BARS + 1 }, (_, bar) => firstWhere(length, (place) => barOf(place) >= bar));
  return starts
    .slice(1)
    .flatMap((end, bar) =>
      end > starts[bar] ? { from: valueAt(starts[bar]), to: valueAt(end - 1), count: end - starts[bar] } : [],
    );
}
