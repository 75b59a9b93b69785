import { MS_PER_DAY, TICKS_PER_MS } from '../../../../shared/values/time/clock';
import { DateTime, DateTimeOffset } from '../../../../shared/values/time/date-time';
import { Decimal } from '../../../../shared/values/decimal';
import { ConversionError } from '../../../../shared/values/errors';
import { attempt } from '../../../../shared/values/reading/spelling';
import { TimeSpan } from '../../../../shared/values/time/time-span';
import { parseExactly, typeNamed } from '../../../../shared/values/type-list';
import type { TypeName, Value } from '../../../../shared/values/value-type';
import type { SourceColumn, Stored } from '../../adapter/provider';
import { MONEY_TYPE_ID, moneyNumeral, moneyText } from './money';

/** The column type for each built-in type, by its id. Any other type is text. */
const TYPES: Record<number, TypeName | undefined> = {
  16: 'Boolean',
  17: 'Byte[]',
  20: 'Int64',
  21: 'Int16',
  23: 'Int32',
  26: 'Int64',
  700: 'Single',
  701: 'Double',
  [MONEY_TYPE_ID]: 'Decimal',
  1082: 'DateTime',
  1083: 'TimeSpan',
  1114: 'DateTime',
  1184: 'DateTimeOffset',
  1186: 'TimeSpan',
  1700: 'Decimal',
  2950: 'Guid',
};

const MOMENT = /^(\d{4}-\d\d-\d\d)(?: (\d\d:\d\d:\d\d(?:\.\d+)?)(?:([-+]\d\d)(:\d\d)?(?::(\d\d))?)?)?$/;
/** An interval without months, which have no fixed length. */
const DURATION = /^(?:(-?\d+) days? ?)?(?:([-+]?)(\d+):(\d\d):(\d\d)(?:\.(\d+))?)?$/;
const TICKS_PER_SECOND = BigInt(TICKS_PER_MS * 1000);
/** A numeral that is no longer than this has no digit that a Decimal would lose. */
const SHORT_NUMERAL = 28;

export function typeOfId(id: number): TypeName {
  return TYPES[id] ?? 'String';
}

export function decode(stored: Stored, type: TypeName, column: SourceColumn): Value | undefined {
  if (stored === null || type === 'String') return stored as string | null;
  const text = column.declared === 'money' ? moneyNumeral(stored as string, column.sample) : (stored as string);
  if (type !== column.type) return attempt(() => parseExactly(text, typeNamed(type)));
  switch (type) {
    case 'Int16':
    case 'Int32':
    case 'Double':
      return Number(text);
    case 'Single':
      return Math.fround(Number(text));
    case 'Int64':
      return BigInt(text);
    case 'Boolean':
      return text.startsWith('t');
    case 'Byte[]':
      return new Uint8Array(Buffer.from(text.slice(2), 'hex'));
    case 'Decimal':
      return attempt(() => decimalOf(text));
    case 'TimeSpan':
      return attempt(() => durationOf(text));
    case 'DateTime':
      return attempt(() => DateTime.parse(text));
    case 'DateTimeOffset':
      return attempt(() => instantOf(text));
    default:
      return text;
  }
}

function decimalOf(text: string): Decimal | undefined {
  const value = Decimal.parse(text);
  const trimmed = (numeral: string): string => (numeral.includes('.') ? numeral.replace(/\.?0*$/, '') : numeral);
  return text.length <= SHORT_NUMERAL || trimmed(value.toString()) === trimmed(text) ? value : undefined;
}

function durationOf(text: string): TimeSpan | undefined {
  const [found, days = '0', sign, hours = '0', minutes = '0', seconds = '0', fraction = ''] = DURATION.exec(text) ?? [];
  if (!found) return undefined;
  const time =
    (BigInt(hours) * 3600n + BigInt(minutes) * 60n + BigInt(seconds)) * TICKS_PER_SECOND +
    BigInt(fraction.padEnd(7, '0'));
  return new TimeSpan(BigInt(days) * BigInt(MS_PER_DAY * TICKS_PER_MS) + (sign === '-' ? -time : time));
}

/** Before zones were agreed, an offset had seconds, which a DateTimeOffset lacks. Such a time is given in UTC. */
function instantOf(text: string): DateTimeOffset | undefined {
  const [found, day, time = '00:00:00', hours = '+00', minutes = ':00', seconds] = MOMENT.exec(text) ?? [];
  const value = found ? DateTimeOffset.parse(`${day}T${time}${hours}${minutes}`) : undefined;
  return value && seconds
    ? new DateTimeOffset(value.utcMs - Number(hours[0] + seconds) * 1000, value.subTicks, 0)
    : value;
}

/** Spells a value as the server itself would, where that is simple, so that keys can be matched by their text. */
export function encode(
  value: Value,
  type: TypeName,
  { name, declared, sample }: Pick<SourceColumn, 'name' | 'declared' | 'sample'>,
): Stored {
  if (value === null) return null;
  if (value instanceof Uint8Array) return `\\x${Buffer.from(value).toString('hex')}`;
  if (typeof value === 'boolean') return value ? 't' : 'f';
  if (value instanceof TimeSpan) return durationText(value);
  if (declared === 'money' && type !== 'String') return moneyText(typeNamed(type).format(value), sample);
  if (typeof value === 'number' && type !== 'Single') return Object.is(value, -0) ? '-0' : String(value);
  const text = typeNamed(type).format(value);
  if (type.startsWith('DateTime'))
    return declared === 'date' ? text.replace(/T00:00:00(?!\.).*/, '') : text.replace('T', ' ');
  if (type === 'Single') return text.replace('INF', 'Infinity');
  if (text.includes('\0'))
    throw new ConversionError(`${name} has a NUL character, which PostgreSQL refuses in any text.`);
  if (!text.isWellFormed()) throw new ConversionError(`${name} has half of a surrogate pair, which UTF-8 cannot hold.`);
  return text;
}

function durationText({ ticks }: TimeSpan): string {
  const size = ticks < 0n ? -ticks : ticks;
  const seconds = size / TICKS_PER_SECOND;
  const clock = [seconds / 3600n, (seconds / 60n) % 60n, seconds % 60n].map((part) => String(part).padStart(2, '0'));
  const fraction = `.${String(size % TICKS_PER_SECOND).padStart(7, '0')}`.replace(/\.?0+$/, '');
  return `${ticks < 0n ? '-' : ''}${clock.join(':')}${fraction}`;
}
