import { dayOf, monthEnd, monthOf, plusUnits, timeOfDay, yearOf } from '../../../values/time/calendar';
import { FIRST_MS, LAST_MS, MS_PER_DAY } from '../../../values/time/clock';
import { DateTime } from '../../../values/time/date-time';
import { Decimal } from '../../../values/decimal';
import { ConversionError } from '../../../values/errors';
import { DECIMAL } from '../../../values/types/decimal';
import { isNumeric, type Present, type Value, type ValueType } from '../../../values/value-type';

/** The value that comes so many places after the last one, from 1. */
export type Series = (distance: number) => Value;

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const DAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');
const CYCLES = [MONTHS, DAYS]
  .flatMap((names) => [names, names.map((name) => name.slice(0, 3))])
  .concat([['Q1', 'Q2', 'Q3', 'Q4']]);
/** The last number in a text, if it is short enough to count with. */
const NUMBERED = /^(.*?)(?<!\d)(\d{1,15})(\D*)$/s;

/** Numbers or dates that rise or fall evenly. */
function evenSeries(type: ValueType, values: readonly Present[]): Series | undefined {
  const isDate = type.name === 'DateTime';
  if (values.length < 2 || !(isDate || isNumeric(type))) return undefined;
  const numbers = values.map((value) => (isDate ? Decimal.from((value as DateTime).ms) : DECIMAL.convert(value, type)));
  const step = numbers[1].subtract(numbers[0]);
  if (numbers.some((number, at) => at > 0 && !number.subtract(numbers[at - 1]).equals(step))) return undefined;
  return (distance) => {
    const number = numbers[numbers.length - 1].add(step.multiply(Decimal.from(distance)));
    return isDate ? movedTo(values[values.length - 1] as DateTime, number.toNumber()) : type.convert(number, DECIMAL);
  };
}

/**
 * What a spreadsheet's fill handle would go on with: also months, a single date, numbered texts, and the names of
 * days and months. A single number is no series.
 * @param direction The step from a single value.
 */
export function seriesAfter(type: ValueType, values: readonly Present[], direction: 1 | -1): Series | undefined {
  if (type.name === 'String') return cycle(values as string[], direction) ?? numbered(values as string[], direction);
  if (type.name !== 'DateTime') return evenSeries(type, values);
  const dates = values as DateTime[];
  if (dates.length > 1) return monthly(dates) ?? evenSeries(type, dates);
  return (distance) => movedTo(dates[0], dates[0].ms + distance * direction * MS_PER_DAY);
}

function stepOf(numbers: readonly number[], single: number): number | undefined {
  const step = numbers.length > 1 ? numbers[1] - numbers[0] : single;
  return numbers.every((number, at) => number === numbers[0] + at * step) ? step : undefined;
}

function monthly(dates: readonly DateTime[]): Series | undefined {
  const [{ ms: first }] = dates;
  const step = stepOf(
    dates.map(({ ms }) => yearOf(ms) * 12 + monthOf(ms)),
    0,
  );
  if (!step) return undefined;
  const sameDay = (months: number): number => plusUnits(first, months, 'month');
  const lastDay = (months: number): number => monthEnd(first, months) + timeOfDay(first);
  const ways = dayOf(first) === dayOf(monthEnd(first, 0)) ? [lastDay, sameDay] : [sameDay];
  const way = ways.find((one) => dates.every(({ ms }, at) => ms === one(at * step)));
  return way && ((distance) => movedTo(dates[0], way((dates.length - 1 + distance) * step)));
}

function movedTo({ subTicks, zone }: DateTime, ms: number): DateTime {
  if (ms < FIRST_MS || ms > LAST_MS) throw new ConversionError('A date must lie in the years 1 to 9999.');
  return new DateTime(ms, subTicks, zone);
}

function cycle(texts: readonly string[], direction: number): Series | undefined {
  const [first] = texts;
  const cased = (name: string): string =>
    first === first.toUpperCase() ? name.toUpperCase() : first === first.toLowerCase() ? name.toLowerCase() : name;
  const names = CYCLES.map((one) => one.map(cased)).find((one) => texts.every((text) => one.includes(text)));
  if (!names) return undefined;
  const wrapped = (place: number): number => ((place % names.length) + names.length) % names.length;
  const places = texts.map((text) => names.indexOf(text));
  const step = places.length > 1 ? places[1] - places[0] : direction;
  if (places.some((place, at) => place !== wrapped(places[0] + at * step))) return undefined;
  return (distance) => names[wrapped(places[places.length - 1] + distance * step)];
}

function numbered(texts: readonly string[], direction: number): Series | undefined {
  const parts = texts.map((text) => NUMBERED.exec(text) ?? []);
  const [, before, digits, after] = parts[0] as (string | undefined)[];
  if (digits === undefined || parts.some((one) => one[1] !== before || one[3] !== after)) return undefined;
  const numbers = parts.map((one) => Number(one[2]));
  const step = stepOf(numbers, direction);
  if (step === undefined) return undefined;
  const width = parts.some((one) => /^0\d/.test(one[2] as string)) ? digits.length : 0;
  // A text has no sign, so as in Excel it counts up again after zero.
  return (distance) =>
    before + String(Math.abs(numbers[numbers.length - 1] + distance * step)).padStart(width, '0') + after;
}
