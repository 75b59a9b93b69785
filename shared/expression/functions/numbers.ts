import { NumberBlock } from '../../storage/vectors/number-block';
import { Decimal, POWERS_OF_TEN } from '../../values/decimal';
import { ConversionError } from '../../values/errors';
import { growsBy, roundDecimal, roundDouble, type Rounding, roundToMultiple } from '../../values/rounding';
import { DECIMAL } from '../../values/types/decimal';
import { DOUBLE } from '../../values/types/floats';
import { INT32 } from '../../values/types/integers';
import { STRING } from '../../values/types/text';
import type { Present, Value } from '../../values/value-type';
import { type BlockReader, type Operand, unlessItFails } from '../operand';
import { asType, resultType, widestNumber } from '../result-type';
import { type Call, type ExpressionFunction, numberIn } from './entry';
import { inCommonType } from './logic';

const ONE: Operand = { type: INT32, constant: true, evaluate: () => 1 };
const ZERO = Decimal.from(0);

export const NUMBER_FUNCTIONS: readonly ExpressionFunction[] = [
  {
    name: 'Abs',
    parameters: ['number'],
    help: 'The number without its sign.',
    example: ['Abs(-2.50)', '2.50'],
    compile: ([operand], call) =>
      // .NET's Abs takes an argument of any type, and files that use it so must open.
      unlessItFails(() =>
        onNumbers([numberOrNull(operand, call)], call, (x) => (isNegative(x) ? x.negate() : x), Math.abs),
      ) ?? call.apply(DECIMAL, [operand], () => null),
  },
  roundingFunction(
    'Round',
    'nearest',
    'Rounds to so many digits after the point, or before it if negative. Halves go away from zero.',
    ['Round(2.675, 2)', '2.68'],
  ),
  roundingFunction('RoundUp', 'up', 'Rounds away from zero.', ['RoundUp(-1.21, 1)', '-1.3']),
  roundingFunction('RoundDown', 'down', 'Rounds towards zero.', ['RoundDown(1299, -2)', '1200']),
  toMultiple('Floor', 'floor', 'Rounds down to a multiple of the step, or to a whole number.', [
    'Floor(7.38, 0.05)',
    '7.35',
  ]),
  toMultiple('Ceiling', 'ceiling', 'Rounds up to a multiple of the step, or to a whole number.', ['Ceiling(7.2)', '8']),
  {
    name: 'Int',
    parameters: ['number'],
    help: 'The whole number at or below it.',
    example: ['Int(-8.9)', '-9'],
    compile: ([operand], call) => rounded(operand, undefined, 'floor', call),
  },
  {
    name: 'Mod',
    parameters: ['number', 'divisor'],
    help: "The remainder, with the divisor's sign.",
    example: ['Mod(-7.5, 2)', '0.5'],
    compile: (operands, call) =>
      onNumbers(
        operands,
        call,
        remainder,
        (x, by) => inDecimals([x, by], remainder) ?? (x % by) + (x % by && x < 0 !== by < 0 ? by : 0),
      ),
  },
  {
    name: 'Power',
    parameters: ['number', 'exponent'],
    help: 'The number to a power: an exact Decimal if the exponent is of a whole type, and otherwise a Double.',
    example: ['Power(1.05, 3)', '1.157625'],
    compile(operands, call) {
      const [base, exponent] = operands.map((operand) => call.number(operand));
      if (base.type === DOUBLE || exponent.type.family !== 'integer') return onDoubles(operands, call, Math.pow);
      return call.apply(DECIMAL, [asType(base, DECIMAL, call.at), call.whole(exponent)], power);
    },
  },
  inexact('Sqrt', Math.sqrt, 'The square root.', ['Sqrt(2.25)', '1.5']),
  inexact('Exp', Math.exp, 'e to the power of the number.', ['Round(Exp(1), 4)', '2.7183']),
  inexact('Ln', Math.log, 'The natural logarithm.', ['Ln(1)', '0']),
  inexact('Log10', Math.log10, 'The logarithm to base 10.', ['Log10(1000)', '3']),
  {
    name: 'Sign',
    parameters: ['number'],
    help: '1, 0 or -1.',
    example: ['Sign(-0.2)', '-1'],
    compile: ([operand], call) =>
      call.apply(INT32, [call.double(operand)], (x: number) => (Number.isNaN(x) ? null : Math.sign(x) + 0)),
  },
  extreme('Least', -1, 'The smallest of some numbers, dates or texts, passing over nulls.', [
    'Least(3, 1.5, null)',
    '1.5',
  ]),
  extreme('Greatest', 1, 'The largest of them.', ['Greatest(#2024-01-31#, #2023-12-01#)', '2024-01-31']),
];

type HelpAndExample = [help: string, example: ExpressionFunction['example']];

function roundingFunction(name: string, mode: Rounding, ...[help, example]: HelpAndExample): ExpressionFunction {
  return {
    name,
    parameters: ['number', 'digits?'],
    help,
    example,
    compile: ([number, digits], call) => rounded(number, digits, mode, call),
  };
}

function rounded(operand: Operand, given: Operand | undefined, mode: Rounding, call: Call): Operand {
  const number = call.number(operand);
  const digits = call.whole(given);
  const { type, numbers } = number;
  const result = call.apply(type, [number, digits], (value: Present, count: number) =>
    type === DOUBLE
      ? roundDouble(value as number, count, mode)
      : type.convert(roundDecimal(DECIMAL.convert(value, type), count, mode), DECIMAL),
  );
  const count = digits.constant ? (unlessItFails(() => digits.evaluate(0)) as number | null | undefined) : undefined;
  if (!numbers || count === null || count === undefined || count < 0) return result;
  return { ...result, numbers: () => (type === DOUBLE ? roundedDoubles : roundedUnits)(numbers(), count, mode) };
}

