import type { Decimal } from '../values/decimal';
import { ConversionError } from '../values/errors';
import { DOUBLE } from '../values/types/floats';
import { INT32, INT64, type IntegerType } from '../values/types/integers';
import { STRING } from '../values/types/text';
import { dotNetText, isNumeric, type Present, type ValueType } from '../values/value-type';
import { converter, type Operation, failingOperation } from './operation';
import { higherType, promotedType, type Side } from './promotion';
import type { ArithmeticOperator } from './syntax/tree';

type Operators<T> = Partial<Record<ArithmeticOperator, (a: T, b: T) => T>>;

const FLOATS: Operators<number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};
const SMALL_INTEGERS: Operators<number> = { ...FLOATS, '/': (a, b) => Math.trunc(a / nonZero(b)) };
const LONG_INTEGERS: Operators<bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / nonZero(b),
  '%': (a, b) => a % nonZero(b),
};
const DECIMALS: Operators<Decimal> = {
  '+': (a, b) => a.add(b),
  '-': (a, b) => a.subtract(b),
  '*': (a, b) => a.multiply(b),
  '/': (a, b) => a.divide(b),
};

export function arithmetic(operator: ArithmeticOperator, left: Side, right: Side, at: number): Operation {
  const higher = higherType(left.type, right.type);
  if (higher && operator === '+' && (left.type === STRING || right.type === STRING || higher.name === 'Char')) {
    return { type: STRING, apply: (a, b) => dotNetText(left.type, a) + dotNetText(right.type, b) };
  }
  const wholeDivision = operator === '/' && higher?.family === 'integer';
  const type = wholeDivision ? DOUBLE : promotedType(left, right);
  const compute = type && isNumeric(left.type) && isNumeric(right.type) && computation(operator, type);
  if (!compute) {
    const reason = `'${operator}' does not work on ${left.type.name} and ${right.type.name}`;
    return failingOperation(reason + adviceFor(operator, left.type), at);
  }
  const worksIn = operator === '%' && type.name !== 'UInt64' ? INT64 : type;
  const first = converter(left.type, worksIn, left.constant);
  const second = converter(right.type, worksIn, right.constant);
  return { type, apply: (a, b) => compute(first(a), second(b)) };
}

function adviceFor(operator: ArithmeticOperator, left: ValueType): string {
  if (left.name.startsWith('DateTime')) return '. Use DateAdd or DateDiff';
  return operator === '%' ? '. Use Mod' : '';
}

export function negation(type: ValueType, negative: boolean, at: number): Operation {
  if (!isNumeric(type)) return failingOperation(`A sign does not work on ${type.name}`, at);
  if (!negative) return { type, apply: (value) => value };
  if (type.family === 'decimal') return { type, apply: (value) => (value as Decimal).negate() };
  if (type.family === 'float') return { type, apply: (value) => -(value as number) };
  // .NET has no negation for these, and gives null.
  if (['SByte', 'UInt16', 'UInt32', 'UInt64'].includes(type.name)) return { type, apply: () => null };
  const wide = type === INT64 ? INT64 : INT32;
  return { type: wide, apply: (value) => wide.checked(-(value as number)) };
}

function computation(operator: ArithmeticOperator, type: ValueType): ((a: Present, b: Present) => Present) | undefined {
  if (type.family === 'decimal') return DECIMALS[operator] as ((a: Present, b: Present) => Present) | undefined;
  const isLong = type.name === 'Int64' || type.name === 'UInt64' || operator === '%';
  const integers = isLong ? LONG_INTEGERS : SMALL_INTEGERS;
  const operators = type.family === 'float' ? FLOATS : integers;
  const compute = operators[operator] as ((a: Present, b: Present) => number) | undefined;
  if (!compute || type === DOUBLE) return compute;
  const fit = type.family === 'float' ? Math.fround : (type as IntegerType).checked;
  return (a, b) => fit(compute(a, b));
}

function nonZero<T extends number | bigint>(divisor: T): T {
  if (Number(divisor) === 0) throw new ConversionError('A whole number cannot be divided by zero.');
  return divisor;
}
