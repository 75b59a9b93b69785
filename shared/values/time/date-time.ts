import { type Clock, FIRST_MS, isoText, LAST_MS, MS_PER_DAY, TICKS_PER_MS, ticksOf, type Zone } from './clock';
import { parseIsoClock } from './clock-parsing';
import { ConversionError } from '../errors';
import { quoted } from '../wording';
import { requireInstance, requireNumber, requireText } from '../arguments';
import { dayOf, daysSinceMonday, monthOf, monthStart, plusUnits, timeOfDay, yearOf } from './calendar';
import { TimeSpan } from './time-span';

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

  get year(): number {
    return yearOf(this.ms);
  }

  /** The month, from 1 for January. */
  get month(): number {
    return monthOf(this.ms);
  }

  get day(): number {
    return dayOf(this.ms);
  }

  get hour(): number {
    return Math.floor(timeOfDay(this.ms) / 3_600_000);
  }

  get minute(): number {
    return Math.floor(timeOfDay(this.ms) / MS_PER_MINUTE) % 60;
  }

  get second(): number {
    return Math.floor(timeOfDay(this.ms) / 1000) % 60;
  }

  get millisecond(): number {
    return timeOfDay(this.ms) % 1000;
  }

  /** The day of the week, from 0 for Sunday. */
  get dayOfWeek(): number {
    return (daysSinceMonday(this.ms) + 1) % 7;
  }

  get dayOfYear(): number {
    return Math.floor((this.ms - monthStart(this.year, 1)) / MS_PER_DAY) + 1;
  }

  /** Midnight at the start of the same day, with no zone. */
  get date(): DateTime {
    return new DateTime(this.ms - timeOfDay(this.ms), 0, null);
  }

  get timeOfDay(): TimeSpan {
    return new TimeSpan(BigInt(timeOfDay(this.ms) * TICKS_PER_MS + this.subTicks));
  }

  add(span: TimeSpan): this {
    return this.addTicks(requireInstance(span, TimeSpan, 'TimeSpan').ticks);
  }

  addTicks(ticks: bigint | number): this {
    const sum =
      BigInt(this.subTicks) +
      (typeof ticks === 'bigint' ? ticks : BigInt(Math.trunc(requireNumber(ticks, 'The ticks'))));
    const rest = Number(((sum % 10_000n) + 10_000n) % 10_000n);
    return this.withClock(this.ms + Number((sum - BigInt(rest)) / 10_000n), rest);
  }

  addMilliseconds(count: number): this {
    return this.add(TimeSpan.fromMilliseconds(count));
  }

  addSeconds(count: number): this {
    return this.add(TimeSpan.fromSeconds(count));
  }

  addMinutes(count: number): this {
    return this.add(TimeSpan.fromMinutes(count));
  }

  addHours(count: number): this {
    return this.add(TimeSpan.fromHours(count));
  }

  addDays(count: number): this {
    return this.add(TimeSpan.fromDays(count));
  }

  /** Adds calendar months. If the month reached is too short for the day, the result is that month's last day. */
  addMonths(count: number): this {
    return this.withClock(plusUnits(this.ms, Math.trunc(requireNumber(count, 'A count')), 'month'), this.subTicks);
  }

  addYears(count: number): this {
    return this.addMonths(Math.trunc(requireNumber(count, 'A count')) * 12);
  }

  subtract(span: TimeSpan): this;
  /** The time that passes from an earlier value of the same type to this value. */
  subtract(earlier: this): TimeSpan;
  subtract(other: TimeSpan | this): this | TimeSpan {
    if (other instanceof TimeSpan) return this.addTicks(-other.ticks);
    requireInstance(other, this.constructor, 'TimeSpan, or a date of the same type');
    return new TimeSpan(BigInt(this.orderMs - other.orderMs) * 10_000n + BigInt(this.subTicks - other.subTicks));
  }

  equals(other: this): boolean {
    return other instanceof this.constructor && this.subtract(other).ticks === 0n;
  }

  /** Makes `<` and `>` work. Any other conversion gives the value's text. */
  [Symbol.toPrimitive](hint: string): string | number {
    return hint === 'number' ? this.orderMs + this.subTicks / TICKS_PER_MS : this.toString();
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

  private get orderMs(): number {
    return this instanceof DateTimeOffset ? this.utcMs : this.ms;
  }

  private withClock(ms: number, subTicks: number): this {
    const { zone } = this;
    const moved: ClockValue =
      this instanceof DateTime ? new DateTime(ms, subTicks, zone) : DateTimeOffset.ofClock({ ms, subTicks, zone });
    return moved as this;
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

  /** Makes a DateTime from its parts, like .NET's constructor. The month counts from 1. */
  static of(year: number, month: number, day: number, hour = 0, minute = 0, second = 0, millisecond = 0): DateTime {
    const parts = [year, month, day, hour, minute, second, millisecond].map((part) =>
      requireNumber(part, 'Each part of a date'),
    );
    const widths = [4, 2, 2, 2, 2, 2, 3];
    const digits = parts.map((part, at) => String(part).padStart(widths[at], '0'));
    return DateTime.parse(`${digits.slice(0, 3).join('-')}T${digits.slice(3, 6).join(':')}.${digits[6]}`);
  }

  /** The present time on this computer's clock, with no zone. */
  static get now(): DateTime {
    const now = new Date();
    return new DateTime(now.getTime() - now.getTimezoneOffset() * MS_PER_MINUTE, 0, null);
  }

  static get today(): DateTime {
    return DateTime.now.date;
  }

  /** Converts a JavaScript Date, taking its time in UTC. */
  static fromDate(date: Date): DateTime {
    return new DateTime(requireInstance(date, Date, 'Date').getTime(), 0, 'Z');
  }

  /** Compares clock times; offsets play no part. */
  compare(other: DateTime): number {
    requireInstance(other, ClockValue, 'DateTime');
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
    requireInstance(other, ClockValue, 'DateTimeOffset');
    return Math.sign(this.utcMs - other.utcMs || this.subTicks - other.subTicks);
  }
}

function readClock(text: string): Clock {
  const clock = parseIsoClock(requireText(text, 'The text'));
  if (!clock) throw new ConversionError(`${quoted(text)} is not a date. Write it as 2024-01-31 or 2024-01-31 14:30.`);
  return clock;
}
