import type { Collation } from './collation';
import type { DateTime, DateTimeOffset } from './time/date-time';
import type { Decimal } from './decimal';
import { ConversionError } from './errors';
import type { TimeSpan } from './time/time-span';

export type IntegerTypeName = 'Byte' | 'SByte' | 'Int16' | 'Int32' | 'Int64' | 'UInt16' | 'UInt32' | 'UInt64';

/** A column's type, by its .NET name. */
export type TypeName =
  | IntegerTypeName
  | 'Boolean'
  | 'Single'
  | 'Double'
  | 'Decimal'
  | 'Char'
  | 'String'
  | 'DateTime'
  | 'DateTimeOffset'
  | 'TimeSpan'
  | 'Guid'
  | 'Byte[]'
  | 'Object';

/**
 * What a cell holds. Int64 and UInt64 are `bigint`, a Guid is lower-case text, null is .NET's DBNull,
 * and only an Object column holds any other object.
 */
export type Value =
  null | boolean | number | bigint | string | Decimal | DateTime | DateTimeOffset | TimeSpan | Uint8Array | object;

/** A value that is not null. */
export type Present = NonNullable<Value>;

/** Stands for a value in a hash table: two values are equal exactly when their keys are the same. */
export type Key = null | boolean | number | bigint | string;

export type TypeFamily = 'integer' | 'float' | 'decimal' | 'text' | 'boolean' | 'time' | 'other';

/** Everything that the engine knows about one column type. */
export interface ValueType<T extends Present = Present> {
  readonly name: TypeName;
  readonly family: TypeFamily;
  /** Reads a file's text, or what a user typed. It never guesses at a regional spelling. */
  parse(text: string): T;
  /** The text that files hold, as .NET writes it in XML. */
  format(value: T): string;
  /** What a person sees and edits, where that differs from `format`. It parses back exactly. */
  display?(value: T): string;
  /** .NET's `ToString()`, where that differs from `format`. */
  dotNetText?(value: T): string;
  /** .NET's conversion from another type. */
  convert(value: Present, from: ValueType): T;
  compare(a: T, b: T, collation: Collation): number;
  key(value: T, collation: Collation): Key;
}

export function isNumeric(type: Pick<ValueType, 'family'>): boolean {
  return type.family === 'integer' || type.family === 'float' || type.family === 'decimal';
}

export function displayText(type: ValueType, value: Present): string {
  return type.display ? type.display(value) : type.format(value);
}

export function dotNetText(type: ValueType, value: Present): string {
  return type.dotNetText ? type.dotNetText(value) : type.format(value);
}

export function cannotConvert(from: ValueType, to: TypeName): ConversionError {
  return new ConversionError(`A value of type ${from.name} cannot be converted to ${to}.`);
}

export function naturalOrder<T extends number | bigint | string | boolean>(a: T, b: T): number {
  if (a < b) return -1;
  return a > b ? 1 : 0;
}
