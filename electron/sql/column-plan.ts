import type { DuckDBValue } from '@duckdb/node-api';
import type { ReadableColumn } from '../../shared/model/showing/readable-column';
import type { DateTime } from '../../shared/values/time/date-time';
import type { Decimal } from '../../shared/values/decimal';
import { roundDecimal } from '../../shared/values/rounding';
import type { TimeSpan } from '../../shared/values/time/time-span';
import type { Present, TypeName } from '../../shared/values/value-type';
import { driver } from './duck';

/** How a column's values go to DuckDB. */
export interface ColumnPlan {
  readonly declared: string;
  encode(value: Present): DuckDBValue;
  /** Set where DuckDB holds a value as the 64-bit whole number of its units at this scale. */
  readonly scale?: number;
  /** What cannot go exactly, as sentences. */
  readonly notes: readonly string[];
}

export type Destination = 'SQL' | 'Parquet';

const SAME_TYPES: Partial<Record<TypeName, string>> = {
  Boolean: 'BOOLEAN',
  Single: 'FLOAT',
  Double: 'DOUBLE',
  SByte: 'TINYINT',
  Int16: 'SMALLINT',
  Int32: 'INTEGER',
  Int64: 'BIGINT',
  Byte: 'UTINYINT',
  UInt16: 'USMALLINT',
  UInt32: 'UINTEGER',
  UInt64: 'UBIGINT',
};
/** The digits of DuckDB's 64-bit decimals, which are quick, and of its widest. A product of two quick values must still fit. */
const QUICK_DIGITS = 18;
const MOST_DIGITS = 38;
/** Nanoseconds in 64 bits reach from 1677 to 2262. */
const NANOSECOND_RANGE_MS = 9.2e12;
const TICKS_PER_DAY = 864_000_000_000n;

type Each<T> = (visit: (value: T) => void) => void;

/** @param rows The rows whose values decide the type. */
export function planFor(column: ReadableColumn, rows: Int32Array, destination: Destination): ColumnPlan {
  const { dataType, path, valueType, store } = column;
  const each: Each<never> = (visit) => {
    for (const row of rows) {
      const value = store.vector.get(row);
      if (value !== null) visit(value as never);
    }
  };
  const asText = (notes: string[]): ColumnPlan => ({
    declared: 'VARCHAR',
    encode: (value) => valueType.format(value),
    notes,
  });
  const { blobValue, DuckDBUUIDValue } = driver();
  switch (dataType) {
    case 'Decimal':
      return decimalPlan(path, each);
    case 'DateTime':
    case 'DateTimeOffset':
      return timestampPlan(path, each, dataType === 'DateTimeOffset');
    case 'TimeSpan':
      return destination === 'SQL'
        ? intervalPlan(path, each)
        : (timeOfDayPlan(each) ?? asText([`${path} is written as text, since Parquet has no exact duration.`]));
    case 'Guid':
      return exact('UUID', (value) => DuckDBUUIDValue.fromUint128(BigInt(`0x${String(value).replaceAll('-', '')}`)));
    case 'Byte[]':
      return exact('BLOB', (value) => blobValue(value as Uint8Array));
    case 'Object':
      return asText([`${path} holds values of any type, so in ${destination} it is text.`]);
    case 'String':
    case 'Char':
      return asText(
        some<string>(each, (text) => !text.isWellFormed())
          ? [`${path} has half of a surrogate pair, which becomes U+FFFD in ${destination}.`]
          : [],
      );
    default:
      return {
        ...exact(SAME_TYPES[dataType] as string, (value) => value as DuckDBValue),
        scale: dataType === 'Int64' ? 0 : undefined,
      };
  }
}

function exact(declared: string, encode: ColumnPlan['encode']): ColumnPlan {
  return { declared, encode, notes: [] };
}

function some<T>(each: Each<T>, test: (value: T) => boolean): boolean {
  let isFound = false;
  each((value) => {
    isFound ||= test(value);
  });
  return isFound;
}

