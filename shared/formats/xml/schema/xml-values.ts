import { dateText, timeText, zoneText } from '../../../values/time/clock';
import { DateTime } from '../../../values/time/date-time';
import type { Present, ValueType } from '../../../values/value-type';

/** How a column's values stand in XML. */
export interface XmlSpelling {
  parse(text: string): Present;
  format(value: Present): string;
}

/** XSD's partial dates. Each is filled out to a whole one, and written short again while it still fits. */
const PARTIAL_DATES: Record<string, { pattern: RegExp; whole: string; short: (date: string, time: string) => string }> =
  {
    date: { pattern: /^(\d{4}-\d\d-\d\d)/, whole: '$1T00:00:00', short: (date) => date },
    time: { pattern: /^(\d\d:\d\d:\d\d(?:\.\d+)?)/, whole: '0001-01-01T$1', short: (_date, time) => time },
    gYearMonth: {
      pattern: /^(\d{4}-\d\d)(?![-\d]\d\d(?!:))/,
      whole: '$1-01T00:00:00',
      short: (date) => date.slice(0, 7),
    },
    gYear: { pattern: /^(\d{4})(?=$|Z|[+-]\d\d:)/, whole: '$1-01-01T00:00:00', short: (date) => date.slice(0, 4) },
    gMonthDay: { pattern: /^--(\d\d-\d\d)/, whole: '1904-$1T00:00:00', short: (date) => `-${date.slice(4)}` },
    gMonth: { pattern: /^--(\d\d)(?:--)?/, whole: '1904-$1-01T00:00:00', short: (date) => `-${date.slice(4, 7)}` },
    gDay: { pattern: /^---(\d\d)/, whole: '1904-01-$1T00:00:00', short: (date) => `--${date.slice(7)}` },
  };

export function xmlSpellingOf(type: ValueType, xsdType: string | undefined): XmlSpelling {
  if (type.name !== 'DateTime' || !xsdType || !Object.hasOwn(PARTIAL_DATES, xsdType)) return type;
  const { pattern, whole, short } = PARTIAL_DATES[xsdType];
  const parse = (text: string): DateTime =>
    DateTime.parse(text.includes('T') ? text : text.trim().replace(pattern, whole));
  return {
    parse,
    format(value) {
      const time = value as DateTime;
      const text = short(dateText(time), timeText(time)) + zoneText(time.zone);
      return parse(text).compare(time) === 0 ? text : time.toString();
    },
  };
}
