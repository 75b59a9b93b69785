import { Decimal } from '../values/decimal';
import type { Value, ValueType } from '../values/value-type';
import { BLOCK_ROWS, forEachBlock, type RowList } from './row-list';
import { NumberBlock, rescaled } from './vectors/number-block';
import type { Vector } from './vectors/vector';

const NO_GROUP = -1;
/** The sum of nothing. Adding any other number, even zero, gives that number. */
const EMPTY = -0;
const ONE_GROUP = new Int32Array(BLOCK_ROWS);
const values = new NumberBlock();

/** Adds up a column for many groups in one pass, exactly. A sum that plain numbers cannot give is NaN. */
export class Sums {
  readonly totals: NumberBlock;

  /** @param groupsOf The group of each row of a block, or -1 for none. */
  constructor(
    private readonly vector: Vector,
    rows: RowList,
    count: number,
    groupsOf: (block: Int32Array, start: number) => Int32Array,
  ) {
    this.totals = new NumberBlock(count);
    const units = this.totals.units.fill(EMPTY);
    forEachBlock(rows, (block, start) => {
      vector.readBlock(block, values);
      this.add(block, groupsOf(block, start).subarray(0, block.length));
    });
    for (let group = 0; group < count; group++) if (Object.is(units[group], EMPTY)) units[group] = NaN;
  }

  static canAdd({ family, name }: ValueType): boolean {
    return family === 'integer' || family === 'decimal' || name === 'Double';
  }

  static ofAll(vector: Vector, rows: RowList): Value | undefined {
    return new Sums(vector, rows, 1, () => ONE_GROUP).valueOf(0);
  }

  /** In the type of an expression's Sum, or undefined where it must be worked out the long way. */
  valueOf(group: number): Value | undefined {
    const { family } = this.vector.type;
    const units = this.totals.units[group];
    if (Number.isNaN(units)) return undefined;
    if (family === 'decimal') return Decimal.ofParts(units, this.totals.scales[group]);
    return family === 'integer' ? BigInt(units) : units;
  }

  private add(rows: Int32Array, groups: Int32Array): void {
    const { vector, totals } = this;
    const { units, scales } = totals;
    const limit = vector.type.family === 'float' ? Infinity : Number.MAX_SAFE_INTEGER;
    for (let at = 0; (at = addWhileExact(at, groups, totals, limit)) < rows.length; at++) {
      const group = groups[at];
      if (Number.isNaN(values.units[at]) && vector.isNull(rows[at])) continue;
      const scale = Math.max(values.scales[at], scales[group]);
      const sum = rescaled(units[group], scales[group], scale) + rescaled(values.units[at], values.scales[at], scale);
      units[group] = Math.abs(sum) <= limit ? sum : NaN;
      scales[group] = scale;
    }
  }
}

/**
 * Adds `values` up to one that is missing, has other places than its sum or makes that too large, and gives its position.
 * V8 compiles so small a loop much sooner than the whole.
 */
function addWhileExact(start: number, groups: Int32Array, totals: NumberBlock, limit: number): number {
  const { units, scales } = totals;
  const { units: terms, scales: termScales } = values;
  for (let at = start; at < groups.length; at++) {
    const group = groups[at];
    if (group === NO_GROUP) continue;
    const sum = units[group] + terms[at];
    if (!(Math.abs(sum) <= limit)) return at;
    if (termScales[at] !== scales[group]) {
      if (!Object.is(units[group], EMPTY)) return at;
      scales[group] = termScales[at];
    }
    units[group] = sum;
  }
  return groups.length;
}
