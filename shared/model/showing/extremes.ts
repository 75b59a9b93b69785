import { pulse } from '../../storage/pace';
import { forEachBlock, idsOf, type RowList } from '../../storage/row-list';
import { HAS_CURRENT } from '../../storage/row-state';
import { NumberBlock } from '../../storage/vectors/number-block';
import type { Vector } from '../../storage/vectors/vector';
import { timeOfDay } from '../../values/time/calendar';
import type { DateTime } from '../../values/time/date-time';
import { POWERS_OF_TEN } from '../../values/decimal';
import { DOUBLE } from '../../values/types/floats';
import type { Present, ValueType } from '../../values/value-type';
import type { ReadableColumn } from './readable-column';

export interface Extremes {
  readonly least: number;
  readonly most: number;
}

interface Known {
  revision: number;
  least: number;
  most: number;
  /** The rows that have those two. While they keep them, an edit can only widen the range. */
  holders: [number, number];
}

/**
 * The least and the most of some measure over a column. After the first time it looks only at the rows that have changed.
 * @param contenders Leaves out rows that cannot have either.
 */
function extremesBy(
  measure: (value: Present, type: ValueType) => number,
  contenders: (rows: RowList, vector: Vector) => Iterable<number> = idsOf,
): (column: ReadableColumn) => Extremes {
  const remembered = new WeakMap<Vector, Known>();
  return ({ table: { store }, store: { vector } }) => {
    const old = remembered.get(vector);
    if (old?.revision === store.changes.revision) return old;
    const touched = old && store.changes.since(old.revision);
    const sizeAt = (row: number): number => {
      const value = store.stateOf(row) & HAS_CURRENT ? vector.get(row) : null;
      const size = value === null ? NaN : measure(value, vector.type);
      return Number.isFinite(size) ? size : NaN;
    };
    const isKept =
      old &&
      touched &&
      (old.holders[0] < 0 || (sizeAt(old.holders[0]) <= old.least && sizeAt(old.holders[1]) >= old.most));
    const known: Known = isKept ? { ...old } : { revision: 0, least: Infinity, most: -Infinity, holders: [-1, -1] };
    for (const row of isKept ? touched : contenders(store.scan(HAS_CURRENT), vector)) {
      pulse();
      const size = sizeAt(row);
      if (size < known.least) {
        known.least = size;
        known.holders = [row, known.holders[1]];
      }
      if (size > known.most) {
        known.most = size;
        known.holders = [known.holders[0], row];
      }
    }
    known.revision = store.changes.revision;
    remembered.set(vector, known);
    return known;
  };
}

/** For each block, the rows with its least and its greatest number, and the rows with other values. */
function numberContenders(rows: RowList, vector: Vector): number[] {
  const found = [] as number[];
  const block = new NumberBlock();
  forEachBlock(rows, (ids) => {
    vector.readBlock(ids, block);
    const { units, scales } = block;
    let least = Infinity;
    let most = -Infinity;
    let lowest = ids[0];
    let highest = ids[0];
    for (let at = 0; at < ids.length; at++) {
      const size = units[at] / POWERS_OF_TEN[scales[at]];
      if (!Number.isFinite(size)) {
        if (!vector.isNull(ids[at])) found.push(ids[at]);
        continue;
      }
      if (size < least) {
        least = size;
        lowest = ids[at];
      }
      if (size > most) {
        most = size;
        highest = ids[at];
      }
    }
    found.push(lowest, highest);
  });
  return found;
}

export const numberRange = extremesBy((value, type) => DOUBLE.convert(value, type), numberContenders);

const timeRange = extremesBy((value) => timeOfDay((value as DateTime).ms) + (value as DateTime).subTicks);

/** For a column of DateTime or DateTimeOffset. */
export function isAllMidnight(column: ReadableColumn): boolean {
  return timeRange(column).most <= 0;
}
