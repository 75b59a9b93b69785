import { DateTime, DateTimeOffset } from '../time/date-time';
import { Decimal } from '../decimal';
import { ConversionError } from '../errors';
import { TimeSpan } from '../time/time-span';
import { dotNetText, isNumeric, naturalOrder, type Present, type TypeName, type ValueType } from '../value-type';
import { BOOLEAN } from './boolean';
import { BYTES } from './bytes';
import { DECIMAL } from './decimal';
import { DOUBLE } from './floats';
import { INT32, INT64, UINT64 } from './integers';
import { STRING } from './text';
import { DATE_TIME, DATE_TIME_OFFSET, TIME_SPAN } from './times';

/** Tells an Object column which of its values are the same, and how they sort. */
export interface ObjectComparer<T = never> {
  /** Equal values must give the same key, and unequal values different keys. */
  key(value: T): string | number | bigint;
  /** Negative, zero or positive, as for `Array.sort`. Without this method, values sort by their keys. */
  compare?(a: T, b: T): number;
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

/** The type that a JavaScript value stands for when nothing else says. */
export function typeOfValue(value: Present): ValueType {
  if (typeof value === 'string') return STRING;
  if (typeof value === 'boolean') return BOOLEAN;
  if (typeof value === 'number') return Object.is(value | 0, value) ? INT32 : DOUBLE;
  if (typeof value === 'bigint') return value < 2n ** 63n ? INT64 : UINT64;
  if (value instanceof Decimal) return DECIMAL;
  if (value instanceof DateTime) return DATE_TIME;
  if (value instanceof DateTimeOffset) return DATE_TIME_OFFSET;
  if (value instanceof TimeSpan) return TIME_SPAN;
  return value instanceof Uint8Array ? BYTES : OBJECT;
}

/**
 * A value in an Object column whose .NET type its JavaScript form would not tell, such as an Int16 or a Guid.
 * Reading a file makes these, so that saving writes the same type back.
 */
export class TypedValue {
  /** @internal */
  readonly type: ValueType;
  readonly value: Present;

  /** @internal */
  constructor(type: ValueType, value: Present) {
    this.type = type;
    this.value = value;
  }

  get dataType(): TypeName {
    return this.type.name;
  }
}

/** A value with its type. */
export interface Typed {
  readonly type: ValueType;
  readonly value: Present;
}

export function typedOf(value: Present): Typed {
  return value instanceof TypedValue ? value : { type: typeOfValue(value), value };
}

/** The form in which an Object column holds a value: a TypedValue only where the bare value would lose its type. */
export function boxed({ type, value }: Typed): Present {
  return typeOfValue(value) === type || type.name === 'Object' ? value : new TypedValue(type, value);
}

/** Holds anything. Values of the other types compare as they do there, and other objects by identity. */
export const OBJECT: ValueType = {
  name: 'Object',
  family: 'other',
  parse: (text) => text,
  format(held) {
    const { type, value } = typedOf(held);
    if (type === OBJECT) throw new ConversionError("A program's own object in an Object column has no text form.");
    return type.format(value);
  },
  dotNetText(held) {
    const { type, value } = typedOf(held);
    return type === OBJECT ? String(value) : dotNetText(type, value);
  },
  convert: (value, type) => boxed({ type, value }),
  compare(first, second, collation) {
    const a = typedOf(first);
    const b = typedOf(second);
    if (a.type === OBJECT && b.type === OBJECT) return identityOf(a.value as object) - identityOf(b.value as object);
    if (a.type === b.type) return a.type.compare(a.value, b.value, collation);
    if (!isNumeric(a.type) || !isNumeric(b.type)) return naturalOrder(sortGroup(a.type), sortGroup(b.type));
    const byValue = DOUBLE.compare(DOUBLE.convert(a.value, a.type), DOUBLE.convert(b.value, b.type), collation);
    return byValue || naturalOrder(a.type.name, b.type.name);
  },
  key(held, collation) {
    const { type, value } = typedOf(held);
    return type === OBJECT ? identityOf(value as object) : `${type.name} ${type.key(value, collation)}`;
  },
};

export function objectTypeWith(comparer: ObjectComparer): ValueType {
  const key = (value: Present): string | number | bigint => comparer.key(value as never);
  return {
    ...OBJECT,
    key,
    compare: (a, b) => comparer.compare?.(a as never, b as never) ?? naturalOrder(key(a), key(b)),
  };
}

function sortGroup(type: ValueType): string {
  return isNumeric(type) ? '' : type.name;
}

function identityOf(value: object): number {
  if (!identities.has(value)) identities.set(value, ++identityCount);
  return identities.get(value) as number;
}
