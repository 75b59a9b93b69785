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
  const codes = isNumber(column) ? numberCodes(details, locale) : isDate(column) ? dateCodes(locale) : DURATION_CODES;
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

export function dateCodes(locale: string): Record<string, string> {
  const codeOf = (options: Intl.DateTimeFormatOptions, parts: Partial<Record<string, string>>): string =>
    new Intl.DateTimeFormat(locale, { ...options, timeZone: 'UTC' })
      .formatToParts(Date.UTC(2024, 0, 5, 13))
      .map(({ type, value }) => {
        const plain = value.replace(/\s/g, ' ');
        if (type === 'day' || (type === 'month' && /^\d+$/.test(value))) return type[0].repeat(value.length);
        return parts[type] ?? (/^[-/ ,:]+$/.test(plain) ? plain : `"${plain}"`);
      })
      .join('');
  const year = 'yyyy';
  const time = codeOf({ timeStyle: 'short' }, { hour: 'h', minute: 'mm', dayPeriod: 'AM/PM' });
  const named = codeOf({ year: 'numeric', month: 'short', day: 'numeric' }, { year, month: 'mmm' });
  return {
    'Date only': 'yyyy-mm-dd',
    'Short date': codeOf({ dateStyle: 'short' }, { year }),
    'Date with month name': named,
    'Long date': codeOf({ dateStyle: 'full' }, { year, month: 'mmmm', weekday: 'dddd' }),
    'Month and year': 'mmm yyyy',
    'Date and time': `${named} ${time}`,
    'Time only': time,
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
