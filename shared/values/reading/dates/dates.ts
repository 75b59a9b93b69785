import type { Clock } from '../../time/clock';
import { parseIsoClock } from '../../time/clock-parsing';
import { DateTime } from '../../time/date-time';
import { DATE_TIME } from '../../types/times';
import type { ValueType } from '../../value-type';
import { type DateStyle, type DateOrder, FIRST_TWO_DIGIT_YEAR, type DateParts, writeDate } from './date-writing';
import { monthNamed, monthWords } from './months';
import { DATE, DATE_AND_TIME } from '../text-shapes';
import { attempt, type Spelling } from '../spelling';

const LONGEST_DATE = 70;
const WEEKDAY = String.raw`(?:(?<weekday>(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?)(?<s0>,? ))?`;
const ZONE = String.raw`(?<zone> ?(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?))?`;
const TIME = String.raw`(?<time>(?<gap>T|,? +)(?<hour>\d\d?):\d\d(?<seconds>:\d\d(?<fraction>[.,]\d{1,7}0*)?)?(?<half>\s?[AP]\.?M\.?)?${ZONE})?`;
const DAY = String.raw`(?<day>\d\d?)(?<ordinal>st|nd|rd|th|er)?`;
const PATTERNS = [
  String.raw`(?<lead>\d{4})(?<s1>[/.-])(?<month>\d\d?)(?<s2>\k<s1>)(?<day>\d\d?)`,
  String.raw`(?<a>\d\d?)(?<s1>[/-]|\. ?)(?<b>\d\d?)(?<s2>\k<s1>)(?<year>\d{4}|(?<=/)\d\d|(?<=\d\d\.\d\d\.)\d\d)`,
  String.raw`${WEEKDAY}${DAY}(?<s1> de |\.? |-|/)(?<name>\p{L}{3,12}\.?)(?<s2> de |,? |-|/)(?<year>\d{4}|\d\d)`,
  String.raw`${WEEKDAY}(?<first>\p{L}{3,12}\.?)(?<s1> )${DAY}(?<s2>,? )(?<year>\d{4})`,
].map((date) => new RegExp(`^${date}${TIME}$`, 'iu'));

function partsOf(text: string): DateParts | undefined {
  if (text.length > LONGEST_DATE) return undefined;
  for (const pattern of PATTERNS) {
    const parts = pattern.exec(text)?.groups;
    if (parts) return parts;
  }
  return undefined;
}

function dayAndMonth(parts: DateParts, order: DateOrder): [day: string | undefined, month: string | undefined] {
  const { a, b } = parts;
  if (a === undefined) return [parts.day, parts.month];
  return order === 'dmy' ? [a, b] : [b, a];
}

function clockOf(parts: DateParts, order: DateOrder): Clock | null {
  const { lead, year = lead ?? '', name = parts.first, time = '', gap = '' } = parts;
  const [day, month = name && monthNamed(name)] = dayAndMonth(parts, order);
  const fullYear =
    year.length === 4 ? year : FIRST_TWO_DIGIT_YEAR + ((Number(year) + 100 - (FIRST_TWO_DIGIT_YEAR % 100)) % 100);
  const clock = time
    .slice(gap.length)
    .replace(/UTC/i, 'Z')
    .replace(/([AP])\.?M\.?/i, '$1M');
  return parseIsoClock(`${fullYear}-${month}-${day}${clock && ` ${clock}`}`);
}

function isoClock(text: string): Clock | null {
  return text.length === 10 && text[4] === '-' && text[7] === '-' ? parseIsoClock(text) : null;
}

export function readDate(text: string, order: DateOrder): DateTime | undefined {
  const parts = isoClock(text) ? undefined : partsOf(text);
  const clock = parts ? clockOf(parts, order) : isoClock(text);
  return clock ? new DateTime(clock.ms, clock.subTicks, clock.zone) : undefined;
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
  private readonly sample: DateParts = {};
  /** For each part, whether a value below 10 has a leading zero. Undefined until such a value is seen. */
  private readonly padding: { day?: boolean; month?: boolean; hour?: boolean } = {};
  private readonly months = new Map<number, string>();
  private omitsMidnight = false;

  constructor(readonly order: DateOrder) {}

  /** A mask of the text shapes that would show nothing new. */
  get expected(): number {
    if (!this.sample.lead) return 0;
    return (this.omitsMidnight ? DATE : 0) | (this.sample.time ? DATE_AND_TIME : 0);
  }

  accepts(text: string): boolean {
    return readDate(text, this.order) !== undefined;
  }

  see(text: string): void {
    const { sample } = this;
    if (sample.lead && isoClock(text)) {
      this.omitsMidnight = true;
      return;
    }
    const parts = partsOf(text);
    if (!parts || !clockOf(parts, this.order)) {
      this.fits = false;
      return;
    }
    const { a, b, year, s1, time, hour, name = parts.first } = parts;
    if (!sample.s1 || (time && !sample.time)) Object.assign(sample, parts);
    sample.ordinal ??= parts.ordinal;
    if (!sample.zone || /^ ?[a-z]+$/i.test(sample.zone))
      sample.offset ??= /\d/.test(parts.zone ?? '') ? parts.zone : undefined;
    if (name && !this.months.has(monthNamed(name))) this.months.set(monthNamed(name), name);
    this.hasOrder ||= a !== undefined;
    if (a !== undefined && Number(a) !== Number(b)) this.ambiguous ??= text;
    this.isDotted ||= a !== undefined && s1?.[0] === '.';
    this.hasShortYear ||= year?.length === 2;
    const [day, month] = dayAndMonth(parts, this.order);
    this.notePadding('day', day);
    this.notePadding('month', month);
    this.notePadding('hour', hour);
    this.omitsMidnight ||= !time;
  }

  spelling(type: ValueType = DATE_TIME): Spelling {
    // A part whose padding never showed follows the other parts.
    const { day = this.padding.month ?? !this.sample.ordinal, month = day, hour = !this.sample.half } = this.padding;
    const monthWidth = month ? '2' : '1';
    const sample = {
      ...this.sample,
      hour: this.sample.hour && (hour ? '00' : '0'),
      monthWidth: month === day ? undefined : monthWidth,
      months: this.months.size > 0 ? monthWords(this.months).join('|') : undefined,
    };
    return dateSpelling(type, [this.order, sample, day, this.omitsMidnight]);
  }

  private notePadding(part: keyof DateEvidence['padding'], digits: string | undefined): void {
    if (digits?.length === 1) this.padding[part] = false;
    else if (digits?.startsWith('0')) this.padding[part] ??= true;
  }
}

export function dateSpelling(type: ValueType, style: DateStyle): Spelling {
  return {
    type,
    notation: JSON.stringify(style),
    read(text) {
      const date = readDate(text, style[0]);
      return type === DATE_TIME || !date ? date : attempt(() => type.convert(date, DATE_TIME));
    },
    write: (value) => writeDate(value as DateTime, style),
  };
}
