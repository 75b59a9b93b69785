import type { Decimal } from '../decimal';
import { ConversionError } from '../errors';
import { cannotConvert, type ValueType } from '../value-type';
import { quoted } from '../wording';

const NUMERAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;
const INFINITY = /^[+-]?(inf|infinity)$/i;

function floatType(
  name: 'Single' | 'Double',
  round: (value: number) => number,
  shortest: (value: number) => number,
  maxFixedDigits: number,
): ValueType<number> {
  const exponentFrom = 10 ** maxFixedDigits;
  const text = (value: number): string => floatText(shortest(value), exponentFrom);
  return {
    name,
    family: 'float',
    parse: (source) => round(parseFloatText(source)),
    format(value) {
      if (value === Infinity) return 'INF';
      return value === -Infinity ? '-INF' : text(value);
    },
    display: text,
    dotNetText: text,
    convert(value, from) {
      if (from.family === 'decimal') return round((value as Decimal).toNumber());
      if (from.name === 'String') return round(parseFloatText(withoutGrouping(value as string)));
      if (from.family === 'integer' || from.family === 'float' || from.name === 'Boolean') return round(Number(value));
      throw cannotConvert(from, name);
    },
    // As in .NET, NaN equals itself and sorts first.
    compare(a, b) {
      if (a < b) return -1;
      if (a > b) return 1;
      return a === b ? 0 : Number(Number.isNaN(b)) - Number(Number.isNaN(a));
    },
    key: floatKey,
  };
}

export function floatKey(value: number): number | string {
  return Number.isNaN(value) ? 'NaN' : value + 0;
}

/** Removes commas among the digits before the point, which .NET's conversions ignore. */
export function withoutGrouping(text: string): string {
  return text.replace(/^\s*[+-]?\d[\d,]*/, (whole) => whole.replaceAll(',', ''));
}

function parseFloatText(source: string): number {
  const text = source.trim();
  if (NUMERAL.test(text)) return Number(text);
  if (INFINITY.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (text.toLowerCase() === 'nan') return NaN;
  throw new ConversionError(`${quoted(source)} is not a number.`);
}

/** The shortest digits that read back the same, switching to an exponent where .NET does. */
function floatText(value: number, exponentFrom: number): string {
  const size = Math.abs(value);
  if (size === 0) return Object.is(value, -0) ? '-0' : '0';
  if (!Number.isFinite(value) || (size >= 1e-4 && size < exponentFrom)) return String(value);
  const [digits, exponent] = value.toExponential().split('e');
  return `${digits}E${exponent[0]}${exponent.slice(1).padStart(2, '0')}`;
}

function shortestSingle(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  for (let digits = 1; ; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === Math.fround(value)) return candidate;
  }
}

const identity = (value: number): number => value;

export const SINGLE = floatType('Single', Math.fround, shortestSingle, 9);
export const DOUBLE = floatType('Double', identity, identity, 17);
