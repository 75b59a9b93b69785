import { Decimal } from '../values/decimal';
import type { Value, ValueType } from '../values/value-type';
import { BLOCK_ROWS, forEachBlock, type RowList } from './row-list';
import { NumberBlock, rescaled, safe } from './vectors/number-block';
import type { Vector } from './vectors/vector';

const NO_GROUP = -1;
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
    const isFilled = new Uint8Array(count);
    forEachBlock(rows, (block, start) => {
      vector.readBlock(block, values);
      this.add(block, groupsOf(block, start), isFilled);
    });
    for (let group = 0; group < count; group++) if (!isFilled[group]) this.totals.units[group] = NaN;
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

  private add(rows: Int32Array, groups: Int32Array, isFilled: Uint8Array): void {
    const { vector } = this;
    const { units, scales } = this.totals;
    const isExact = vector.type.family !== 'float';
    const { units: terms, scales: termScales } = values;
    for (let at = 0; at < rows.length; at++) {
      const group = groups[at];
      let term = terms[at];
      if (group === NO_GROUP || (Number.isNaN(term) && vector.isNull(rows[at]))) continue;
      if (termScales[at] !== scales[group]) {
        const scale = Math.max(termScales[at], scales[group]);
        term = rescaled(term, termScales[at], scale);
        units[group] = rescaled(units[group], scales[group], scale);
        scales[group] = scale;
      }
      units[group] = isExact ? safe(units[group] + term) : units[group] + term;
      isFilled[group] = 1;
    }
  }
}
