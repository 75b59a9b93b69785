import { aggregator, valuesOf } from '../../expression/aggregates/aggregates';
import { Sums } from '../../storage/sums';
import { compareValues, type Vector } from '../../storage/vectors/vector';
import type { Collation } from '../../values/collation';
import { Decimal } from '../../values/decimal';
import { roundDecimal } from '../../values/rounding';
import { TimeSpan } from '../../values/time/time-span';
import { typeNamed } from '../../values/type-list';
import { DECIMAL } from '../../values/types/decimal';
import { DOUBLE } from '../../values/types/floats';
import { isNumeric, type Key, type Present, type Value, type ValueType } from '../../values/value-type';
import type { SummaryTotal } from './definition';
import { eachBlock, type Steps } from './steps';

/** Rows, each in one of `count` cells. */
export interface Cells {
  readonly rows: Int32Array;
  /** By position among the rows. */
  readonly cellOf: Int32Array;
  readonly count: number;
  readonly collation: Collation;
}

/** A total that is known for each cell, and from those for any cells together. */
export interface Measure {
  readonly type: ValueType;
  of(cells: readonly number[]): Value;
}

const INT32 = typeNamed('Int32');
/** An average has so many more places than its sum. */
const EXTRA_PLACES = 2;
const MOST_PLACES = 28;
/** Past these, a float's digits are those of its binary form. */
const DIGITS = { Double: 15, Single: 7 };

export function canTotal(total: SummaryTotal, type: ValueType): boolean {
  if (total === 'Sum' || total === 'Avg') return isNumeric(type) || type.name === 'TimeSpan';
  return total.endsWith('Count') || type.family !== 'other';
}

/** @param vector Without it, the rows are counted. */
export function* measure(total: SummaryTotal, vector: Vector | undefined, cells: Cells): Steps<Measure> {
  if (!vector || total === 'Count') return yield* counts(vector, cells);
  if (total === 'DistinctCount') return yield* distinctCounts(vector, cells);
  if (total === 'Min' || total === 'Max') return yield* extremes(vector, total === 'Min' ? -1 : 1, cells);
  const sizes = yield* counts(vector, cells);
  const sums = yield* (vector.type.family === 'float' ? floatSums : exactSums)(vector, sizes, cells);
  if (total === 'Sum') return sums;
  const type = sums.type.family === 'integer' ? DECIMAL : sums.type;
  return { type, of: (some) => mean(sums.of(some), sums.type, sizes.of(some) as number) };
}

function mean(sum: Value, type: ValueType, count: number): Value {
  if (sum === null) return null;
  if (sum instanceof TimeSpan) return new TimeSpan(sum.ticks / BigInt(count));
  if (type === DOUBLE) return Number(((sum as number) / count).toPrecision(DIGITS.Double));
  const exact = DECIMAL.convert(sum, type);
  const places = Math.min(MOST_PLACES, exact.scale + EXTRA_PLACES);
  return roundDecimal(exact.divide(Decimal.from(count)), places, 'nearest').add(Decimal.ofParts(0, places));
}

function eachRow({ rows, cellOf }: Cells, visit: (row: number, cell: number) => void): Steps<void> {
  return eachBlock(rows, (block, start) => {
    for (let at = 0; at < block.length; at++) visit(block[at], cellOf[start + at]);
  });
}

function* counts(vector: Vector | undefined, cells: Cells): Steps<Measure> {
  const sizes = new Int32Array(cells.count);
  yield* eachRow(cells, (row, cell) => void (vector?.isNull(row) || sizes[cell]++));
  return { type: INT32, of: (some) => some.reduce((sum, cell) => sum + sizes[cell], 0) };
}

function* distinctCounts(vector: Vector, cells: Cells): Steps<Measure> {
  const seen = new Array<Set<Key> | undefined>(cells.count);
  yield* eachRow(cells, (row, cell) => (seen[cell] ??= new Set()).add(vector.keyAt(row, cells.collation)));
  const of = (some: readonly number[]): number => {
    const all = new Set<Key>([null]);
    for (const cell of some) seen[cell]?.forEach((key) => all.add(key));
    return all.size - 1;
  };
  return { type: INT32, of };
}

function* extremes(vector: Vector, direction: number, cells: Cells): Steps<Measure> {
  const best = new Array<Value>(cells.count).fill(null);
  const better = (a: Value, b: Value): Value =>
    a === null || (b !== null && compareValues(vector.type, b, a, cells.collation) * direction > 0) ? b : a;
  yield* eachRow(cells, (row, cell) => (best[cell] = better(best[cell], vector.get(row))));
  return { type: vector.type, of: (some) => some.reduce<Value>((own, cell) => better(own, best[cell]), null) };
}

function* exactSums(vector: Vector, sizes: Measure, cells: Cells): Steps<Measure> {
  const { rows, cellOf, count, collation } = cells;
  const { type, reduce } = aggregator('Sum', vector.type, collation) as NonNullable<ReturnType<typeof aggregator>>;
  const quick = Sums.canAdd(vector.type)
    ? new Sums(vector, rows, count, (_, start) => cellOf.subarray(start))
    : undefined;
  yield;
  const tooLong = new Map<number, number[]>();
  for (let cell = 0; cell < count; cell++)
    if (Number.isNaN(quick?.totals.units[cell] ?? NaN) && sizes.of([cell])) tooLong.set(cell, []);
  if (tooLong.size > 0) yield* eachRow(cells, (row, cell) => tooLong.get(cell)?.push(row));
  const slow = new Map(Array.from(tooLong, ([cell, own]) => [cell, reduce(valuesOf(own, (row) => vector.get(row)))]));
  const sumOf = (cell: number): Value => slow.get(cell) ?? quick?.valueOf(cell) ?? null;
  const again = aggregator('Sum', type, collation) as NonNullable<ReturnType<typeof aggregator>>;
  return { type, of: (some) => (some.length === 1 ? sumOf(some[0]) : again.reduce(valuesOf(some, sumOf))) };
}

/** What each addition rounds away is kept beside the sum, so that a million prices add up to whole cents. */
function* floatSums(vector: Vector, sizes: Measure, cells: Cells): Steps<Measure> {
  const sums = new Float64Array(cells.count + 1);
  const lost = new Float64Array(cells.count + 1);
  const add = (cell: number, term: number): void => {
    const old = sums[cell];
    const sum = sums[cell] + term;
    if (Number.isFinite(sum)) lost[cell] += Math.abs(old) >= Math.abs(term) ? old - sum + term : term - sum + old;
    sums[cell] = sum;
  };
  yield* eachRow(cells, (row, cell) => add(cell, (vector.get(row) as Present as number | null) ?? 0));
  const of = (some: readonly number[]): Value => {
    const spare = cells.count;
    sums[spare] = lost[spare] = 0;
    for (const cell of some) for (const part of [sums[cell], lost[cell]]) add(spare, part);
    const digits = DIGITS[vector.type.name as keyof typeof DIGITS];
    return sizes.of(some) ? Number((sums[spare] + lost[spare]).toPrecision(digits)) : null;
  };
  return { type: DOUBLE, of };
}
