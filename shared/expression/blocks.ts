import { NumberBlock, rescaled, safe } from '../storage/vectors/number-block';
import { MAX_SCALE, POWERS_OF_TEN } from '../values/decimal';
import { DataError } from '../values/errors';
import { DECIMAL } from '../values/types/decimal';
import { DOUBLE } from '../values/types/floats';
import type { IntegerType } from '../values/types/integers';
import { DATE_TIME } from '../values/types/times';
import type { ValueType } from '../values/value-type';
import type { BlockReader, Operand, BlockFilter } from './operand';
import type { ArithmeticOperator, ComparisonOperator } from './syntax/tree';
import { BLOCK_ROWS } from '../storage/row-list';

// The fast path through many rows: arithmetic and comparisons on blocks of unboxed numbers. A null, an overflow or an
// error comes out as NaN, and `evaluate` then deals with that row.

/** For fewer rows than this, caching an answer for each distinct text costs more than it saves. */
const FEW_ROWS = 64;

type Kernel = (a: NumberBlock, b: NumberBlock, result: NumberBlock, count: number) => void;

export const TESTS: Record<ComparisonOperator, (order: number) => boolean> = {
  '=': (order) => order === 0,
  '<>': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

/** Compacts a block to the rows for which an operand is true. */
export function blockFilterOf({ blockFilter, texts }: Operand, truth: (row: number) => boolean | null): BlockFilter {
  if (blockFilter) return blockFilter();
  let marksOf: ((rows: Int32Array) => Int32Array) | undefined;
  return (rows) => {
    if (!texts || rows.length < FEW_ROWS) return keepWhere(rows, truth);
    marksOf ??= texts().oncePerText((row) => Number(truth(row) === true));
    return keepMarked(rows, marksOf(rows));
  };
}

function keepMarked(rows: Int32Array, marks: Int32Array): number {
  let count = 0;
  for (let at = 0; at < rows.length; at++) {
    rows[count] = rows[at];
    count += marks[at];
  }
  return count;
}

export function keepWhere(rows: Int32Array, test: (row: number) => boolean | null): number {
  let count = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    rows[count] = row;
    count += +(test(row) === true);
  }
  return count;
}

export function blockArithmetic(
  operator: ArithmeticOperator,
  left: Operand,
  right: Operand,
  type: ValueType | null,
): Operand['numbers'] {
  const kernel = type && kernelFor(operator, type);
  const first = numbersAs(left, type);
  const second = numbersAs(right, type);
  if (!kernel || !first || !second) return undefined;
  return () => {
    const a = first();
    const b = second();
    const result = new NumberBlock();
    return (rows) => {
      kernel(a(rows), b(rows), result, rows.length);
      if (type.family === 'integer') limitToRange(result, rows.length, type as IntegerType);
      return result;
    };
  };
}

/** @param type What both sides are compared as. */
export function blockComparison(
  operator: ComparisonOperator,
  [left, right]: readonly Operand[],
  type: ValueType | null,
  evaluate: Operand['evaluate'],
): Operand['blockFilter'] {
  const areWhole = left.type?.family === 'integer' && right.type?.family === 'integer';
  const first = numbersAs(left, areWhole ? DECIMAL : type);
  const second = numbersAs(right, areWhole ? DECIMAL : type);
  if (!first || !second) return undefined;
  return () => {
    const a = first();
    const b = second();
    const buffers = [new Float64Array(BLOCK_ROWS), new Float64Array(BLOCK_ROWS)];
    const below = Number(TESTS[operator](-1));
    const equal = Number(TESTS[operator](0));
    const above = Number(TESTS[operator](1));
    return (rows) => {
      const x = a(rows);
      const y = b(rows);
      return keepOrdered(
        rows,
        aligned(x, y, buffers[0], rows.length),
        aligned(y, x, buffers[1], rows.length),
        { below, equal, above },
        evaluate,
      );
    };
  };
}

/** A block's units at the larger of its own scale and the other's. */
function aligned(block: NumberBlock, other: NumberBlock, buffer: Float64Array, count: number): Float64Array {
  const { units, scales, commonScale = NaN } = block;
  const shift = (other.commonScale ?? NaN) - commonScale;
  if (shift <= 0) return units;
  if (block.isConstant && shift > 0) return buffer.fill(safe(units[0] * POWERS_OF_TEN[shift]));
  for (let at = 0; at < count; at++)
    buffer[at] = rescaled(units[at], scales[at], Math.max(scales[at], other.scales[at]));
  return buffer;
}