function decimalPlan(path: string, each: Each<Decimal>): ColumnPlan {
  const largest = new Map<number, number | bigint>();
  each(({ units, scale }) => {
    const size = units < 0 ? -units : units;
    if (size > (largest.get(scale) ?? -1)) largest.set(scale, size);
  });
  const whole = Math.max(1, ...Array.from(largest, ([places, size]) => String(size).length - places));
  const scale = Math.min(Math.max(0, ...largest.keys()), MOST_DIGITS - whole);
  const width = whole + scale <= QUICK_DIGITS / 2 ? QUICK_DIGITS : MOST_DIGITS;
  const isRounded = Math.max(...largest.keys()) > scale && some(each, (value) => value.trimmed().scale > scale);
  const { decimalValue } = driver();
  return {
    declared: `DECIMAL(${width}, ${scale})`,
    scale: width === QUICK_DIGITS ? scale : undefined,
    encode(value) {
      const given = value as Decimal;
      const { units, scale: own } = given.scale > scale ? roundDecimal(given, scale, 'nearest') : given;
      return decimalValue(own === scale ? BigInt(units) : BigInt(units) * 10n ** BigInt(scale - own), width, scale);
    },
    notes: isRounded ? [`${path} spans more than ${MOST_DIGITS} digits, so it is rounded to ${scale} places.`] : [],
  };
}

function timestampPlan(path: string, each: Each<DateTime>, isInstant: boolean): ColumnPlan {
  let hasSubMicroseconds = false;
  let isOutOfRange = false;
  let hasZones = false;
  each(({ ms, subTicks, zone }) => {
    hasSubMicroseconds ||= subTicks % 10 !== 0;
    isOutOfRange ||= Math.abs(ms) > NANOSECOND_RANGE_MS;
    hasZones ||= isInstant ? !!zone && zone !== 'Z' : zone !== null;
  });
  const inNanoseconds = hasSubMicroseconds && !isOutOfRange;
  const declared = `TIMESTAMP${isInstant ? 'TZ' : ''}${inNanoseconds ? '_NS' : ''}` as const;
  const duck = driver();
  const Value = {
    TIMESTAMP: duck.DuckDBTimestampValue,
    TIMESTAMP_NS: duck.DuckDBTimestampNanosecondsValue,
    TIMESTAMPTZ: duck.DuckDBTimestampTZValue,
    TIMESTAMPTZ_NS: duck.DuckDBTimestampTZNanosecondsValue,
  }[declared];
  return {
    declared,
    // A NumberBlock gives milliseconds, and DuckDB counts microseconds.
    scale: declared === 'TIMESTAMP' ? 3 : undefined,
    encode(value) {
      const { ms, utcMs, subTicks } = value as DateTime;
      const ticks = BigInt(isInstant ? utcMs : ms) * 10_000n;
      return new Value(
        inNanoseconds ? (ticks + BigInt(subTicks)) * 100n : ticks / 10n + BigInt(Math.floor(subTicks / 10)),
      );
    },
    notes: [
      ...(hasSubMicroseconds && isOutOfRange
        ? [`${path} has dates outside 1678 to 2261, so its times are cut to microseconds.`]
        : []),
      ...(hasZones
        ? [`${path} loses its offsets, and keeps ${isInstant ? 'the instant' : 'the time on the clock'}.`]
        : []),
    ],
  };
}

function intervalPlan(path: string, each: Each<TimeSpan>): ColumnPlan {
  const { intervalValue } = driver();
  return {
    declared: 'INTERVAL',
    encode: (value) => intervalValue(0, 0, (value as TimeSpan).ticks / 10n),
    notes: some(each, ({ ticks }) => ticks % 10n !== 0n) ? [`${path} is cut to microseconds.`] : [],
  };
}

function timeOfDayPlan(each: Each<TimeSpan>): ColumnPlan | undefined {
  if (some(each, ({ ticks }) => ticks < 0n || ticks >= TICKS_PER_DAY)) return undefined;
  const { DuckDBTimeNSValue } = driver();
  return exact('TIME_NS', (value) => new DuckDBTimeNSValue((value as TimeSpan).ticks * 100n));
}
