import type { Mistake } from './mistakes';

/**
 * Matches a quoted text or a date that starts with two small numbers and a year. The other alternatives skip the
 * remaining texts and bracketed names.
 */
const WRITTEN = /(['#])\s*(\d\d?)[/.-](\d\d?)[/.-](\d{4}|\d\d)(?:\s[^'#]*)?\1|'(?:''|[^'])*'|\[(?:\\.|[^\]])*\]/g;
const MONTHS = 12;

/** Expressions read `01/09/2026` as .NET does, with the month first, which much of the world does not mean. */
export function doubtfulDates(source: string): Mistake[] {
  return [...source.matchAll(WRITTEN)].flatMap(({ 0: found, 2: first, 3: second, 4: year, index: start }) => {
    const month = Number(first);
    const day = Number(second);
    if (!(month <= MONTHS && day <= MONTHS && month !== day)) return [];
    const advice = `As a date, ${found} has the month first. If you mean the day first, write ${dateLiteral(year, day, month)}`;
    return { start, end: start + found.length, advice };
  });
}

export function dateLiteral(year: string, month: number, day: number): string {
  return `#${year.padStart(4, '20')}-${[month, day].map((part) => String(part).padStart(2, '0')).join('-')}#`;
}
