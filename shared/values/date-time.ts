import { type Clock, FIRST_MS, isoText, LAST_MS, ticksOf, type Zone } from './clock';
import { parseIsoClock } from './clock-parsing';
import { ConversionError } from './errors';
import { quoted } from './wording';

const MS_PER_MINUTE = 60_000;

/** What DateTime and DateTimeOffset share: a clock time from year 1 to 9999, exact to 100 ns. */
abstract class ClockValue {
  /** @internal */
  readonly ms: number;
  /** @internal */
  readonly subTicks: number;
  /** @internal */
  readonly zone: Zone;

  /** @internal */
  constructor(ms: number, subTicks: number, zone: Zone) {
    if (!(ms >= FIRST_MS && ms <= LAST_MS)) throw new ConversionError('A date must lie in the years 1 to 9999.');
    this.ms = ms;
    this.subTicks = subTicks;
    this.zone = zone;
  }

  /** The clock time in .NET's ticks: units of 100 ns since 0001-01-01. */
  get ticks(): bigint {
    return ticksOf(this);
  }

  /** Minutes east of UTC, or null where no zone was given. */
  get offsetMinutes(): number | null {
    return this.zone === 'Z' ? 0 : this.zone;
  }

  /** The instant, to the millisecond. A time with no zone is taken as UTC. */
  toDate(): Date {
    return new Date(this.utcMs);
  }

  /** ISO 8601, with the zone as it was written. */
  toString(): string {
    return isoText(this);
  }

  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  get utcMs(): number {
    return this.ms - (this.offsetMinutes ?? 0) * MS_PER_MINUTE;
  }
}

/**
 * A clock time. An offset written beside it is kept and written back, and never shifts it.
 * @example DateTime.parse('2020-01-01T00:00:00+09:00').toString() // the same text, in any time zone
 */
export class DateTime extends ClockValue {
  /** Reads `2020-02-29`, `2020-02-29 14:30` or full ISO 8601. */
  static parse(text: string): DateTime {
    const clock = readClock(text);
    return new DateTime(clock.ms, clock.subTicks, clock.zone);
  }

  /** The Date's time in UTC. */
  static fromDate(date: Date): DateTime {
    return new DateTime(date.getTime(), 0, 'Z');
  }

  /** Compares clock times; offsets play no part. */
  compare(other: DateTime): number {
    return Math.sign(this.ms - other.ms || this.subTicks - other.subTicks);
  }

  /** The same instant on the UTC clock. A time with no zone is taken as UTC. */
  toUtc(): DateTime {
    return new DateTime(Math.min(LAST_MS, Math.max(FIRST_MS, this.utcMs)), this.subTicks, 'Z');
  }
}

/**
 * An instant with the offset of the place where it was noted.
 * @example DateTimeOffset.parse('2020-02-29T10:00:00+05:30').offsetMinutes // 330
 */
export class DateTimeOffset extends ClockValue {
  /** Reads ISO 8601. A time with no offset is taken as UTC. */
  static parse(text: string): DateTimeOffset {
    return DateTimeOffset.ofClock(readClock(text));
  }

  /** @internal */
  static ofClock(clock: Clock): DateTimeOffset {
    const value = new DateTimeOffset(clock.ms, clock.subTicks, clock.zone ?? 0);
    if (value.utcMs >= FIRST_MS && value.utcMs <= LAST_MS) return value;
    throw new ConversionError(`${value.toString()} lies outside the years 1 to 9999 in UTC.`);
  }

  /** Compares instants. */
  compare(other: DateTimeOffset): number {
    return Math.sign(this.utcMs - other.utcMs || this.subTicks - other.subTicks);
  }
}

function readClock(text: string): Clock {
  const clock = parseIsoClock(text);
  if (!clock) throw new ConversionError(`${quoted(text)} is not a date. Write it as 2024-01-31 or 2024-01-31 14:30.`);
  return clock;
}
