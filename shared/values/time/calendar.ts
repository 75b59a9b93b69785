import { dayStart, MS_PER_DAY, yearMonthDay } from './clock';
import { ConversionError } from '../errors';

// Calendar arithmetic on clock milliseconds.

const MS_PER_WEEK = 7 * MS_PER_DAY;
const MONTHS_PER_YEAR = 12;

/** The length of each unit, in months or in milliseconds. */
export const DATE_UNITS = {
  year: { months: 12 },
  quarter: { months: 3 },
  month: { months: 1 },
  week: { ms: MS_PER_WEEK },
  day: { ms: MS_PER_DAY },
  hour: { ms: 3_600_000 },
  minute: { ms: 60_000 },
  second: { ms: 1000 },
} as const;
export type DateUnit = keyof typeof DATE_UNITS;

export function yearOf(ms: number): number {
  return (yearMonthDay(ms) / 10_000) | 0;
}

export function monthOf(ms: number): number {
  return ((yearMonthDay(ms) / 100) | 0) % 100;
}

export function dayOf(ms: number): number {
  return yearMonthDay(ms) % 100;
}

export function timeOfDay(ms: number): number {
  return ms - Math.floor(ms / MS_PER_DAY) * MS_PER_DAY;
}

/** 0 for Monday. */
export function daysSinceMonday(ms: number): number {
  return (((Math.floor(ms / MS_PER_DAY) + 3) % 7) + 7) % 7;
}

/** A week belongs to the year of its Thursday. */
export function isoWeekOf(ms: number): number {
  const thursday = startOf(ms, 'week') + 3 * MS_PER_DAY;
  return Math.floor((thursday - dayStart(yearOf(thursday), 1, 1)) / MS_PER_WEEK) + 1;
}

/** Months past the end of a year run on into the next. */
export function monthStart(year: number, month: number): number {
  const count = year * MONTHS_PER_YEAR + month - 1;
  const start = dayStart(Math.floor(count / MONTHS_PER_YEAR), (count % MONTHS_PER_YEAR) + 1, 1);
  if (Number.isNaN(start)) throw new ConversionError('A date must lie in the years 1 to 9999.');
  return start;
}

export function monthEnd(ms: number, monthsLater: number): number {
  const fifthWeek = monthStart(yearOf(ms), monthOf(ms) + monthsLater) + 31 * MS_PER_DAY;
  return fifthWeek - dayOf(fifthWeek) * MS_PER_DAY;
}

/** The start of the unit that contains a time. A week starts on Monday. */
export function startOf(ms: number, unit: DateUnit): number {
  const size = DATE_UNITS[unit];
  if ('months' in size) return monthStart(yearOf(ms), monthOf(ms) - ((monthOf(ms) - 1) % size.months));
  return unit === 'week' ? startOf(ms, 'day') - daysSinceMonday(ms) * MS_PER_DAY : Math.floor(ms / size.ms) * size.ms;
}

/** Adds units to a time. If the month reached is too short for the day, the result is that month's last day. */
export function plusUnits(ms: number, count: number, unit: DateUnit): number {
  const size = DATE_UNITS[unit];
  if ('ms' in size) return ms + count * size.ms;
  const last = monthEnd(ms, count * size.months);
  return last - Math.max(0, dayOf(last) - dayOf(ms)) * MS_PER_DAY + timeOfDay(ms);
}

/** The whole units from one time to a later one. A month is whole once its day and time have come round. */
export function unitsBetween(from: number, to: number, unit: DateUnit): number {
  const size = DATE_UNITS[unit];
  if ('ms' in size) return Math.floor((to - from) / size.ms);
  const isShort = to - startOf(to, 'month') < from - startOf(from, 'month');
  const months = (yearOf(to) - yearOf(from)) * MONTHS_PER_YEAR + monthOf(to) - monthOf(from) - Number(isShort);
  return Math.floor(months / size.months);
}
