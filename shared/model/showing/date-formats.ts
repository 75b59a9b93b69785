/** A spreadsheet's format codes for a locale's usual ways to write a date. */
export function dateCodes(locale: string): Record<DateStyle, string> {
  const codeOf = (options: Intl.DateTimeFormatOptions, parts: Partial<Record<string, string>>): string =>
    new Intl.DateTimeFormat(locale, { ...options, timeZone: 'UTC' })
      .formatToParts(Date.UTC(2024, 0, 5, 13))
      .map(({ type, value }) => {
        const literal = value.replace(/\s/g, ' ');
        if (type === 'day' || (type === 'month' && /^\d+$/.test(value))) return type[0].repeat(value.length);
        return parts[type] ?? (/^[-/ ,:]+$/.test(literal) ? literal : `"${literal}"`);
      })
      .join('');
  const year = 'yyyy';
  const time = codeOf({ timeStyle: 'short' }, { hour: 'h', minute: 'mm', dayPeriod: 'AM/PM' });
  const named = codeOf({ year: 'numeric', month: 'short', day: 'numeric' }, { year, month: 'mmm' });
  return {
    iso: 'yyyy-mm-dd',
    short: codeOf({ dateStyle: 'short' }, { year }),
    medium: named,
    long: codeOf({ dateStyle: 'full' }, { year, month: 'mmmm', weekday: 'dddd' }),
    month: 'mmm yyyy',
    dateTime: `${named} ${time}`,
    time,
  };
}

type DateStyle = 'iso' | 'short' | 'medium' | 'long' | 'month' | 'dateTime' | 'time';
