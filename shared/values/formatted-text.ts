import { format, getFormatInfo, isValidFormat } from 'numfmt';
import { EPOCH_1900, MS_PER_DAY, TICKS_PER_MS } from './time/clock';
import type { DateTime } from './time/date-time';
import { Decimal } from './decimal';
import { ConversionError } from './errors';
import { roundDecimal } from './rounding';
import type { TimeSpan } from './time/time-span';
import { DECIMAL } from './types/decimal';
import { displayText, isNumeric, type Present, type ValueType } from './value-type';
import { quoted } from './wording';

/**
 * The digits that a Double holds exactly. numfmt works on Doubles, so a longer Decimal is formatted by
 * `formatLongDecimal`.
 */
const EXACT_DIGITS = 15;
const FIXED_POINT_FORMAT = /^([^#0;]*)([#,]*)(0*)(?:\.(0*)(#*))?([^#0;%]*)$/;

/** A value in a spreadsheet's number format, such as `#,##0.00` or `yyyy-mm`. */
export function formattedText(value: Present, type: ValueType, pattern: string, locale = 'en'): string {
  if (pattern === '') return '';
  const options = { locale, leap1900: false, nbsp: false };
  if (!isValidFormat(pattern))
    throw new ConversionError(`${quoted(pattern)} is not a format. Write one such as '#,##0.00' or 'yyyy-mm-dd'.`);
  if (type.family === 'time') {
    const ms =
      type.name === 'TimeSpan' ? Number((value as TimeSpan).ticks) / TICKS_PER_MS : (value as DateTime).ms - EPOCH_1900;
    // Rounding the last moment of a day would show the next day.
    return format(pattern, (/s\.0/i.test(pattern) ? ms : Math.floor(ms / 1000) * 1000) / MS_PER_DAY, options);
  }
  if (!isNumeric(type)) return format(pattern, displayText(type, value), options);
  if (type.family === 'float') return format(pattern, Number(type.format(value)), options);
  const exact = DECIMAL.convert(value, type);
  if (digitCount(exact) <= EXACT_DIGITS) return format(pattern, exact.toNumber(), options);
  const { type: kind, maxDecimals, scale } = getFormatInfo(pattern);
  const isFixed = ['number', 'grouped', 'currency', 'percent'].includes(kind);
  const shown = isFixed ? roundDecimal(exact, maxDecimals + Math.round(Math.log10(scale)), 'nearest') : exact;
  return isFixed && digitCount(shown) > EXACT_DIGITS
    ? formatLongDecimal(shown, pattern)
    : format(pattern, shown.toNumber(), options);
}

function digitCount({ units }: Decimal): number {
  return String(units).replace(/^-|0+$/g, '').length;
}

function formatLongDecimal(value: Decimal, pattern: string): string {
  const [, before, optional, zeros, places = '', , after] = FIXED_POINT_FORMAT.exec(pattern) ?? [];
  if (before === undefined)
    throw new ConversionError(
      `${value.toString()} has more digits than ${quoted(pattern)} can show exactly. Round it, or use a format such as '#,##0.00'.`,
    );
  const [whole, fraction = ''] = value.trimmed().toString().replace('-', '').split('.');
  const padded = whole.replace(/^0/, '').padStart(zeros.length, '0');
  const grouped = optional.includes(',') ? padded.replace(/\B(?=(\d{3})+$)/g, ',') : padded;
  const literal = (text: string): string => text.replace(/["\\]/g, '');
  const point = pattern.includes('.') ? `.${fraction.padEnd(places.length, '0')}` : '';
  return `${value.compare(Decimal.from(0)) < 0 ? '-' : ''}${literal(before)}${grouped}${point}${literal(after)}`;
}
