import { type Clock, dateText, MS_PER_DAY, timeText, type Zone, zoneText } from '../../time/clock';
import { inCaseOf, monthNamed, monthWords } from './months';

/** Which comes first in a date like 01/02/2024. */
export type DateOrder = 'dmy' | 'mdy';

/** The pieces of a date as it was written, by the names that they have in the patterns. */
export type Parts = Partial<Record<string, string>>;

/** How a column writes its dates. It is stored, so `look` may only gain members. */
export type DateManner = readonly [order: DateOrder, look: Parts, isPadded: boolean, omitsMidnight: boolean];

export const FIRST_TWO_DIGIT_YEAR = 1950;
/** From that of 1 January 1970. */
const WEEKDAYS = ['thursday', 'friday', 'saturday', 'sunday', 'monday', 'tuesday', 'wednesday'];

export function writeDate(clock: Clock, manner: DateManner): string {
  return weekdayText(clock, manner[1]) + dayText(clock, manner) + timeOfDayText(clock, manner);
}

/** `AM` or `PM`, written as a sample such as ` p.m.` is. */
export function halfText(sample: string, hour: number): string {
  return sample.replace(/[AP]/i, (letter) => inCaseOf(letter, hour < 12 ? 'a' : 'p'));
}

function weekdayText({ ms }: Clock, { weekday, s0 = '' }: Parts): string {
  const name = WEEKDAYS.at(Math.floor(ms / MS_PER_DAY) % 7) as string;
  return weekday ? inCaseOf(weekday, /day$/i.test(weekday) ? name : name.slice(0, 3)) + s0 : '';
}

function dayText(clock: Clock, [order, look, isPadded]: DateManner): string {
  const iso = dateText(clock);
  const { s1 = '-', s2 = '-', name = look.first, monthWidth = isPadded ? '2' : '1' } = look;
  if (!look.s1 || (look.lead && s1 === '-' && isPadded && monthWidth === '2')) return iso;
  const [fullYear, monthNumber, dayNumber] = iso.split('-').map(Number);
  const month = String(monthNumber).padStart(Number(monthWidth), '0');
  const day = String(dayNumber).padStart(isPadded ? 2 : 1, '0') + ordinalText(dayNumber, look.ordinal);
  const isShort = look.year?.length === 2 && fullYear >= FIRST_TWO_DIGIT_YEAR && fullYear < FIRST_TWO_DIGIT_YEAR + 100;
  const year = iso.slice(isShort ? 2 : 0, 4);
  const word = name && (look.months?.split('|') ?? monthWords(new Map([[monthNamed(name), name]])))[monthNumber - 1];
  const middle = word ? [day, word] : order === 'dmy' ? [day, month] : [month, day];
  const fields = look.lead ? [year, month, day] : look.first ? [word, day, year] : [...middle, year];
  return `${fields[0]}${s1}${fields[1]}${s2}${fields[2]}`;
}

function ordinalText(day: number, sample: string | undefined): string {
  if (!sample || /er/i.test(sample)) return day === 1 ? (sample ?? '') : '';
  return inCaseOf(sample, (day >= 11 && day <= 13 ? undefined : [undefined, 'st', 'nd', 'rd'][day % 10]) ?? 'th');
}

function timeOfDayText(clock: Clock, [, look, , omitsMidnight]: DateManner): string {
  const full = timeText(clock);
  if (full === '00:00:00' && clock.zone === null && (omitsMidnight || !look.time)) return '';
  const [whole, digits = ''] = full.split('.');
  const fraction = digits.padEnd((look.fraction?.length ?? 1) - 1, '0');
  const hour = Number(whole.slice(0, 2));
  const shown = String(look.half ? hour % 12 || 12 : hour).padStart(look.hour?.length === 1 ? 1 : 2, '0');
  const seconds = look.seconds || !full.endsWith(':00') || fraction ? whole.slice(5) : '';
  const rest = `${fraction && (look.fraction?.[0] ?? '.') + fraction}${halfText(look.half ?? '', hour)}`;
  return `${look.gap ?? ' '}${shown}${whole.slice(2, 5)}${seconds}${rest}${zoneLike(clock.zone, look)}`;
}

function zoneLike(zone: Zone, { zone: first = '', offset = first }: Parts): string {
  if (zone === null) return '';
  if (zone === 'Z') return /[a-z]/i.test(first) ? first : 'Z';
  const text = zoneText(zone);
  const [, space = '', minutes = ':00'] = /^( ?)[+-]\d\d(.*)$/.exec(offset) ?? [];
  return (
    space +
    (minutes === '' && text.endsWith(':00') ? text.slice(0, 3) : minutes.length === 2 ? text.replace(':', '') : text)
  );
}
