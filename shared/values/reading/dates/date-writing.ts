import { type Clock, dateText, MS_PER_DAY, timeText, type Zone, zoneText } from '../../time/clock';
import { inCaseOf, monthNamed, monthWords } from './months';

/** Which comes first in a date like 01/02/2024. */
export type DateOrder = 'dmy' | 'mdy';

/**
 * The pieces of a date as it was written, by the names of the groups in `PATTERNS` of dates.ts. `lead` is a year that
 * comes first, `first` a month's name that comes first, and `name` one that follows the day. `a` and `b` are the day
 * and the month in either order. `s0` to `s2` and `gap` are separators, and `half` is AM or PM. Files store these
 * names.
 */
export type DateParts = Partial<Record<string, string>>;

/** How a column writes its dates. Files store it, so `sample` may only gain members. */
export type DateStyle = readonly [order: DateOrder, sample: DateParts, isPadded: boolean, omitsMidnight: boolean];

export const FIRST_TWO_DIGIT_YEAR = 1950;
/** Starts at Thursday, the weekday of 1 January 1970. */
const WEEKDAYS = ['thursday', 'friday', 'saturday', 'sunday', 'monday', 'tuesday', 'wednesday'];

export function writeDate(clock: Clock, style: DateStyle): string {
  return weekdayText(clock, style[1]) + dayText(clock, style) + timeOfDayText(clock, style);
}

/** `AM` or `PM`, written like a sample such as ` p.m.`. */
export function meridiemText(sample: string, hour: number): string {
  return sample.replace(/[AP]/i, (letter) => inCaseOf(letter, hour < 12 ? 'a' : 'p'));
}

function weekdayText({ ms }: Clock, { weekday, s0 = '' }: DateParts): string {
  const name = WEEKDAYS.at(Math.floor(ms / MS_PER_DAY) % 7) as string;
  return weekday ? inCaseOf(weekday, /day$/i.test(weekday) ? name : name.slice(0, 3)) + s0 : '';
}

function dayText(clock: Clock, [order, sample, isPadded]: DateStyle): string {
  const iso = dateText(clock);
  const { s1 = '-', s2 = '-', name = sample.first, monthWidth = isPadded ? '2' : '1' } = sample;
  if (!sample.s1 || (sample.lead && s1 === '-' && isPadded && monthWidth === '2')) return iso;
  const [fullYear, monthNumber, dayNumber] = iso.split('-').map(Number);
  const month = String(monthNumber).padStart(Number(monthWidth), '0');
  const day = String(dayNumber).padStart(isPadded ? 2 : 1, '0') + ordinalText(dayNumber, sample.ordinal);
  const isShort =
    sample.year?.length === 2 && fullYear >= FIRST_TWO_DIGIT_YEAR && fullYear < FIRST_TWO_DIGIT_YEAR + 100;
  const year = iso.slice(isShort ? 2 : 0, 4);
  const word = name && (sample.months?.split('|') ?? monthWords(new Map([[monthNamed(name), name]])))[monthNumber - 1];
  const join = (start: string, middle: string, end: string): string => `${start}${s1}${middle}${s2}${end}`;
  if (sample.lead) return join(year, month, day);
  if (sample.first) return join(`${word}`, day, year);
  if (word) return join(day, word, year);
  return order === 'dmy' ? join(day, month, year) : join(month, day, year);
}

function ordinalText(day: number, sample: string | undefined): string {
  if (!sample || /er/i.test(sample)) return day === 1 ? (sample ?? '') : '';
  const isTeen = day >= 11 && day <= 13;
  const suffix = isTeen ? 'th' : (['th', 'st', 'nd', 'rd'][day % 10] ?? 'th');
  return inCaseOf(sample, suffix);
}

function timeOfDayText(clock: Clock, [, sample, , omitsMidnight]: DateStyle): string {
  const full = timeText(clock);
  if (full === '00:00:00' && clock.zone === null && (omitsMidnight || !sample.time)) return '';
  const [whole, digits = ''] = full.split('.');
  const fraction = digits.padEnd((sample.fraction?.length ?? 1) - 1, '0');
  const hour = Number(whole.slice(0, 2));
  const shown = String(sample.half ? hour % 12 || 12 : hour).padStart(sample.hour?.length === 1 ? 1 : 2, '0');
  const seconds = sample.seconds || !full.endsWith(':00') || fraction ? whole.slice(5) : '';
  const rest = `${fraction && (sample.fraction?.[0] ?? '.') + fraction}${meridiemText(sample.half ?? '', hour)}`;
  return `${sample.gap ?? ' '}${shown}${whole.slice(2, 5)}${seconds}${rest}${zoneLike(clock.zone, sample)}`;
}

function zoneLike(zone: Zone, { zone: first = '', offset = first }: DateParts): string {
  if (zone === null) return '';
  if (zone === 'Z') return /[a-z]/i.test(first) ? first : 'Z';
  const text = zoneText(zone);
  const [, space = '', minutes = ':00'] = /^( ?)[+-]\d\d(.*)$/.exec(offset) ?? [];
  if (minutes === '' && text.endsWith(':00')) return space + text.slice(0, 3);
  return space + (minutes.length === 2 ? text.replace(':', '') : text);
}
