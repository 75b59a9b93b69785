import { ConversionError } from './errors';
import { quoted } from './wording';
import { requireText, wrongArgument } from './arguments';

/** @internal */
export const MAX_SCALE = 28;
const MAX_UNITS = 2n ** 96n - 1n;
const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const LAST_EXACT_POWER = 22;
/** @internal NaN past the last power of ten that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 256 }, (_, power) =>
  power > LAST_EXACT_POWER ? NaN : Number(`1e${power}`),
);
const NUMERAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,4}))?$/;

/**
 * .NET's Decimal: a 96-bit integer and a scale from 0 to 28. `1.50` keeps its two places.
 * @example Decimal.parse('0.1').add(Decimal.parse('0.20')).toString() // '0.30'
 */
export class Decimal {
  private constructor(
    /** @internal A number whenever it is a safe integer, so the common case needs no BigInt. */
    readonly units: number | bigint,
    /** The number of digits after the point. */
    readonly scale: number,
  ) {}

  /**
   * @internal The caller must ensure that the parts are in range, and that `units` is a number if it is a safe integer.
   */
  static ofParts(units: number | bigint, scale: number): Decimal {
    return new Decimal(units, scale);
  }

  /** Reads `-12.50` or `1e3`. Digits past the 28th or 29th are rounded half to even, as in .NET. */
  static parse(text: string): Decimal {
    const short = parseShort(requireText(text, 'The text'));
    if (short) return short;
    const match = NUMERAL.exec(text.trim());
    if (!match || !(match[2] || match[3])) throw new ConversionError(`${quoted(text)} is not a decimal number.`);
    const [, sign, whole, fraction = '', exponent = '0'] = match;
    // Far more digits than can count: keep only whether the tail is zero, which settles a tie.
    const decimals =
      fraction.length > 200 ? fraction.slice(0, 199) + (/[1-9]/.test(fraction.slice(199)) ? 1 : 0) : fraction;
    const significant = whole.replace(/^0+/, '');
    if (significant.length > 200) throw overflow();
    const units = BigInt(`${sign}0${significant}${decimals}`);
    const scale = decimals.length - Number(exponent);
    return scale < 0 ? fit(units * power(-scale), 0) : fit(units, scale);
  }

  /** Converts a whole number exactly, and any other number to 15 significant digits, as .NET converts a Double. */
  static from(value: number | bigint): Decimal {
    if (typeof value === 'bigint') return fit(value, 0);
    if (typeof value !== 'number') throw wrongArgument('The value', 'a number', value);
    return Number.isSafeInteger(value) ? new Decimal(value + 0, 0) : Decimal.ofDigits(value, 15);
  }

  /** @internal */
  static ofDigits(value: number, digits: number): Decimal {
    if (!Number.isFinite(value)) throw overflow();
    return Decimal.parse(value.toPrecision(digits)).trimmed();
  }

  add(other: Decimal): Decimal {
    requireDecimal(other);
    const scale = Math.max(this.scale, other.scale);
    const sum = this.safeUnitsAt(scale) + other.safeUnitsAt(scale);
    if (Number.isSafeInteger(sum)) return new Decimal(sum, scale);
    return fit(this.unitsAt(scale) + other.unitsAt(scale), scale);
  }

  subtract(other: Decimal): Decimal {
    return this.add(requireDecimal(other).negate());
  }

  multiply(other: Decimal): Decimal {
    requireDecimal(other);
    const scale = this.scale + other.scale;
    if (typeof this.units === 'number' && typeof other.units === 'number' && scale <= MAX_SCALE) {
      const product = this.units * other.units;
      if (Number.isSafeInteger(product)) return new Decimal(product + 0, scale);
    }
    return fit(BigInt(this.units) * BigInt(other.units), scale);
  }

  /** The quotient, to as many as 28 places. Dividing by zero throws a ConversionError. */
  divide(other: Decimal): Decimal {
    requireDecimal(other);
    if (other.units === 0) throw new ConversionError('A Decimal cannot be divided by zero.');
    const dividend = BigInt(this.units);
    const divisor = BigInt(other.units);
    const natural = Math.max(0, this.scale - other.scale);
    const scaled = (scale: number): bigint => dividend * power(scale + other.scale - this.scale);
    if (scaled(natural) % divisor === 0n) return fit(scaled(natural) / divisor, natural);
    for (let scale = MAX_SCALE; scale >= natural; scale--) {
      const quotient = roundedQuotient(scaled(scale), divisor);
      if (magnitude(quotient) <= MAX_UNITS) return fit(quotient, scale).trimmed();
    }
    throw overflow();
  }

