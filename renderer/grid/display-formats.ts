import { type ColumnInfo, isNumber } from '../../shared/messages/document-state';
import { userLocale } from '../state/locale';
import { ownLook, typedText } from './own-format';

export interface DisplayFormat {
  readonly id: string;
  readonly label: string;
  readonly appliesTo?: 'number' | 'date';
  show(text: string): string;
}

function byLocale<T>(make: (locale: string) => T): () => T {
  const made = new Map<string, T>();
  return () => made.get(userLocale()) ?? (made.set(userLocale(), make(userLocale())).get(userLocale()) as T);
}

/** Given as text, a number is rounded from its exact digits. */
function numberFormat(id: string, label: string, options: Intl.NumberFormatOptions): DisplayFormat {
  const format = byLocale((locale) => new Intl.NumberFormat(locale, options));
  return {
    id,
    label,
    appliesTo: 'number',
    show: (text) => (/\d/.test(text) ? format().format(text as `${number}`) : text),
  };
}

/** The clock time is shown as it was written, whatever the zone of this computer. */
function dateFormat(id: string, label: string, options: Intl.DateTimeFormatOptions): DisplayFormat {
  const format = byLocale((locale) => new Intl.DateTimeFormat(locale, { ...options, timeZone: 'UTC' }));
  const show = (text: string): string => {
    const [date, time = '00:00'] = text.split(' ');
    const instant = new Date(`${date}T${time.slice(0, 8)}Z`);
    return Number.isNaN(instant.getTime()) ? text : format().format(instant);
  };
  return { id, label, appliesTo: 'date', show };
}

const places = (count: number): Intl.NumberFormatOptions => ({
  minimumFractionDigits: count,
  maximumFractionDigits: count,
});

/** They change how a value looks, and never the value. */
const DISPLAY_FORMATS: readonly DisplayFormat[] = [
  numberFormat('grouped', 'With thousands separators', { maximumFractionDigits: 28 }),
  numberFormat('whole', 'Whole number', places(0)),
  numberFormat('places1', 'One decimal place', places(1)),
  numberFormat('places2', 'Two decimal places', places(2)),
  numberFormat('places4', 'Four decimal places', places(4)),
  numberFormat('percent', 'Percentage', { style: 'percent', maximumFractionDigits: 2 }),
  numberFormat('scientific', 'Scientific', { notation: 'scientific' }),
  { id: 'isoDate', label: 'Date only', appliesTo: 'date', show: (text) => text.slice(0, 10) },
  dateFormat('shortDate', 'Short date', { dateStyle: 'short' }),
  dateFormat('mediumDate', 'Date with month name', { dateStyle: 'medium' }),
  dateFormat('dateTime', 'Date and time', { dateStyle: 'medium', timeStyle: 'short' }),
  dateFormat('time', 'Time only', { timeStyle: 'medium' }),
];

export function isDate({ type }: Pick<ColumnInfo, 'type'>): boolean {
  return type === 'DateTime' || type === 'DateTimeOffset';
}

/** The first is for a column whose layout names none. */
export function formatsFor(column: ColumnInfo): DisplayFormat[] {
  const own = column.type === 'Boolean' ? undefined : ownLook(column);
  const stored = { id: own ? 'stored' : '', label: 'As stored', show: (text: string) => typedText(column, text) };
  const others = DISPLAY_FORMATS.filter(({ appliesTo }) =>
    appliesTo === 'number' ? isNumber(column) : isDate(column),
  );
  return [...(own ? [{ id: '', label: 'As in the file', show: own }] : []), stored, ...others];
}
