import { type Clock, dateText, timeText, zoneText } from '../../values/clock';
import { parseIsoClock } from '../../values/clock-parsing';
import { DateTime } from '../../values/date-time';
import { DATE_TIME } from '../../values/types/times';
import type { ValueType } from '../../values/value-type';
import { attempt, type Spelling } from './spelling';
import { DATE, DATE_AND_TIME } from '../text/plain-cells';

/** Which comes first in a date like 01/02/2024. */
export type DateOrder = 'dmy' | 'mdy';

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const FIRST_TWO_DIGIT_YEAR = 1950;
const TIME = String.raw`(?<time>(?<gap>T|,? +)(?<hour>\d\d?):\d\d(?<seconds>:\d\d(?<fraction>[.,]\d{1,7}0*)?)?(?<half>\s?[AP]M)?(?<zone> ?(?:Z|[+-]\d\d(?::?\d\d)?))?)?`;
const NUMERIC = String.raw`(?<a>\d\d?)(?<s1>[/-]|\. ?)(?<b>\d\d?)(?<s2>\k<s1>)(?<year>\d{4}|(?<=/)\d\d|(?<=\d\d\.\d\d\.)\d\d)`;
const PATTERNS = [
  String.raw`(?<lead>\d{4})(?<s1>[/.-])(?<month>\d\d?)(?<s2>\k<s1>)(?<day>\d\d?)`,
  NUMERIC,
  String.raw`(?<day>\d\d?)(?<s1>\.? |-|/)(?<name>[a-z]{3,9})(?<s2>\.?,? |-|/)(?<year>\d{4}|\d\d)`,
  String.raw`(?<first>[a-z]{3,9})(?<s1>\.? )(?<day>\d\d?)(?<s2>,? )(?<year>\d{4})`,
].map((date) => new RegExp(`^${date}${TIME}$`, 'i'));

type Parts = Partial<Record<string, string>>;

function partsOf(text: string): Parts | undefined {
  for (const pattern of text.length > 60 ? [] : PATTERNS) {
    const parts = pattern.exec(text)?.groups;
    if (parts) return parts;
  }
  return undefined;
}

function clockOf(parts: Parts, order: DateOrder): Clock | null {
  const { lead, year = lead ?? '', a, b, name = parts.first, time = '', gap = '' } = parts;
  const named = name && MONTHS.findIndex((month) => month.toLowerCase().startsWith(name.toLowerCase())) + 1;
  const [day, month] = a === undefined ? [parts.day, named ?? parts.month] : order === 'dmy' ? [a, b] : [b, a];
  const fullYear =
    year.length === 4 ? year : FIRST_TWO_DIGIT_YEAR + ((Number(year) + 100 - (FIRST_TWO_DIGIT_YEAR % 100)) % 100);
  return parseIsoClock(`${fullYear}-${month}-${day}${time && ` ${time.slice(gap.length)}`}`);
}

function isoClock(text: string): Clock | null {
  return text.length === 10 && text[4] === '-' && text[7] === '-' ? parseIsoClock(text) : null;
}

/** Follows a column's values to see whether they are all dates in this order. */
export class DateEvidence {
  fits = true;
  /** A value that the other order would read as another day. */
  ambiguous: string | undefined;
  /** Some value has its day and month as bare numbers, so the order matters. */
  hasOrder = false;
  hasShortYear = false;
  /** Nobody writes the month first with dots. */
  isDotted = false;
  private readonly look: Parts = {};
  private isPadded = true;
  private omitsMidnight = false;

  constructor(readonly order: DateOrder) {}

  /** The plain kinds of text that would show nothing new. */
  get expected(): number {
    return this.look.lead ? (this.omitsMidnight ? DATE : 0) | (this.look.time ? DATE_AND_TIME : 0) : 0;
  }

  see(text: string): void {
    if (this.look.lead && isoClock(text)) return void (this.omitsMidnight = true);
    const parts = partsOf(text);
    if (!parts || !clockOf(parts, this.order)) return void (this.fits = false);
    const { a, b, day, month, year, s1, time } = parts;
    if (!this.look.s1 || (time && !this.look.time)) Object.assign(this.look, parts);
    this.hasOrder ||= a !== undefined;
    if (a !== undefined && Number(a) !== Number(b)) this.ambiguous ??= text;
    this.isDotted ||= a !== undefined && s1?.[0] === '.';
    this.hasShortYear ||= year?.length === 2;
    this.isPadded &&= [a, b, day, month].every((part) => part?.length !== 1);
    this.omitsMidnight ||= !time;
  }

  spelling(type: ValueType = DATE_TIME): Spelling {
    return dateSpelling(type, [this.order, this.look, this.isPadded, this.omitsMidnight]);
  }
}

export type DateManner = readonly [order: DateOrder, look: Parts, isPadded: boolean, omitsMidnight: boolean];

export function dateSpelling(type: ValueType, manner: DateManner): Spelling {
  const [order, look, isPadded, omitsMidnight] = manner;
  return {
    type,
    manner: JSON.stringify(manner),
    read(text) {
      const parts = isoClock(text) ? undefined : partsOf(text);
      const clock = parts ? clockOf(parts, order) : isoClock(text);
      if (!clock) return undefined;
      return type === DATE_TIME ? dateTimeOf(clock) : attempt(() => type.convert(dateTimeOf(clock), DATE_TIME));
    },
    write: (value) =>
      writeDate(value as DateTime, look, order, isPadded) + writeTime(value as DateTime, look, omitsMidnight),
  };
}

function writeDate(clock: Clock, look: Parts, order: DateOrder, isPadded: boolean): string {
  const iso = dateText(clock);
  const { s1 = '-', s2 = '-', name = look.first } = look;
  if (!look.s1 || (look.lead && s1 === '-' && isPadded)) return iso;
  const [fullYear, ...rest] = iso.split('-');
  const [month, day] = isPadded ? rest : rest.map(Number);
  const isShort =
    look.year?.length === 2 &&
    Number(fullYear) >= FIRST_TWO_DIGIT_YEAR &&
    Number(fullYear) < FIRST_TWO_DIGIT_YEAR + 100;
  const year = isShort ? fullYear.slice(2) : fullYear;
  const word = MONTHS[Number(month) - 1].slice(0, name && name.length > 4 ? undefined : 3);
  const fields = look.lead
    ? [year, month, day]
    : look.first
      ? [word, day, year]
      : name
        ? [day, word, year]
        : order === 'dmy'
          ? [day, month, year]
          : [month, day, year];
  return `${fields[0]}${s1}${fields[1]}${s2}${fields[2]}`;
}

function writeTime(clock: Clock, look: Parts, omitsMidnight: boolean): string {
  const full = timeText(clock);
  if (full === '00:00:00' && clock.zone === null && (omitsMidnight || !look.time)) return '';
  const [whole, digits = ''] = full.split('.');
  const fraction = digits.padEnd((look.fraction?.length ?? 1) - 1, '0');
  const hour = Number(whole.slice(0, 2));
  const shown = String(look.half ? hour % 12 || 12 : hour).padStart(look.hour?.length === 1 ? 1 : 2, '0');
  const seconds = look.seconds || !full.endsWith(':00') || fraction ? whole.slice(5) : '';
  const half = look.half?.replace(/[AP]M/i, hour < 12 ? 'AM' : 'PM') ?? '';
  return `${look.gap ?? ' '}${shown}${whole.slice(2, 5)}${seconds}${fraction && `.${fraction}`}${half}${zoneText(clock.zone)}`;
}

function dateTimeOf({ ms, subTicks, zone }: Clock): DateTime {
  return new DateTime(ms, subTicks, zone);
}
