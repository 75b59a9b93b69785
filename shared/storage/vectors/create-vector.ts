import { DateTime, DateTimeOffset } from '../../values/time/date-time';
import type { TypeName, ValueType } from '../../values/value-type';
import { BooleanVector } from './boolean-vector';
import { ClockVector } from './clock-vector';
import { DecimalVector } from './decimal-vector';
import { LongVector, TimeSpanVector } from './long-vector';
import { NumberVector } from './number-vector';
import { ObjectVector } from './object-vector';
import { TextVector } from './text-vector';
import type { Vector } from './vector';

/** A type that is not listed is stored as plain objects. */
const PACKED: Partial<Record<TypeName, (type: ValueType) => Vector>> = {
  Boolean: (type) => new BooleanVector(type),
  Byte: (type) => new NumberVector(type, new Uint8Array(0)),
  SByte: (type) => new NumberVector(type, new Int8Array(0)),
  Int16: (type) => new NumberVector(type, new Int16Array(0)),
  UInt16: (type) => new NumberVector(type, new Uint16Array(0)),
  Int32: (type) => new NumberVector(type, new Int32Array(0)),
  UInt32: (type) => new NumberVector(type, new Uint32Array(0)),
  Single: (type) => new NumberVector(type, new Float32Array(0)),
  Double: (type) => new NumberVector(type, new Float64Array(0)),
  Int64: (type) => new LongVector(type, new BigInt64Array(0)),
  UInt64: (type) => new LongVector(type, new BigUint64Array(0)),
  TimeSpan: (type) => new TimeSpanVector(type, new BigInt64Array(0)),
  Decimal: (type) => new DecimalVector(type),
  DateTime: (type) => new ClockVector(type, DateTime),
  DateTimeOffset: (type) => new ClockVector(type, DateTimeOffset),
  String: (type) => new TextVector(type),
  Char: (type) => new TextVector(type),
  Guid: (type) => new TextVector(type),
};

export function createVector(type: ValueType, capacity: number): Vector {
  const vector = PACKED[type.name]?.(type) ?? new ObjectVector(type);
  vector.reserve(capacity);
  return vector;
}
