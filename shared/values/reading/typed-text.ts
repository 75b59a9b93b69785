import { ConversionError } from '../errors';
import type { DateTime } from '../time/date-time';
import { inTimeZone } from '../time/time-zones';
import { parseExactly } from '../type-list';
import { DATE_TIME } from '../types/times';
import { isNumeric, type Present, type Value, type ValueType } from '../value-type';
import { quoted } from '../wording';
import { type Conventions, doubtText, evidenceOf } from './column-evidence';
import { readDate } from './dates/dates';
import { type DecimalMark, movePoint, numeralOf } from './numbers/numerals';
import { attempt, NULL_MARKERS } from './spelling';
import { readTime } from './dates/times';
import { readBoolean } from './booleans';
import { INVARIANT_TYPING, isPercentFormat, type Typing } from './typing';

export type TextReader = (text: string | null) => Value;

/** A column that text is going into. */
export interface Destination {
  readonly type: ValueType;
  /** The column's display format. */
  readonly format?: string;
  /** The decimal mark of the spelling that the column is shown in. */
  readonly mark?: DecimalMark;
  /** The decimal mark of the file that the column came from. */
  readonly fileMark?: DecimalMark;
  /** Where a time without an offset lies, if not in UTC. */
  readonly timeZone?: string;
  /** The texts were made by a program, so the user's locale has no say. */
  readonly isInvariant?: boolean;
  /** The other texts going into it, which may settle what one alone does not. */
  neighbours(): Iterable<string | null>;
}

export function keepsText({ name }: ValueType): boolean {
  return name === 'String' || name === 'Object';
}

/** Reads what a person typed or pasted: in any spelling that a file may have, and in their own where that is open. */
export function textReader(destination: Destination, own: Typing): TextReader {
  const { type, isInvariant, timeZone } = destination;
  if (timeZone) {
    const readClock = textReader({ ...destination, type: DATE_TIME, timeZone: undefined }, own);
    return (given) => {
      const clock = readClock(given) as DateTime | null;
      return clock && inTimeZone(clock, timeZone);
    };
  }
  const typing = isInvariant ? INVARIANT_TYPING : own;
  let settled: Conventions | undefined;
  const evident = (): Conventions => (settled ??= evidenceOf(destination.neighbours(), type).conventions);
  const conventions = (): Conventions => {
    // Among numbers like 1.234,50 a plain 1.234 is a thousand, so the neighbours have the first word.
    const { decimalMark = typing.decimalMark, dateOrder = typing.dateOrder } = evident();
    return { decimalMark, dateOrder };
  };
  const read = (text: string): Present | undefined => {
    if (isNumeric(type)) return typedNumber(text, destination, conventions, evident);
    if (type.name === 'TimeSpan') return readTime(text.replace(/^(\d\d?)(?=\s?[ap]\.?m\.?$)/i, '$1:00'));
    if (type.family === 'time') return typedDate(text, type, conventions, typing.year);
    return type.name === 'Boolean' ? readBoolean(text) : undefined;
  };
  return (given) => {
    if (given === null || keepsText(type)) return given;
    if (type.name === 'Char') return given === '' ? null : type.parse(given);
    const text = given.trim();
    if (text === '' || (NULL_MARKERS.has(text) && type.name !== 'Byte[]')) return null;
    return read(text) ?? parseExactly(text, type);
  };
}

function typedNumber(
  text: string,
  { type, format, mark: shown, fileMark }: Destination,
  conventions: () => Conventions,
  evident: () => Conventions,
): Present | undefined {
  const point = numeralOf(text, '.');
  const comma = /[.,．，]/.test(text) ? numeralOf(text, ',') : undefined;
  const settled = (given: string): DecimalMark | undefined => {
    const { decimalMark } = conventions();
    const lone = text.includes('.') ? '.' : ',';
    // Where the column is written in another way than the user writes, an amount is the column's, and 1.125% is no thousand.
    if (given && shown && shown !== decimalMark) return given === '%' ? lone : shown;
    // Typing the very digits that a cell shows, or its file has, must not give a thousand times as much.
    if (lone === (shown ?? fileMark) && decimalMark && decimalMark !== lone && !evident().decimalMark) return undefined;
    return decimalMark ?? (lone === '.' ? lone : undefined);
  };
  const mark = point && comma ? settled(point.unit) : point ? '.' : ',';
  if (!mark)
    throw new ConversionError(
      `${quoted(text)} could have ${doubtText('decimalMark')}. Write ${text.replace(/[.,]/, '')} or ${text.includes('.') ? text.replace('.', ',') : text.replace(',', '.')}.`,
    );
  const { invariant = /^[+-]?\d+\.?\d*$/.test(text) ? text : undefined, unit = '' } =
    (mark === '.' ? point : comma) ?? {};
  if (invariant === undefined) return undefined;
  const own = format?.replace(/\[\$([^\]-]*)[^\]]*\]/g, '$1').match(/\p{Sc}/u)?.[0];
  if (own && /\p{Sc}/u.test(unit) && !unit.includes(own))
    throw new ConversionError(`${quoted(text)} is not in this column's currency, ${own}.`);
  if (unit && (unit === '%' ? own : isPercentFormat(format)))
    throw new ConversionError(`${quoted(text)} does not fit a column of ${own ? 'amounts' : 'percentages'}.`);
  const scaled =
    unit === '' && isPercentFormat(format) ? invariant.replace(/\d.*/, (size) => movePoint(size, -2)) : invariant;
  return parseExactly(type.family === 'integer' ? scaled.replace(/\.0+$/, '') : scaled, type);
}

function typedDate(
  given: string,
  type: ValueType,
  conventions: () => Conventions,
  year: number | undefined,
): Present | undefined {
  // In a file 3.4.25 may be a version, but here a date is expected.
  const padded = given.replace(
    /^(\d\d?)\.(\d\d?)\.(?=\d\d\b)/,
    (_, day: string, month: string) => `${day.padStart(2, '0')}.${month.padStart(2, '0')}.`,
  );
  const text = year === undefined ? padded : withYear(padded, year);
  const dayFirst = readDate(text, 'dmy');
  const monthFirst = readDate(text, 'mdy');
  const isOpen = dayFirst && monthFirst && dayFirst.ms !== monthFirst.ms;
  const order = !isOpen ? (dayFirst ? 'dmy' : 'mdy') : /^\d+\./.test(text) ? 'dmy' : conventions().dateOrder;
  if (!order)
    throw new ConversionError(
      `${quoted(given)} could have ${doubtText('dateOrder')}. Write the year first, then the month and the day.`,
    );
  const date = order === 'dmy' ? dayFirst : monthFirst;
  return date && attempt(() => type.convert(date, DATE_TIME));
}

/** `Jan 5`, `5 Jan`, `3/4` and `5.1.` are in the present year. */
function withYear(text: string, year: number): string {
  const [, date, time = ''] =
    /^(\d\d?[/-]\d\d?|\d\d?\.\d\d?\.|\p{L}{3,}\.? \d\d?[a-z]{0,2}|\d\d?[a-z]{0,2}\.?[ -]\p{L}{3,}\.?)( \d\d?:.*)?$/iu.exec(
      text,
    ) ?? [];
  if (!date) return text;
  const gap = /^\d+\.\d+\.$/.test(date) ? '' : (/[/-]/.exec(date)?.[0] ?? ' ');
  return `${date}${gap}${year}${time}`;
}
