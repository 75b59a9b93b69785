import { type Clock, dayStart, FIRST_MS, LAST_MS, TICKS_PER_MS, type Zone } from './clock';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const TIME = String.raw`(\d\d?):(\d\d?)(?::(\d\d?)(?:[.,](\d+))?)?\s*([AP]M)?`;
const ZONE = String.raw`\s*(Z|GMT|[+-]\d\d?(?::?\d\d)?)?`;
const ISO = new RegExp(String.raw`^(\d{4})-(\d\d?)-(\d\d?)(?:(?:T|\s+)${TIME})?${ZONE}$`, 'i');
const TRAILING_TIME = new RegExp(String.raw`(?:T|\s|,)${TIME}${ZONE}$`, 'i');
const TRAILING_HOUR = /\s(\d\d?)()()()\s*([AP]M)$/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+/i;
const MAX_OFFSET_MINUTES = 14 * 60;
const LONGEST_DATE = 100;
const DASH = 45;
const COLON = 58;
export const LETTER_T = 84;

/** Reads year-first dates, which cannot be misread: `2020-02-29`, with a time and a zone or without. */
export function parseIsoClock(text: string): Clock | null {
  const ms = fastIsoMs(text, 0, text.length, LETTER_T);
  if (!Number.isNaN(ms)) return { ms, subTicks: 0, zone: null };
  const trimmed = text.trim();
  const match = trimmed.length > LONGEST_DATE ? null : ISO.exec(trimmed);
  return match && clockOn(dayStart(Number(match[1]), Number(match[2]), Number(match[3])), match.slice(4));
}

/** Reads what .NET's invariant culture does: `3/1/2001` is 1 March, and months may be named. */
export function parseInvariantClock(text: string): Clock | null {
  const iso = parseIsoClock(text);
  if (iso || text.length > LONGEST_DATE) return iso;
  const trimmed = text.trim().replace(WEEKDAY, '');
  const time = TRAILING_TIME.exec(trimmed) ?? TRAILING_HOUR.exec(trimmed);
  const words = trimmed.slice(0, time?.index).split(/[\s,./-]+/);
  return clockOn(invariantDay(words.filter(Boolean)), time?.slice(1) ?? []);
}

function invariantDay(words: string[]): number {
  const numbers = words.filter((word) => /^\d+$/.test(word));
  const names = words.filter((word) => !numbers.includes(word)).map((word) => word.toLowerCase());
  if (words.length < 2 || words.length > 3 || names.length > 1) return NaN;
  const yearAt = numbers[0].length > 2 ? 0 : numbers.length - 1;
  const [yearText] = numbers.splice(yearAt, 1);
  // Without a full year, two parts are a month and a day of the present year, which is no fixed date.
  if (words.length === 2 && yearText.length <= 2) return NaN;
  let year = Number(yearText);
  if (yearText.length <= 2) year += year < 50 ? 2000 : 1900;
  const named = MONTHS.findIndex((month) => month === names[0] || month.slice(0, 3) === names[0]) + 1;
  const month = names.length ? named : Number(numbers.shift());
  return dayStart(year, month, Number(numbers[0] ?? 1));
}

/** @param parts Hour, minute, second, fraction, AM or PM, and zone. */
function clockOn(day: number, parts: (string | undefined)[]): Clock | null {
  const [hourText, minute, second, fraction = '', half, zoneText] = parts;
  const hour = Number(hourText || 0);
  const zone = parseZone(zoneText);
  if (hour > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 59 || zone === undefined) return null;
  const hours = half ? (hour % 12) + (half.toUpperCase() === 'PM' ? 12 : 0) : hour;
  const ticks = Math.round(Number(fraction.padEnd(8, '0').slice(0, 8)) / 10);
  const seconds = (hours * 60 + Number(minute || 0)) * 60 + Number(second || 0);
  const ms = day + seconds * 1000 + Math.floor(ticks / TICKS_PER_MS);
  return ms >= FIRST_MS && ms <= LAST_MS ? { ms, subTicks: ticks % TICKS_PER_MS, zone } : null;
}

function parseZone(text: string | undefined): Zone | undefined {
  if (!text) return null;
  const match = /^([+-])(\d\d??):?(\d\d)?$/.exec(text);
  if (!match) return 'Z';
  const minutes = Number(match[2]) * 60 + Number(match[3] ?? 0);
  if (minutes > MAX_OFFSET_MINUTES || Number(match[3]) > 59) return undefined;
  return match[1] === '-' ? 0 - minutes : minutes;
}

/**
 * A fast path for `2020-02-29` and `2020-02-29T10:00:00`, with the character `gap` for the T. NaN for anything else.
 */
export function fastIsoMs(text: string, start: number, end: number, gap: number): number {
  if (end - start !== 10 && end - start !== 19) return NaN;
  if (text.charCodeAt(start + 4) !== DASH || text.charCodeAt(start + 7) !== DASH) return NaN;
  const day = dayStart(
    twoDigits(text, start) * 100 + twoDigits(text, start + 2),
    twoDigits(text, start + 5),
    twoDigits(text, start + 8),
  );
  if (end - start === 10) return day;
  if (
    text.charCodeAt(start + 10) !== gap ||
    text.charCodeAt(start + 13) !== COLON ||
    text.charCodeAt(start + 16) !== COLON
  )
    return NaN;
  const hour = twoDigits(text, start + 11);
  const minute = twoDigits(text, start + 14);
  const second = twoDigits(text, start + 17);
  return hour < 24 && minute < 60 && second < 60 ? day + ((hour * 60 + minute) * 60 + second) * 1000 : NaN;
}

/** The two digits at a position, or else 10,000, which fits no part of a date. NaN would force float arithmetic. */
function twoDigits(text: string, at: number): number {
  const tens = text.charCodeAt(at) - 48;
  const ones = text.charCodeAt(at + 1) - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : 10_000;
}
