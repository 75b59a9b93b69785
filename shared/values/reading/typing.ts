import { isNumeric, type ValueType } from '../value-type';
import type { Conventions } from './column-evidence';
import { movePoint } from './numbers/numerals';

/** How the person at the keyboard writes. It settles only what a text leaves open, and never applies to a file. */
export interface Typing extends Conventions {
  /** For a date that is typed without one. */
  readonly year?: number;
}

/** As .NET's invariant culture reads. */
export const INVARIANT_TYPING: Typing = { decimalMark: '.', dateOrder: 'mdy' };

/** Where the year comes first, 3/4/2025 stays in doubt. */
export function typingOf(locale: string): Typing {
  const mark = new Intl.NumberFormat(locale).formatToParts(1.5).find(({ type }) => type === 'decimal')?.value;
  const [first] = new Intl.DateTimeFormat(locale).formatToParts(0).filter(({ type }) => type !== 'literal');
  return {
    decimalMark: mark === ',' ? ',' : '.',
    dateOrder: first.type === 'day' ? 'dmy' : first.type === 'month' ? 'mdy' : undefined,
    year: new Date().getFullYear(),
  };
}

/** A column's display format is this extended property: a number format as spreadsheets write them. */
export const FORMAT_PROPERTY = 'Rowhouse_Format';

export function isPercentFormat(format: string | undefined): boolean {
  return !!format?.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]/g, '').includes('%');
}

/** A value's invariant text as it would be typed, so that reading it gives the same value again. */
export function asTyped(
  text: string,
  type: Pick<ValueType, 'family'>,
  format: string | undefined,
  { decimalMark }: Typing,
): string {
  if (!isNumeric(type) || !/^-?\d/.test(text)) return text;
  const own = isPercentFormat(format) ? `${text.replace(/[^-].*/, (size) => movePoint(size, 2))}%` : text;
  return decimalMark === ',' ? own.replace('.', ',') : own;
}