function roundedUnits(read: BlockReader, digits: number, mode: Rounding): BlockReader {
  const result = new NumberBlock();
  return (rows) => {
    const { units, scales } = read(rows);
    for (let at = 0; at < rows.length; at++) {
      const scale = Math.min(scales[at], digits);
      result.scales[at] = scale;
      const whole = POWERS_OF_TEN[scales[at] - scale];
      const size = Math.abs(units[at]);
      const quotient = Math.floor(size / whole);
      const rest = size - quotient * whole;
      // The division may have rounded up, for the very largest units.
      result.units[at] =
        rest < 0 ? 0 / 0 : Math.sign(units[at]) * (quotient + +growsBy(mode, units[at] < 0, rest, whole)) + 0;
    }
    return result;
  };
}

function roundedDoubles(read: BlockReader, digits: number, mode: Rounding): BlockReader {
  const result = new NumberBlock();
  return (rows) => {
    const { units } = read(rows);
    for (let at = 0; at < rows.length; at++) result.units[at] = roundDouble(units[at], digits, mode);
    return result;
  };
}

function toMultiple(name: string, mode: Rounding, ...[help, example]: HelpAndExample): ExpressionFunction {
  const compile: ExpressionFunction['compile'] = ([number, step = ONE], call) => {
    const requireSigns = (x: number, by: number): void => {
      if (x > 0 && by < 0) throw call.fault('needs a positive step for a positive number');
    };
    const exact = (x: Decimal, by: Decimal): Decimal => {
      requireSigns(x.compare(ZERO), by.compare(ZERO));
      return x.units === 0 || (by.units === 0 && mode === 'ceiling') ? ZERO : roundToMultiple(x, by, mode);
    };
    const float = (x: number, by: number): number => {
      const exactly = inDecimals([x, by], exact);
      if (exactly !== undefined) return exactly;
      requireSigns(x, by);
      return roundDouble(x / by, 0, mode) * by;
    };
    return onNumbers([number, step], call, exact, float);
  };
  return { name, parameters: ['number', 'step?'], help, example, compile };
}

function inexact(name: string, apply: (x: number) => number, ...[help, example]: HelpAndExample): ExpressionFunction {
  return { name, parameters: ['number'], help, example, compile: (operands, call) => onDoubles(operands, call, apply) };
}

function extreme(name: string, direction: number, ...[help, example]: HelpAndExample): ExpressionFunction {
  const compile: ExpressionFunction['compile'] = (given, call) => {
    const { type, operands, constant } = inCommonType(given, call, true);
    const better = (best: Value, value: Value): Value =>
      value !== null && (best === null || type.compare(value, best, call.scope.collation) * direction > 0)
        ? value
        : best;
    return {
      type,
      constant,
      evaluate: (row) => operands.reduce<Value>((best, { evaluate }) => better(best, evaluate(row)), null),
    };
  };
  return { name, parameters: ['value', 'value…'], help, example, compile };
}

/** Computes in the widest type of the arguments, and exactly unless that type is Double. */
function onNumbers(
  given: Operand[],
  call: Call,
  exact: (...values: Decimal[]) => Decimal,
  float: (...values: number[]) => number,
): Operand {
  const numbers = given.map((operand) => call.number(operand));
  const type = widestNumber(numbers.map((number) => number.type));
  if (type === DOUBLE) return onDoubles(numbers, call, float);
  const operands = numbers.map((number) => asType(number, DECIMAL, call.at));
  return call.apply(type, operands, (...values: Decimal[]) => type.convert(exact(...values), DECIMAL));
}

function onDoubles(given: Operand[], call: Call, apply: (...values: number[]) => number): Operand {
  return call.apply(
    DOUBLE,
    given.map((operand) => call.double(operand)),
    (...values: number[]) => {
      const result = apply(...values);
      if (Number.isFinite(result) || !values.every(Number.isFinite)) return result + 0;
      throw call.fault(`has no answer for ${values.join(' and ')}`);
    },
  );
}

/** Computes on the decimal digits of two Doubles, so that 0.3 is three times 0.1. Undefined for extreme sizes. */
function inDecimals([x, by]: readonly number[], exact: (x: Decimal, by: Decimal) => Decimal): number | undefined {
  const isEveryday = (value: number): boolean => value === 0 || (Math.abs(value) > 1e-12 && Math.abs(value) < 1e15);
  return isEveryday(x) && isEveryday(by) ? exact(Decimal.from(x), Decimal.from(by)).toNumber() : undefined;
}

function numberOrNull(operand: Operand, call: Call): Operand {
  return resultType(operand) === STRING
    ? call.apply(DECIMAL, [call.text(operand)], (text: string) => unlessItFails(() => numberIn(text)) ?? null)
    : operand;
}

function isNegative(value: Decimal): boolean {
  return value.units < 0;
}

function remainder(value: Decimal, divisor: Decimal): Decimal {
  return value.subtract(roundToMultiple(value, divisor, 'floor'));
}

function power(base: Decimal, exponent: number): Decimal {
  if (exponent < 0) {
    if (base.units === 0) throw new ConversionError('Zero has no negative power.');
    const whole = unlessItFails(() => power(base, -exponent));
    // Dividing last keeps the most digits, unless the power itself has lost some.
    return whole && base.scale * -exponent <= 28
      ? power(base, 0).divide(whole)
      : power(power(base, 0).divide(base), -exponent).trimmed();
  }
  if (exponent === 0) return Decimal.from(1);
  const half = power(base, Math.floor(exponent / 2));
  return exponent % 2 === 0 ? half.multiply(half) : half.multiply(half).multiply(base);
}
