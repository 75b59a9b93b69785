import { DateTime } from './time/date-time';
import { Decimal } from './decimal';
import { ArgumentError, ConversionError } from './errors';
import { BOOLEAN } from './types/boolean';
import { BYTES } from './types/bytes';
import { DECIMAL } from './types/decimal';
import { DOUBLE, SINGLE } from './types/floats';
import { GUID } from './types/guid';
import { BYTE, INT16, INT32, INT64, SBYTE, UINT16, UINT32, UINT64 } from './types/integers';
import { OBJECT, typedOf, typeOfValue } from './types/object';
import { CHAR, STRING } from './types/text';
import { DATE_TIME, DATE_TIME_OFFSET, TIME_SPAN } from './types/times';
import { displayText, type Present, type TypeName, type Value, type ValueType } from './value-type';
import { quoted, suggestion } from './wording';
import { requireText, wrongArgument } from './arguments';

export const VALUE_TYPES: readonly ValueType[] = [
  STRING,
  INT32,
  DECIMAL,
  DOUBLE,
  BOOLEAN,
  DATE_TIME,
  INT64,
  GUID,
  DATE_TIME_OFFSET,
  TIME_SPAN,
  BYTES,
  SINGLE,
  INT16,
  BYTE,
  SBYTE,
  UINT16,
  UINT32,
  UINT64,
  CHAR,
  OBJECT,
];

const BY_NAME = new Map<string, ValueType>(VALUE_TYPES.map((type) => [type.name, type]));

export function findType(name: string): ValueType | undefined {
  return BY_NAME.get(name);
}

export function typeNamed(name: string): ValueType {
  const type = findType(name);
  if (!type)
    throw new ArgumentError(
      `There is no type ${quoted(requireText(name, 'A type'))}.${suggestion(name, BY_NAME.keys())}`,
    );
  return type;
}

/** Converts a program's value to a column's type, as assigning it in .NET would. */
export function coerce(value: Value | undefined, to: ValueType): Value {
  if (value === null || value === undefined) return null;
  if (to.name === 'Object' || (to === INT32 && typeOfValue(value) === INT32)) return value;
  const given = typedOf(value instanceof Date ? DateTime.fromDate(value) : value);
  // JavaScript has no other way to write a long whole number, so it must not be cut to 15 digits.
  return to.convert(given.value, to === DECIMAL && Number.isSafeInteger(given.value) ? INT64 : given.type);
}

/**
 * Reads a value from the invariant text that files hold.
 * @example parseValue('1.50', 'Decimal')
 */
export function parseValue(text: string, type: TypeName): Value {
  return typeNamed(type).parse(requireText(text, 'The text'));
}

/**
 * Writes a value as the invariant text that files hold. `parseValue` reads it back exactly.
 * @example formatValue(new Uint8Array([72, 105]), 'Byte[]') // 'SGk='
 */
export function formatValue(value: Present, type: TypeName): string {
  const valueType = typeNamed(type);
  if (value === null || value === undefined) throw wrongArgument('What is formatted', 'a value', value);
  return valueType.format(coerce(value, valueType) as Present);
}

/** Reads what a user typed, refusing a number that the type would have to change to hold. */
export function parseExactly(text: string, type: ValueType): Present {
  const value = type.parse(text);
  // Double and Decimal both hold any 15 digits.
  if (text.length <= 15 && type.name !== 'Single' && !/e/i.test(text)) return value;
  const digits = (numeral: string): string => numeral.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');
  const rounded = value instanceof Decimal || type.family === 'float';
  if (rounded && digits(text) !== digits(type.format(value))) {
    throw new ConversionError(
      `${type.name} cannot hold ${quoted(text)} exactly; the nearest is ${type.format(value)}.`,
    );
  }
  return value;
}

/** Whether two values are the same in every detail: case, trailing zeros and offsets included. */
export function identical(a: Value, b: Value): boolean {
  if (Object.is(a, b)) return true;
  if (a === null || b === null || typeof a !== 'object') return false;
  if (a instanceof Decimal) return b instanceof Decimal && a.units === b.units && a.scale === b.scale;
  if (a instanceof DateTime)
    return b instanceof DateTime && a.ms === b.ms && a.subTicks === b.subTicks && a.zone === b.zone;
  const { type } = typedOf(a);
  return type !== OBJECT && type === typedOf(b).type && OBJECT.format(a) === OBJECT.format(b);
}

/** A value as a message shows it. */
export function describeValue(value: Value, type: ValueType): string {
  if (value === null) return 'null';
  if (typedOf(value).type === OBJECT) return 'an object';
  const text = displayText(type, value);
  return typeof value === 'string' || value instanceof Uint8Array ? quoted(text) : text;
}
