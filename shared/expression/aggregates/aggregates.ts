import type { Collation } from '../../values/collation';
import { Decimal } from '../../values/decimal';
import { ExpressionError } from '../../values/errors';
import { TimeSpan } from '../../values/time/time-span';
import { DECIMAL } from '../../values/types/decimal';
import { DOUBLE, SINGLE } from '../../values/types/floats';
import { INT32, INT64, type IntegerType, UINT64 } from '../../values/types/integers';
import { TIME_SPAN } from '../../values/types/times';
import { isNumeric, type Present, type Value, type ValueType } from '../../values/value-type';
import { withPosition } from '../syntax/literals';
import { columnOperand, type Group, once, type Operand } from '../operand';
import type { AggregateName } from '../syntax/tree';
import { pulse } from '../../storage/pace';
import { idsOf } from '../../storage/row-list';
import { PartialAggregates } from './partial-aggregates';

/** Calls back with each value that is not null, and returns how many there were. */
export type Values = (visit: (value: Present) => void) => number;

export interface Aggregator {
  readonly type: ValueType;
  readonly reduce: (values: Values) => Value;
}

/** Below this share of the sum's square, a variance is rounding noise. */
const VARIANCE_NOISE = 1e-15;

/** The aggregator for values of a type, or null if the aggregate does not work on that type. */
export function aggregator(name: AggregateName, type: ValueType, collation: Collation): Aggregator | null {
  if (type.family === 'other') return null;
  if (name === 'Count') return { type: INT32, reduce: (values) => values(() => undefined) };
  if (name === 'Min' || name === 'Max') return extreme(type, name === 'Min' ? -1 : 1, collation);
  if (!isNumeric(type) && type !== TIME_SPAN) return null;
  if (name === 'Sum' || name === 'Avg') return total(type, name === 'Avg');
  if (type === TIME_SPAN) return name === 'StDev' ? { type, reduce: durationDeviation } : null;
  return { type: DOUBLE, reduce: (values) => variance(values, type, name === 'StDev') };
}

export function aggregate(name: AggregateName, group: Group, collation: Collation, at: number): Operand {
  const reducer = aggregator(name, group.type, collation);
  const partials = group.families && PartialAggregates.of(name, group, group.families, collation);
  const compute = (row: number): Value => {
    if (!reducer) throw new ExpressionError(`${name} does not work on ${group.type.name}`, at);
    try {
      const members = once(() => group.rowsFor(row));
      const incremental = partials?.valueFor(row, members);
      if (incremental !== undefined) return incremental;
      const rows = members();
      return (name === 'Sum' ? group.sumOf?.(rows) : undefined) ?? reducer.reduce(valuesOf(idsOf(rows), group.valueAt));
    } catch (error) {
      throw withPosition(error, at);
    }
  };
  const { revision } = group;
  let cached: { revision: number; value: Value } | undefined;
  const operand = columnOperand(reducer?.type ?? group.type, (row) => {
    if (!revision) return compute(row);
    if (cached?.revision !== revision()) cached = { revision: revision(), value: compute(row) };
    return cached.value;
  });
  return name === 'Sum' ? { ...operand, numbers: group.sums } : operand;
}

export function valuesOf(rows: ArrayLike<number>, valueAt: (row: number) => Value): Values {
  return (visit) => {
    let count = 0;
    for (let at = 0; at < rows.length; at++) {
      pulse();
      const value = valueAt(rows[at]);
      if (value === null) continue;
      visit(value);
      count++;
    }
    return count;
  };
}

function extreme(type: ValueType, direction: number, collation: Collation): Aggregator {
  // Among equal values, such as 1.0 and 1.00, .NET's Min keeps the first. Its Max keeps the last, except for text.
  const winsTies = direction > 0 && type.family !== 'text';
  const better = (best: Present, value: Present): Present => {
    if (type.family === 'float') return (direction > 0 ? Math.max : Math.min)(best as number, value as number);
    const order = type.compare(value, best, collation) * direction;
    return order > 0 || (order === 0 && winsTies) ? value : best;
  };
  const reduce = (values: Values): Value => {
    let best: Value = null;
    values((value) => {
      best = best === null ? value : better(best, value);
    });
    return best;
  };
  return { type, reduce };
}

/** As in .NET, the average of whole numbers is a whole number, cut towards zero. */
function total(type: ValueType, average: boolean): Aggregator {
  if (type.family === 'float') {
    const isSingle = addsAsSingles(average ? 'Avg' : 'Sum', type);
    const reduce = (values: Values): Value => {
      let sum = 0;
      const count = values((value) => {
        sum = isSingle ? Math.fround(sum + (value as number)) : sum + (value as number);
      });
      return count === 0 ? null : floatTotal(sum, count, type, average);
    };
    return { type, reduce };
  }
  const reduce = (values: Values): Value => {
    let sum = Decimal.from(0);
    const count = values((value) => {
      sum = sum.add(asDecimal(value, type));
    });
    return count === 0 ? null : exactTotal(sum, count, type, average);
  };
  return { type: totalType(type, average), reduce };
}

/** .NET rounds a Sum of Singles at each step, and works out all else in Doubles. */
export function addsAsSingles(name: AggregateName, type: ValueType): boolean {
  return name === 'Sum' && type === SINGLE;
}

export function floatTotal(sum: number, count: number, type: ValueType, average: boolean): Value {
  return type.convert(average ? sum / count : sum, DOUBLE);
}

function totalType(type: ValueType, average: boolean): ValueType {
  if (type.family !== 'integer' || average) return type;
  return (type as IntegerType).signed ? INT64 : UINT64;
}

/** The Sum or Avg of integers, Decimals or durations, from their exact sum. */
export function exactTotal(sum: Decimal, count: number, type: ValueType, average: boolean): Value {
  if (type.family === 'integer')
    return (totalType(type, average) as IntegerType).checked(sum.toBigInt() / BigInt(average ? count : 1));
  const value = average ? sum.divide(Decimal.from(count)) : sum;
  return type === TIME_SPAN ? new TimeSpan(value.toBigInt()) : value;
}

export function asDecimal(value: Present, type: ValueType): Decimal {
  return type === TIME_SPAN ? Decimal.from((value as TimeSpan).ticks) : DECIMAL.convert(value, type);
}

function variance(values: Values, type: ValueType, takesRoot: boolean): number | null {
  let sum = 0;
  let squares = 0;
  const count = values((value) => {
    const number = DOUBLE.convert(value, type);
    sum += number;
    squares += number * number;
  });
  return varianceFromSums(sum, squares, count, takesRoot);
}

/** The sample variance from the sums of the values and of their squares, which is how .NET rounds it. */
export function varianceFromSums(sum: number, squares: number, count: number, takesRoot: boolean): number | null {
  if (count < 2) return null;
  const scaled = count * squares - sum * sum;
  const result = scaled < 0 || scaled / (sum * sum) < VARIANCE_NOISE ? 0 : scaled / (count * (count - 1));
  return takesRoot ? Math.sqrt(result) : result;
}

function durationDeviation(values: Values): TimeSpan | null {
  const ticks: number[] = [];
  const count = values((value) => ticks.push(Number((value as TimeSpan).ticks)));
  if (count < 2) return null;
  const mean = ticks.reduce((sum, value) => sum + value) / ticks.length;
  const sampleVariance = ticks.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (ticks.length - 1);
  return new TimeSpan(INT64.convert(Math.sqrt(sampleVariance), DOUBLE));
}
