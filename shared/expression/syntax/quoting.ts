import { DateTime, DateTimeOffset } from '../../values/time/date-time';
import { ArgumentError } from '../../values/errors';
import { typeOfValue } from '../../values/types/object';
import type { Value } from '../../values/value-type';
import { RESERVED_WORDS } from './parser';
import { matchAt, WORD } from './tokens';
import { requireText } from '../../values/arguments';

/**
 * A column or relation name as an expression must spell it.
 * @example quoteName('Unit Price') // '[Unit Price]'
 */
export function quoteName(name: string): string {
  requireText(name, 'A name');
  const bare = matchAt(WORD, name, 0) === name && !RESERVED_WORDS.has(name.toUpperCase());
  return bare ? name : `[${name.replace(/[\\\]]/g, '\\$&')}]`;
}

/**
 * A value as an expression must spell it, so that no text can be read as an operator.
 * @example `Name = ${quoteValue("O'Neil")}` // "Name = 'O''Neil'"
 */
export function quoteValue(value: Value): string {
  if (value === null) return 'null';
  if (typeof value === 'string') return `'${value.replaceAll("'", "''")}'`;
  if (typeof value === 'boolean') return String(value);
  if (value instanceof Date) return quoteValue(DateTime.fromDate(value));
  if (value instanceof DateTime) return `#${value.toString()}#`;
  const type = typeOfValue(value);
  if (type.family === 'other') throw new ArgumentError(`An expression cannot hold a value of type ${type.name}.`);
  const text = typeof value === 'number' ? String(value) : type.format(value);
  const hasNoLiteral =
    value instanceof DateTimeOffset ||
    type.name === 'TimeSpan' ||
    type.name === 'UInt64' ||
    /N|I|^-9223372036854775808$/.test(text);
  if (hasNoLiteral) return `Convert('${text}', 'System.${type.name}')`;
  // Without its point a long Decimal would be read as a Double, and without an exponent a Double as a Decimal.
  let suffix = '';
  if (type.name === 'Decimal' && !text.includes('.')) suffix = '.0';
  else if (type.name === 'Double' && needsExponent(text)) suffix = 'e0';
  return text.startsWith('-') ? `(${text}${suffix})` : text + suffix;
}

/**
 * A LIKE pattern, with its quotes, that matches this text literally.
 * @example `Name LIKE ${quoteLikePattern('50%', 'contains')}` // "Name LIKE '*50[%]*'"
 */
export function quoteLikePattern(text: string, match: 'equals' | 'startsWith' | 'endsWith' | 'contains'): string {
  requireText(text, 'The text');
  const before = match === 'contains' || match === 'endsWith' ? '*' : '';
  const after = match === 'contains' || match === 'startsWith' ? '*' : '';
  return quoteValue(before + text.replace(/[*%[\]]/g, '[$&]') + after);
}

/** Up to 15 digits, a numeral without an exponent means the same to a Decimal column as to a Double column. */
function needsExponent(text: string): boolean {
  return !text.includes('e') && text.includes('.') && text.replace(/\D/g, '').length > 15;
}

/** What a grid calls a parent's column that it shows among its own. */
export function parentColumnName(relation: string, column: string): string {
  return `Parent(${quoteName(relation)}).${quoteName(column)}`;
}