function keepOrdered(
  rows: Int32Array,
  xs: Float64Array,
  ys: Float64Array,
  { below, equal, above }: Record<'below' | 'equal' | 'above', number>,
  evaluate: Operand['evaluate'],
): number {
  let count = 0;
  for (let at = 0; at < rows.length; at++) {
    const x = xs[at];
    const y = ys[at];
    const row = rows[at];
    rows[count] = row;
    if (Number.isNaN(x) || Number.isNaN(y)) count += evaluate(row) === true ? 1 : 0;
    // Bit operations avoid a branch on the outcome, which the processor could not predict.
    else count += (+(x < y) & below) | (+(x === y) & equal) | (+(x > y) & above);
  }
  return count;
}

/** An operand's blocks, converted to the type of an operation. Undefined if the conversion could fail or round. */
function numbersAs({ type: from, constant, evaluate, numbers }: Operand, type: ValueType | null): Operand['numbers'] {
  if (
    !from ||
    !type ||
    !(type.family === 'integer' || [DECIMAL, DOUBLE, DATE_TIME].some((supported) => supported === type))
  )
    return undefined;
  if (constant) return () => constantReader(evaluate, from, type);
  if (!numbers || from === type) return numbers;
  if (from === DECIMAL) return type === DOUBLE ? () => asDoubles(numbers()) : undefined;
  const isWider =
    type.family === 'integer'
      ? (type as IntegerType).signed && (type as IntegerType).max >= (from as IntegerType).max
      : type !== DATE_TIME;
  return from.family === 'integer' && isWider ? numbers : undefined;
}

function constantReader(evaluate: Operand['evaluate'], from: ValueType, to: ValueType): BlockReader {
  let block = NumberBlock.filledWith(null);
  try {
    const value = evaluate(0);
    if (value !== null) block = NumberBlock.filledWith(from === to ? value : to.convert(value, from));
  } catch (error) {
    // The first row that evaluates this constant will meet the same error, and report it.
    if (!(error instanceof DataError)) throw error;
  }
  return () => block;
}

function asDoubles(read: BlockReader): BlockReader {
  const result = new NumberBlock();
  return (rows) => {
    const { units, scales } = read(rows);
    for (let at = 0; at < rows.length; at++) result.units[at] = units[at] / POWERS_OF_TEN[scales[at]];
    return result;
  };
}

function kernelFor(operator: ArithmeticOperator, type: ValueType): Kernel | undefined {
  if (type === DOUBLE) return operator === '%' ? undefined : floatKernel(operator);
  if (type !== DECIMAL && type.family !== 'integer') return undefined;
  if (operator === '+' || operator === '-') return (a, b, result, count) => addExactly(a, b, result, count, operator);
  return operator === '*' ? multiplyExactly : undefined;
}

function floatKernel(operator: ArithmeticOperator): Kernel {
  return ({ units: a }, { units: b }, { units }, count) => {
    if (operator === '+') for (let at = 0; at < count; at++) units[at] = a[at] + b[at];
    else if (operator === '-') for (let at = 0; at < count; at++) units[at] = a[at] - b[at];
    else if (operator === '*') for (let at = 0; at < count; at++) units[at] = a[at] * b[at];
    else for (let at = 0; at < count; at++) units[at] = a[at] / b[at];
  };
}

function addExactly(a: NumberBlock, b: NumberBlock, result: NumberBlock, count: number, operator: '+' | '-'): void {
  const sign = operator === '+' ? 1 : -1;
  for (let at = 0; at < count; at++) {
    const scale = Math.max(a.scales[at], b.scales[at]);
    result.scales[at] = scale;
    result.units[at] = safe(
      rescaled(a.units[at], a.scales[at], scale) + sign * rescaled(b.units[at], b.scales[at], scale),
    );
  }
}

function multiplyExactly(a: NumberBlock, b: NumberBlock, result: NumberBlock, count: number): void {
  const common = (a.commonScale ?? Infinity) + (b.commonScale ?? Infinity);
  if (common <= MAX_SCALE) {
    result.setCommonScale(common);
    return multiplyUnits(a.units, b.units, result.units, count);
  }
  result.commonScale = undefined;
  multiplyUnits(a.units, b.units, result.units, count);
  for (let at = 0; at < count; at++) {
    const scale = a.scales[at] + b.scales[at];
    result.scales[at] = Math.min(scale, MAX_SCALE);
    if (scale > MAX_SCALE) result.units[at] = NaN;
  }
}

function multiplyUnits(a: Float64Array, b: Float64Array, result: Float64Array, count: number): void {
  // Adding zero turns -0 into 0.
  for (let at = 0; at < count; at++) result[at] = safe(a[at] * b[at] + 0);
}

function limitToRange({ units }: NumberBlock, count: number, type: IntegerType): void {
  const min = Number(type.min);
  const max = Number(type.max);
  for (let at = 0; at < count; at++) if (units[at] < min || units[at] > max) units[at] = NaN;
}
