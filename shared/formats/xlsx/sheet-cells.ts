import { EPOCH_1900, FIRST_TRUE_SERIAL, MS_PER_DAY } from '../../values/time/clock';
import type { DateTime } from '../../values/time/date-time';
import { Decimal } from '../../values/decimal';
import type { TimeSpan } from '../../values/time/time-span';
import { parseExactly } from '../../values/type-list';
import { DOUBLE } from '../../values/types/floats';
import { typedOf } from '../../values/types/object';
import { isNumeric, type Present, type ValueType } from '../../values/value-type';
import { attempt } from '../../values/reading/spelling';
import { TRUTH_FORMAT } from './cell-text';

/** A value as Excel can hold it. */
export type SheetCell =
  | { readonly kind: 'number'; readonly text: string; readonly format: string }
  | { readonly kind: 'boolean'; readonly text: string }
  /** `isFallback` marks a number or time that Excel would have changed. */
  | { readonly kind: 'text'; readonly text: string; readonly isFallback?: boolean };

export const GENERAL = 'General';
const EXCEL_DIGITS = 15;
const TICKS_PER_MS = 10_000n;
export const MOST_PLACES = 15;
export const LONGEST_TEXT = 32_767;
export const DATE_FORMAT = 'yyyy\\-mm\\-dd';

/** Every number format that a cell may get. A format's position is its style number. */
export const FORMATS: readonly string[] = [
  GENERAL,
  '@',
  '0',
  DATE_FORMAT,
  'yyyy\\-mm\\-dd\\ hh:mm:ss',
  'yyyy\\-mm\\-dd\\ hh:mm:ss.000',
  '[h]:mm:ss',
  '[h]:mm:ss.000',
  ...Array.from({ length: MOST_PLACES }, (_, at) => placesFormat(at + 1)),
  TRUTH_FORMAT,
];

export function placesFormat(places: number): string {
  return places > 0 ? `0.${'0'.repeat(places)}` : '0';
}

/** Whether a number or a time would have to be written as text. */
export function needsText(value: Present, type: ValueType): boolean {
  if (type.name === 'DateTime') return !timeCell(type, value);
  const size = Math.abs(typeof value === 'number' ? value : value instanceof Decimal ? Number(value.units) : NaN);
  return !(size === 0 || (size > 1e-9 && size < 1e15)) && 'isFallback' in sheetCell(value, type);
}

export function sheetCell(held: Present, heldType: ValueType): SheetCell {
  const { type, value } = heldType.name === 'Object' ? typedOf(held) : { type: heldType, value: held };
  const text = type.name === 'TimeSpan' ? String(value) : type.format(value);
  if (type.family === 'boolean') return { kind: 'boolean', text: value ? '1' : '0' };
  if (!isNumeric(type) && type.family !== 'time') return { kind: 'text', text };
  return (
    (isNumeric(type) ? numberCell(text, type, value) : timeCell(type, value)) ?? {
      kind: 'text',
      text,
      isFallback: true,
    }
  );
}

function numberCell(text: string, type: ValueType, value: Present): SheetCell | undefined {
  const digits = text.replace(/E.*|\D/g, '').replace(/^0+/, '');
  const size = Math.abs(Number(text));
  // A cell holds any Double, but Excel shows 15 digits. That would look like a change in a whole number, such as an id.
  const isShort = (type.family === 'integer' ? digits : digits.replace(/0+$/, '')).length <= EXCEL_DIGITS;
  const isDouble =
    type.family === 'float' || (/\.\d*[1-9]/.test(text) && attempt(() => parseExactly(text, DOUBLE)) !== undefined);
  if (!(isShort || isDouble) || !(size === 0 || (size > 1e-307 && size < 1e308))) return undefined;
  const places = type.family === 'decimal' ? (value as Decimal).scale : 0;
  const format = type.family === 'float' || !isShort || places > MOST_PLACES ? GENERAL : placesFormat(places);
  return { kind: 'number', text, format };
}

/** Excel has no time zones, nothing finer than a millisecond, and no dependable dates before March 1900. */
function timeCell(type: ValueType, value: Present): SheetCell | undefined {
  if (type.name === 'TimeSpan') {
    const { ticks } = value as TimeSpan;
    const ms = Number(ticks / TICKS_PER_MS);
    if (ticks < 0n || ticks % TICKS_PER_MS !== 0n || ms > 1e5 * MS_PER_DAY) return undefined;
    return { kind: 'number', text: String(ms / MS_PER_DAY), format: FORMATS[ms % 1000 === 0 ? 6 : 7] };
  }
  const { ms, subTicks } = value as DateTime;
  const serial = (ms - EPOCH_1900) / MS_PER_DAY;
  if (type.name === 'DateTimeOffset' || subTicks !== 0 || serial < FIRST_TRUE_SERIAL) return undefined;
  return { kind: 'number', text: String(serial), format: FORMATS[ms % MS_PER_DAY === 0 ? 3 : ms % 1000 === 0 ? 4 : 5] };
}
