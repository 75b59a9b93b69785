import type { Decimal } from '../decimal';
import { ConversionError } from '../errors';
import { cannotConvert, type IntegerTypeName, naturalOrder, type Present, type ValueType } from '../value-type';
import { quoted } from '../wording';

export interface IntegerType<T extends number | bigint = number | bigint> extends ValueType<T> {
  readonly signed: boolean;
  readonly min: T;
  readonly max: T;
  /** The whole number in this type's own form, or an error if it is out of range. */
  checked(value: number | bigint): T;
}

function integerType<T extends number | bigint>(
  name: IntegerTypeName,
  min: T,
  max: T,
  represent: (value: number | bigint) => T,
): IntegerType<T> {
  const checked = (value: number | bigint): T => {
    if (value >= min && value <= max) return represent(value);
    throw new ConversionError(`${value} is outside the range of ${name}, which is ${min} to ${max}.`);
  };
  return {
    name,
    family: 'integer',
    signed: min < 0,
    min,
    max,
    checked,
    parse: (text) => checked(parseWhole(text)),
    format: String,
    convert: (value, from) => checked(wholeOf(value, from, name)),
    compare: naturalOrder,
    key: integerKey,
  };
}

/** A number wherever that is exact, so that equal values of different widths share a key. */
export function integerKey(value: number | bigint): number | bigint {
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function parseWhole(text: string): number | bigint {
  if (text.length > 0 && text.length <= 15) {
    let value = 0;
    let at = 0;
    for (; at < text.length; at++) {
      const digit = text.charCodeAt(at) - 48;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    if (at === text.length) return value;
  }
  const trimmed = text.trim();
  if (!/^[+-]?\d{1,400}$/.test(trimmed)) throw new ConversionError(`${quoted(text)} is not a whole number.`);
  return BigInt(trimmed);
}

function wholeOf(value: Present, from: ValueType, to: IntegerTypeName): number | bigint {
  if (from.family === 'integer') return value as number | bigint;
  if (from.family === 'float') return roundHalfToEven(value as number);
  if (from.family === 'decimal') return (value as Decimal).toBigInt();
  if (from.name === 'Boolean') return Number(value);
  if (from.name === 'Char') return (value as string).charCodeAt(0);
  if (from.name === 'String') return parseWhole(value as string);
  throw cannotConvert(from, to);
}

function roundHalfToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

// Adding zero turns -0 into 0.
const small = (value: number | bigint): number => Number(value) + 0;

export const BYTE = integerType('Byte', 0, 255, small);
export const SBYTE = integerType('SByte', -128, 127, small);
export const INT16 = integerType('Int16', -32_768, 32_767, small);
export const UINT16 = integerType('UInt16', 0, 65_535, small);
export const INT32 = integerType('Int32', -(2 ** 31), 2 ** 31 - 1, small);
export const UINT32 = integerType('UInt32', 0, 2 ** 32 - 1, small);
export const INT64 = integerType<bigint>('Int64', -(2n ** 63n), 2n ** 63n - 1n, BigInt);
export const UINT64 = integerType<bigint>('UInt64', 0n, 2n ** 64n - 1n, BigInt);
