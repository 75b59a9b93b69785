import type * as Driver from '@duckdb/node-api';
import { FIRST_MS, LAST_MS } from '../../shared/values/time/clock';
import { DateTime, DateTimeOffset } from '../../shared/values/time/date-time';
import { Decimal, MAX_SCALE } from '../../shared/values/decimal';
import { attempt } from '../../shared/values/reading/spelling';
import { TimeSpan } from '../../shared/values/time/time-span';
import type { Present, TypeName } from '../../shared/values/value-type';
import { driver } from './duck';

type Given = NonNullable<Driver.DuckDBValue>;

/** One way to hold DuckDB's values in a column. */
export interface Conversion {
  readonly type: TypeName;
  /** Gives undefined for a value that the type cannot hold exactly. */
  readonly read: (value: never) => Present | undefined;
}

function to(type: TypeName, read: Conversion['read']): Conversion {
  return { type, read };
}

const SAME_TYPES: Record<string, TypeName | undefined> = {
  BOOLEAN: 'Boolean',
  FLOAT: 'Single',
  DOUBLE: 'Double',
  VARCHAR: 'String',
  ENUM: 'String',
  SQLNULL: 'String',
  TINYINT: 'SByte',
  SMALLINT: 'Int16',
  INTEGER: 'Int32',
  BIGINT: 'Int64',
  UTINYINT: 'Byte',
  USMALLINT: 'UInt16',
  UINTEGER: 'UInt32',
  UBIGINT: 'UInt64',
};
const NESTED = ['LIST', 'ARRAY', 'STRUCT', 'TUPLE', 'MAP', 'UNION', 'VARIANT'];
const NANOS_PER_DAY = 86_400_000_000_000n;

export const AS_TEXT: Conversion = to('String', textOf);

/** The conversions for one of DuckDB's types, in the order to try them. A value that none of them takes becomes text. */
export function conversionsFor({ typeId }: Driver.DuckDBType): Conversion[] {
  const name = driver().DuckDBTypeId[typeId];
  const same = SAME_TYPES[name];
  if (same) return [to(same, (value: Present) => value)];
  if (NESTED.includes(name)) return [to('String', jsonOf)];
  switch (name) {
    case 'HUGEINT':
    case 'UHUGEINT':
    case 'BIGNUM':
      return [
        to('Int64', (value: bigint) => (BigInt.asIntN(64, value) === value ? value : undefined)),
        to('Decimal', (value: bigint) => decimalOf(value, 0)),
      ];
    case 'DECIMAL':
      return [to('Decimal', ({ value, scale }: Driver.DuckDBDecimalValue) => decimalOf(value, scale))];
    case 'DATE':
      return [to('DateTime', ({ days }: Driver.DuckDBDateValue) => dateTimeOf(BigInt(days) * NANOS_PER_DAY))];
    case 'TIMESTAMP_S':
    case 'TIMESTAMP_MS':
    case 'TIMESTAMP':
    case 'TIMESTAMP_NS':
      return [to('DateTime', (value: TimeCount) => dateTimeOf(nanosOf(value)))];
    case 'TIMESTAMP_TZ':
    case 'TIMESTAMP_TZ_NS':
      return [to('DateTimeOffset', (value: TimeCount) => dateTimeOf(nanosOf(value), true))];
    case 'TIME':
    case 'TIME_NS':
      return [to('TimeSpan', (value: TimeCount) => spanOf(nanosOf(value)))];
    case 'INTERVAL':
      return [to('TimeSpan', intervalOf)];
    case 'UUID':
      return [to('Guid', String)];
    case 'BLOB':
    case 'GEOMETRY':
      return [to('Byte[]', ({ bytes }: Driver.DuckDBBlobValue) => Uint8Array.from(bytes))];
    default:
      return [];
  }
}

function textOf(value: Given): string {
  // The driver would print an endless date as one of the year 5881580.
  if (value instanceof driver().DuckDBDateValue && !value.isFinite) return value.days > 0 ? 'infinity' : '-infinity';
  // Spelt like the column's other values, which a DateTime could hold.
  return value instanceof driver().DuckDBTimestampNanosecondsValue ? String(value).replace(' ', 'T') : String(value);
}

function decimalOf(units: bigint, scale: number): Decimal | undefined {
  if (scale <= MAX_SCALE && Number.isSafeInteger(Number(units))) return Decimal.ofParts(Number(units), scale);
  const value = attempt(() => Decimal.parse(`${units}e-${scale}`));
  return value && BigInt(value.units) * 10n ** BigInt(scale - value.scale) === units ? value : undefined;
}

type TimeCount = Partial<Record<'seconds' | 'millis' | 'micros' | 'nanos', bigint>>;

function nanosOf({ seconds = 0n, millis = seconds * 1000n, micros = millis * 1000n, nanos }: TimeCount): bigint {
  return nanos ?? micros * 1000n;
}

function dateTimeOf(nanos: bigint, isInstant = false): DateTime | DateTimeOffset | undefined {
  const rest = Number(((nanos % 1_000_000n) + 1_000_000n) % 1_000_000n);
  const ms = Number((nanos - BigInt(rest)) / 1_000_000n);
  if (rest % 100 !== 0 || ms < FIRST_MS || ms > LAST_MS) return undefined;
  return isInstant ? new DateTimeOffset(ms, rest / 100, 0) : new DateTime(ms, rest / 100, null);
}

/** Months have no fixed length. */
function intervalOf({ months, days, micros }: Driver.DuckDBIntervalValue): TimeSpan | undefined {
  return months === 0 ? spanOf(BigInt(days) * NANOS_PER_DAY + micros * 1000n) : undefined;
}

function spanOf(nanos: bigint): TimeSpan | undefined {
  return nanos % 100n === 0n ? attempt(() => new TimeSpan(nanos / 100n)) : undefined;
}

/** Numbers keep all their digits, which `JSON.stringify` could not do. */
function jsonOf(value: Given | null): string {
  const duck = driver();
  const member = (key: unknown, item: Given | null): string => `${JSON.stringify(String(key))}:${jsonOf(item)}`;
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : `"${value}"`;
  if (typeof value === 'string') return JSON.stringify(value);
  if (value === null || typeof value !== 'object' || value instanceof duck.DuckDBDecimalValue) return String(value);
  if ('items' in value) return `[${value.items.map(jsonOf).join(',')}]`;
  if (value instanceof duck.DuckDBMapValue)
    return `{${value.entries.map((one) => member(one.key, one.value)).join(',')}}`;
  if (value instanceof duck.DuckDBStructValue)
    return `{${Object.entries(value.entries)
      .map(([key, item]) => member(key, item))
      .join(',')}}`;
  if (value instanceof duck.DuckDBUnionValue || value instanceof duck.DuckDBVariantValue) return jsonOf(value.value);
  return JSON.stringify(
    value instanceof duck.DuckDBBlobValue ? Buffer.from(value.bytes).toString('base64') : textOf(value),
  );
}
