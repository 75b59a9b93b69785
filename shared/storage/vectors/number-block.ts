import { DateTime } from '../../values/time/date-time';
import { Decimal, POWERS_OF_TEN } from '../../values/decimal';
import type { Value } from '../../values/value-type';
import { BLOCK_ROWS } from '../row-list';

/**
 * Values as plain numbers, for loops that make no object for a row: `units` over ten to the `scales`.
 * A date is its milliseconds. NaN stands for null and for all that does not fit, which then goes the long way.
 */
export class NumberBlock {
  readonly units: Float64Array;
  readonly scales: Uint8Array;
  /** What all of `scales` are, where that is known. It allows simpler loops. */
  commonScale: number | undefined;
  /** All its values are the same. */
  isConstant = false;

  constructor(length = BLOCK_ROWS) {
    this.units = new Float64Array(length);
    this.scales = new Uint8Array(length);
  }

  static filledWith(value: Value): NumberBlock {
    const block = new NumberBlock();
    block.isConstant = true;
    block.units.fill(unitsOf(value));
    block.setCommonScale(value instanceof Decimal ? value.scale : 0);
    return block;
  }

  setCommonScale(scale: number): void {
    if (this.commonScale !== scale) this.scales.fill(scale);
    this.commonScale = scale;
  }

  /** Copies a run of rows from a vector's arrays. A zero in `present` marks a null. */
  copyRun(
    rows: Int32Array,
    numbers: { subarray(start: number, end: number): ArrayLike<number> },
    present: Uint8Array,
  ): void {
    const start = rows[0];
    const end = rows[0] + rows.length;
    const marks = present.subarray(start, end);
    this.units.set(numbers.subarray(start, end));
    for (let at = marks.indexOf(0); at >= 0 && at < marks.length; at++) if (marks[at] === 0) this.units[at] = NaN;
  }
}

function unitsOf(value: Value): number {
  if (value instanceof DateTime) return value.subTicks === 0 ? value.ms : NaN;
  const units = value instanceof Decimal ? value.units : value;
  return typeof units === 'number' ? units : typeof units === 'bigint' ? safe(Number(units)) : NaN;
}

/** NaN for a whole number that may have been rounded. */
export function safe(units: number): number {
  // The name NaN, on a branch not yet taken, makes V8 box every result.
  return Math.abs(units) <= Number.MAX_SAFE_INTEGER ? units : 0 / 0;
}

/** The same value's units at a larger scale. */
export function rescaled(units: number, scale: number, wanted: number): number {
  return scale === wanted ? units : safe(units * POWERS_OF_TEN[wanted - scale]);
}