  negate(): Decimal {
    return new Decimal(typeof this.units === 'number' ? 0 - this.units : -this.units, this.scale);
  }

  /** Negative if this number is less than the other, zero if equal, and positive if greater. `1.5` equals `1.50`. */
  compare(other: Decimal): number {
    requireDecimal(other);
    const scale = Math.max(this.scale, other.scale);
    const difference = this.safeUnitsAt(scale) - other.safeUnitsAt(scale);
    return Math.sign(Number.isNaN(difference) ? Number(this.unitsAt(scale) - other.unitsAt(scale)) : difference);
  }

  equals(other: Decimal): boolean {
    return this.compare(other) === 0;
  }

  /** The nearest whole number, halves going to the even one. */
  toBigInt(): bigint {
    return roundedQuotient(BigInt(this.units), power(this.scale));
  }

  /** The nearest Double. */
  toNumber(): number {
    const exact = typeof this.units === 'number' && this.scale <= LAST_EXACT_POWER;
    return exact ? (this.units as number) / POWERS_OF_TEN[this.scale] : Number(this.toString());
  }

  toString(): string {
    if (this.scale === 0) return String(this.units);
    const negative = this.units < 0;
    const digits = String(negative ? -this.units : this.units).padStart(this.scale + 1, '0');
    return `${negative ? '-' : ''}${digits.slice(0, -this.scale)}.${digits.slice(-this.scale)}`;
  }

  /** Makes `<` and `>` work to 15 digits; `compare` is exact. Any other conversion gives the number's text. */
  [Symbol.toPrimitive](hint: string): string | number {
    return hint === 'number' ? this.toNumber() : this.toString();
  }

  toJSON(): string {
    return this.toString();
  }

  /** @internal The same value without trailing zeros. */
  trimmed(): Decimal {
    let units = BigInt(this.units);
    let scale = this.scale;
    for (; scale > 0 && units % 10n === 0n; scale--) units /= 10n;
    return fit(units, scale);
  }

  /** The units at a larger scale, or NaN if they are not a safe integer there. */
  private safeUnitsAt(scale: number): number {
    if (typeof this.units !== 'number') return NaN;
    if (scale === this.scale) return this.units;
    const units = this.units * POWERS_OF_TEN[scale - this.scale];
    return Number.isSafeInteger(units) ? units : NaN;
  }

  private unitsAt(scale: number): bigint {
    return BigInt(this.units) * power(scale - this.scale);
  }
}

/** A fast path, without a regular expression, for numerals of up to 15 characters. Null for any other text. */
function parseShort(text: string): Decimal | null {
  if (text.length > 15) return null;
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  let units = 0;
  let point = -1;
  for (let at = start; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) units = units * 10 + digit;
    else if (digit === -2 && point < 0 && at > start) point = at;
    else return null;
  }
  if (text.length === start) return null;
  return Decimal.ofParts(start ? 0 - units : units, point < 0 ? 0 : text.length - point - 1);
}

/** Drops as few fractional digits as it takes to fit 96 bits and 28 places, rounding once. */
function fit(units: bigint, scale: number): Decimal {
  for (let dropped = Math.max(0, scale - MAX_SCALE); dropped <= scale; dropped++) {
    const rounded = dropped === 0 ? units : roundedQuotient(units, power(dropped));
    const size = magnitude(rounded);
    if (size <= MAX_UNITS) return Decimal.ofParts(size <= MAX_SAFE ? Number(rounded) : rounded, scale - dropped);
  }
  throw overflow();
}

function roundedQuotient(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  const excess = magnitude(dividend % divisor) * 2n - magnitude(divisor);
  if (excess < 0n || (excess === 0n && quotient % 2n === 0n)) return quotient;
  return quotient + (dividend < 0n === divisor < 0n ? 1n : -1n);
}

function power(exponent: number): bigint {
  return 10n ** BigInt(exponent);
}

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

function overflow(): ConversionError {
  return new ConversionError('The number is too large for a Decimal, which ends near 7.9E+28.');
}

function requireDecimal(given: Decimal): Decimal {
  if (given instanceof Decimal) return given;
  throw wrongArgument('The other number', 'a Decimal', given);
}
