import { dateCodes } from '../../shared/model/showing/date-formats';
import { type ColumnInfo, isNumber } from '../../shared/protocol/messages/document-state';

/** What the choices of number format are made from. */
export interface Details {
  readonly places: number;
  readonly currency: string;
}

export interface FormatChoice {
  readonly label: string;
  /** As a spreadsheet writes it. Empty text is no format. */
  readonly code: string;
}

export function isDate({ type }: Pick<ColumnInfo, 'type'>): boolean {
  return type === 'DateTime' || type === 'DateTimeOffset';
}

export function takesFormat(column: Pick<ColumnInfo, 'family'>): boolean {
  return isNumber(column) || column.family === 'time';
}

export function formatChoices(
  column: Pick<ColumnInfo, 'type' | 'family' | 'spelledFormat'>,
  details: Details,
  locale: string,
): FormatChoice[] {
  const codes = isNumber(column) ? numberCodes(details, locale) : isDate(column) ? dateChoices(locale) : DURATION_CODES;
  const all = { 'As stored': '', ...(column.spelledFormat && { 'As in the file': column.spelledFormat }), ...codes };
  return Object.entries(all).map(([label, code]) => ({ label, code }));
}

const DURATION_CODES = { 'Hours and minutes': '[h]:mm', 'With seconds': '[h]:mm:ss', 'Time of day': 'h:mm AM/PM' };

function numberCodes({ places, currency }: Details, locale: string): Record<string, string> {
  const fraction = places > 0 ? `.${'0'.repeat(places)}` : '';
  const number = `#,##0${fraction}`;
  const sign = currency.replace(/["\\]/g, '').trim();
  const isSignFirst = !/^\d/.test(new Intl.NumberFormat(locale, { style: 'currency', currency: 'EUR' }).format(1));
  const gap = /\p{L}$/u.test(sign) ? ' ' : '';
  const amount = !sign ? number : isSignFirst ? `"${sign}${gap}"${number}` : `${number}" ${sign}"`;
  return {
    Number: number,
    Currency: amount,
    Accounting: `${amount}_);(${amount});"-"_)`,
    Percent: `0${fraction}%`,
    Scientific: `0${fraction}E+00`,
  };
}

function dateChoices(locale: string): Record<string, string> {
  const codes = dateCodes(locale);
  return {
    'Date only': codes.iso,
    'Short date': codes.short,
    'Date with month name': codes.medium,
    'Long date': codes.long,
    'Month and year': codes.month,
    'Date and time': codes.dateTime,
    'Time only': codes.time,
  };
}

/** The details that a code was probably made from. */
export function detailsOf(code: string | undefined, locale: string): Details {
  const usual = /-(US|CA|AU|NZ|MX)$/.test(locale) || locale === 'en' ? '$' : locale.endsWith('-GB') ? '£' : '€';
  const places = code && /[0#]/.test(code) ? (/\.(0+)/.exec(code)?.[1].length ?? 0) : 2;
  return {
    places,
    currency:
      /"\s?([^"-]+?)\s?"|(\p{Sc})/u
        .exec(code ?? '')
        ?.slice(1)
        .find(Boolean) ?? usual,
  };
}
