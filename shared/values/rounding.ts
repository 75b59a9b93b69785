import { Decimal, MAX_SCALE, POWERS_OF_TEN } from './decimal';
import { ConversionError } from './errors';

/** `nearest` takes halves away from zero, `up` goes away from zero, and `down` towards it. */
export type Rounding = 'nearest' | 'up' | 'down' | 'floor' | 'ceiling';

/** A spreadsheet takes a Double to be what its first 15 digits say, so that 2.675 is a half. */
const DOUBLE_DIGITS = 15;
/** More than a Double has on either side of its point. */
const MOST_DIGITS = 400;

/** Whether rounding adds one to a magnitude whose dropped fraction is `rest / whole`. */
export function growsBy(rounding: Rounding, isNegative: boolean, rest: number, whole: number): boolean {
  if (rounding === 'nearest') return rest * 2 >= whole;
  return rest > 0 && (rounding === 'up' || rounding === (isNegative ? 'floor' : 'ceiling'));
}

function roundedRatio(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const size = dividend < 0n ? -dividend : dividend;
  const by = divisor < 0n ? -divisor : divisor;
  const isNegative = dividend < 0n !== divisor < 0n;
  const rest = size % by;
  // Only whether the fraction is zero, below a half, or at least a half matters, so it is reduced to quarters.
  let quarters = 0;
  if (rest !== 0n) quarters = rest * 2n >= by ? 2 : 1;
  const rounded = size / by + BigInt(growsBy(rounding, isNegative, quarters, 4));
  return isNegative ? -rounded : rounded;
}

/** @param digits The places to keep after the point. A negative count rounds to tens, hundreds and so on. */
export function roundDecimal(value: Decimal, digits: number, rounding: Rounding): Decimal {
  if (digits >= value.scale) return value;
  const places = Math.max(digits, -MAX_SCALE - 2);
  const units = roundedRatio(BigInt(value.units), 10n ** BigInt(value.scale - places), rounding);
  return places < 0
    ? Decimal.from(units * 10n ** BigInt(-places))
    : Decimal.from(units).multiply(Decimal.ofParts(1, places));
}

export function roundDouble(value: number, digits: number, rounding: Rounding): number {
  const scaled = Math.abs(value) * POWERS_OF_TEN[digits];
  const rest = scaled - Math.floor(scaled);
  // Far from a half and from a whole, the digits past the 15th cannot matter.
  if (scaled < 1e9 && Math.abs(Math.abs(rest - 0.5) - 0.25) < 0.2499) {
    const rounded = Math.floor(scaled) + Number(growsBy(rounding, value < 0, rest, 1));
    // Adding zero turns -0 into 0.
    return (Math.sign(value) * rounded) / POWERS_OF_TEN[digits] + 0;
  }
  if (!Number.isFinite(value)) return value;
  const [mantissa, exponent] = value.toExponential(DOUBLE_DIGITS - 1).split('e');
  const places = Math.max(digits, -MOST_DIGITS);
  const dropped = DOUBLE_DIGITS - 1 - Number(exponent) - places;
  if (dropped <= 0) return value;
  return Number(`${roundedRatio(BigInt(mantissa.replace('.', '')), 10n ** BigInt(dropped), rounding)}e${-places}`);
}

/** The multiple of `step` that rounding `value / step` gives, exactly. */
export function roundToMultiple(value: Decimal, step: Decimal, rounding: Rounding): Decimal {
  if (step.units === 0) throw new ConversionError('A number cannot be divided by zero.');
  const dividend = BigInt(value.units) * 10n ** BigInt(step.scale);
  const divisor = BigInt(step.units) * 10n ** BigInt(value.scale);
  return Decimal.from(roundedRatio(dividend, divisor, rounding)).multiply(step);
}
