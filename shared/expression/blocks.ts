import { NumberBlock, rescaled, safe } from '../storage/vectors/number-block';
import { MAX_SCALE, POWERS_OF_TEN } from '../values/decimal';
import { DataError } from '../values/errors';
import { DECIMAL } from '../values/types/decimal';
import { DOUBLE } from '../values/types/floats';
import type { IntegerType } from '../values/types/integers';
import { DATE_TIME } from '../values/types/times';
import type { ValueType } from '../values/value-type';
import type { BlockReader, Operand, Sieve } from './operand';
import type { ArithmeticOperator, ComparisonOperator } from './syntax/tree';
import { BLOCK_ROWS } from '../storage/row-list';

// The quick way through many rows: arithmetic and comparisons on blocks of plain numbers. It gives only the
// answers that are plain. Nulls, overflows and errors come out as NaN, and `evaluate` deals with those rows.

/** So few are not worth room for every text's answer. */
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
export function sieveOf({ sieve, texts }: Operand, truth: (row: number) => boolean | null): Sieve {
  if (sieve) return sieve();
  let marksOf: ((rows: Int32Array) => Int32Array) | undefined;
  return (rows) =>
    !texts || rows.length < FEW_ROWS
      ? keepWhere(rows, truth)
      : keepMarked(rows, (marksOf ??= texts().oncePerText((row) => Number(truth(row) === true)))(rows));
}

function keepMarked(rows: Int32Array, marks: Int32Array): number {
  let kept = 0;
  for (let at = 0; at < rows.length; at++) {
    rows[kept] = rows[at];
    kept += marks[at];
  }
  return kept;
}

export function keepWhere(rows: Int32Array, test: (row: number) => boolean | null): number {
  let kept = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = (rows[kept] = rows[at]);
    kept += +(test(row) === true);
  }
  return kept;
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
): Operand['sieve'] {
  const areWhole = left.type?.family === 'integer' && right.type?.family === 'integer';
  const [first, second] = [left, right].map((operand) => numbersAs(operand, areWhole ? DECIMAL : type));
  if (!first || !second) return undefined;
  return () => {
    const a = first();
    const b = second();
    const room = [new Float64Array(BLOCK_ROWS), new Float64Array(BLOCK_ROWS)];
    const [below, equal, above] = [-1, 0, 1].map((order) => Number(TESTS[operator](order)));
    return (rows) => {
      const x = a(rows);
      const y = b(rows);
      return keepOrdered(
        rows,
        aligned(x, y, room[0], rows.length),
        aligned(y, x, room[1], rows.length),
        { below, equal, above },
        evaluate,
      );
    };
  };
}

/** A block's units at the larger of its own scale and the other's. */
function aligned(own: NumberBlock, other: NumberBlock, room: Float64Array, count: number): Float64Array {
  const { units, scales, commonScale = NaN } = own;
  const shift = (other.commonScale ?? NaN) - commonScale;
  if (shift <= 0) return units;
  if (own.isConstant && shift > 0) return room.fill(safe(units[0] * POWERS_OF_TEN[shift]));
  for (let at = 0; at < count; at++) room[at] = rescaled(units[at], scales[at], Math.max(scales[at], other.scales[at]));
  return room;
}

function keepOrdered(
  rows: Int32Array,
  xs: Float64Array,
  ys: Float64Array,
  { below, equal, above }: Record<'below' | 'equal' | 'above', number>,
  evaluate: Operand['evaluate'],
): number {
  let kept = 0;
  for (let at = 0; at < rows.length; at++) {
    const x = xs[at];
    const y = ys[at];
    const row = (rows[kept] = rows[at]);
    if (Number.isNaN(x) || Number.isNaN(y)) kept += evaluate(row) === true ? 1 : 0;
    // With no branch on the outcome, which the processor could not predict.
    else kept += (+(x < y) & below) | (+(x === y) & equal) | (+(x > y) & above);
  }
  return kept;
}

/** An operand's blocks in the type of an operation, if getting there cannot fail or round in its own way. */
function numbersAs({ type: from, constant, evaluate, numbers }: Operand, type: ValueType | null): Operand['numbers'] {
  if (!from || !type || !(type.family === 'integer' || [DECIMAL, DOUBLE, DATE_TIME].some((one) => one === type)))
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
    // The first row that gets this far will meet the same fault, and report it.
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
    const scale = (result.scales[at] = Math.max(a.scales[at], b.scales[at]));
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
