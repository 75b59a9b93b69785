export const MS_PER_DAY = 86_400_000;
export const TICKS_PER_MS = 10_000;
/** 0001-01-01 and the last millisecond of 9999, counted from 1970. */
export const FIRST_MS = -62_135_596_800_000;
export const LAST_MS = 253_402_300_799_999;

/** Minutes east of UTC, `'Z'` where the text said so, or null where it named no zone. */
export type Zone = number | 'Z' | null;

/** A time as a wall clock shows it, with the zone that was written beside it. */
export interface Clock {
  /** Milliseconds from 1970-01-01 00:00 on the same clock. */
  readonly ms: number;
  /** Further 100 ns ticks, below 10,000. */
  readonly subTicks: number;
  readonly zone: Zone;
}

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const DAYS_PER_ERA = 146_097;
/** From 0000-03-01, where a 400-year era starts, to 1970-01-01. */
const DAYS_TO_EPOCH = 719_468;
const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, '0'));

/** Day zero of a spreadsheet's dates. Excel counts a 29 February 1900, so only from its day 61 on are they right. */
export const EPOCH_1900 = dayStart(1899, 12, 30);
export const FIRST_TRUE_SERIAL = 61;

/** The start of a calendar day in clock milliseconds, or NaN if there is no such day. */
export function dayStart(year: number, month: number, day: number): number {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const length = month === 2 && leap ? 29 : DAYS_IN_MONTH[month - 1];
  if (!(year >= 1 && year <= 9999 && day >= 1 && day <= length)) return NaN;
  // Counting years from March puts the leap day last.
  const years = month > 2 ? year : year - 1;
  const dayOfYear = (((153 * ((month + 9) % 12) + 2) / 5) | 0) + day - 1;
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  return (years * 365 + leapDays + dayOfYear - DAYS_TO_EPOCH) * MS_PER_DAY;
}

/** `2020-02-29` */
export function dateText(clock: Clock): string {
  const date = yearMonthDay(clock.ms);
  const pair = (place: number): string => TWO_DIGITS[Math.floor(date / place) % 100];
  return `${pair(1_000_000)}${pair(10_000)}-${pair(100)}-${pair(1)}`;
}

/** The date as one number, such as 20200229, so that a loop over many rows makes no objects. */
export function yearMonthDay(ms: number): number {
  const days = (Math.floor(ms / MS_PER_DAY) + DAYS_TO_EPOCH) | 0;
  const dayOfEra = days % DAYS_PER_ERA;
  const leapDays = Math.floor(dayOfEra / 1460) - Math.floor(dayOfEra / 36_524) + Math.floor(dayOfEra / 146_096);
  const yearOfEra = Math.floor((dayOfEra - leapDays) / 365);
  const dayOfYear = dayOfEra - (yearOfEra * 365 + Math.floor(yearOfEra / 4) - Math.floor(yearOfEra / 100));
  const monthFromMarch = Math.floor((5 * dayOfYear + 2) / 153);
  const day = dayOfYear - Math.floor((153 * monthFromMarch + 2) / 5) + 1;
  const month = ((monthFromMarch + 2) % 12) + 1;
  const year = Math.floor(days / DAYS_PER_ERA) * 400 + yearOfEra + (month <= 2 ? 1 : 0);
  return year * 10_000 + month * 100 + day;
}

/** `23:59:59.5`, with no trailing zeros in the fraction. */
export function timeText(clock: Clock): string {
  const ms = clock.ms - Math.floor(clock.ms / MS_PER_DAY) * MS_PER_DAY;
  const seconds = Math.floor(ms / 1000);
  const minutes = Math.floor(seconds / 60);
  const fraction = fractionText((ms % 1000) * TICKS_PER_MS + clock.subTicks);
  return `${TWO_DIGITS[Math.floor(minutes / 60)]}:${TWO_DIGITS[minutes % 60]}:${TWO_DIGITS[seconds % 60]}${fraction}`;
}

/** Ticks below one second as `.5`, or nothing for none. */
export function fractionText(ticks: number): string {
  return ticks === 0 ? '' : `.${String(ticks).padStart(7, '0').replace(/0+$/, '')}`;
}

export function zoneText(zone: Zone): string {
  if (zone === null || zone === 'Z') return zone ?? '';
  const minutes = Math.abs(zone);
  return `${zone < 0 ? '-' : '+'}${TWO_DIGITS[Math.floor(minutes / 60)]}:${TWO_DIGITS[minutes % 60]}`;
}

export function isoText(clock: Clock): string {
  return `${dateText(clock)}T${timeText(clock)}${zoneText(clock.zone)}`;
}

/** The shortest form that still says everything: no time at midnight, no seconds at zero. */
export function shortText(clock: Clock): string {
  const time = timeText(clock).replace(/^(\d\d:\d\d):00$/, '$1');
  if (time === '00:00' && clock.zone === null) return dateText(clock);
  return `${dateText(clock)} ${time}${clock.zone === null ? '' : ` ${zoneText(clock.zone)}`}`;
}

/** .NET's invariant form, `02/29/2020 23:59:59`, which has no fraction. */
export function invariantText(clock: Clock): string {
  const [year, month, day] = dateText(clock).split('-');
  return `${month}/${day}/${year} ${timeText(clock).slice(0, 8)}`;
}

export function ticksOf(clock: Clock): bigint {
  return BigInt(clock.ms - FIRST_MS) * BigInt(TICKS_PER_MS) + BigInt(clock.subTicks);
}
