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
  plainDigits: number,
): ValueType<number> {
  const plainLimit = 10 ** plainDigits;
  const text = (value: number): string => floatText(shortest(value), plainLimit);
  return {
    name,
    family: 'float',
    parse: (source) => round(parseFloatText(source)),
    format: (value) => (value === Infinity ? 'INF' : value === -Infinity ? '-INF' : text(value)),
    display: text,
    dotNetText: text,
    convert(value, from) {
      if (from.family === 'decimal') return round((value as Decimal).toNumber());
      if (from.name === 'String') return round(parseFloatText(withoutGrouping(value as string)));
      if (from.family === 'integer' || from.family === 'float' || from.name === 'Boolean') return round(Number(value));
      throw cannotConvert(from, name);
    },
    // As in .NET, NaN equals itself and sorts first.
    compare: (a, b) => (a < b ? -1 : a > b ? 1 : a === b ? 0 : Number(Number.isNaN(b)) - Number(Number.isNaN(a))),
    key: floatKey,
  };
}

export function floatKey(value: number): number | string {
  return Number.isNaN(value) ? 'NaN' : value + 0;
}

/** .NET's conversions pass over commas among the digits before the point. */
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
function floatText(value: number, plainLimit: number): string {
  const size = Math.abs(value);
  if (size === 0) return Object.is(value, -0) ? '-0' : '0';
  if (!Number.isFinite(value) || (size >= 1e-4 && size < plainLimit)) return String(value);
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

const same = (value: number): number => value;

export const SINGLE = floatType('Single', Math.fround, shortestSingle, 9);
export const DOUBLE = floatType('Double', same, same, 17);
