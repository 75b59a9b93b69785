import { format as formatted, isValidFormat } from 'numfmt';
import {
  dateText,
  dayStart,
  EPOCH_1900,
  FIRST_TRUE_SERIAL,
  FIRST_MS,
  LAST_MS,
  MS_PER_DAY,
  timeText,
} from '../../values/time/clock';
import { invariantPlaces } from '../../values/reading/numbers/numerals';
import { TimeSpan } from '../../values/time/time-span';
import type { Cell } from '../sheets/workbook';

/** What a cell's number format says about the meaning of its number. */
export interface CellFormat {
  /** `elapsed` is `[h]:mm`, and `code` is digits with zeros in front, such as `000-00-0000`. */
  readonly kind: 'date' | 'time' | 'elapsed' | 'code' | 'truth' | 'number';
  readonly places?: number;
  readonly format?: string;
}

/** Excel counts a 29 February 1900 that never was, and LibreOffice does not. */
export type Calendar = 'excel' | 'true' | '1904';

/** Without it LibreOffice shows 1 and 0. */
export const TRUTH_FORMAT = '"TRUE";"TRUE";"FALSE"';
const EPOCH_1904 = dayStart(1904, 1, 1);
/** A number this large that is shown as a clock time has a date too. */
const LONGEST_CLOCK_DAYS = 1000;

const BUILT_IN: Record<number, string | undefined> = {
  1: '0',
  2: '0.00',
  3: '#,##0',
  4: '#,##0.00',
  9: '0%',
  10: '0.00%',
  11: '0.00E+00',
  15: 'd-mmm-yy',
  16: 'd-mmm',
  17: 'mmm-yy',
  18: 'h:mm AM/PM',
  19: 'h:mm:ss AM/PM',
  20: 'h:mm',
  21: 'h:mm:ss',
  37: '#,##0;(#,##0)',
  38: '#,##0;(#,##0)',
  39: '#,##0.00;(#,##0.00)',
  40: '#,##0.00;(#,##0.00)',
  45: 'mm:ss',
  46: '[h]:mm:ss',
  47: 'mm:ss.0',
};

/** Some built-in formats depend on the reader's language, so only their meaning is known. */
function localFormat(id: number): CellFormat {
  const within = (...ranges: [number, number][]): boolean => ranges.some(([first, last]) => id >= first && id <= last);
  if (within([32, 33], [75, 76], [78, 80])) return { kind: 'time' };
  if (within([14, 14], [22, 22], [27, 36], [50, 58], [71, 81])) return { kind: 'date' };
  return { kind: 'number', places: within([7, 8], [43, 44]) ? 2 : undefined };
}

export function cellFormatOf(formatId: number, given: string | undefined): CellFormat {
  const code = given ?? BUILT_IN[formatId];
  if (code === undefined) return localFormat(formatId);
  if (code === TRUTH_FORMAT || code === 'BOOLEAN') return { kind: 'truth' };
  const [first] = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, '').split(';');
  const format = /^(general|@)?$/i.test(code) || !isValidFormat(code) ? undefined : code;
  if (/\[[hms]+\]/i.test(first)) return { kind: 'elapsed', format };
  if (/[yd]/i.test(first) || (/m/i.test(first) && !/[hs]/i.test(first))) return { kind: 'date', format };
  if (/[hs]/i.test(first)) return { kind: 'time', format };
  if (format && /^[-\s()/]*0[-\s()/]*0[-0\s()/]*$/.test(first) && !/\p{Sc}/u.test(code))
    return { kind: 'code', format };
  return { kind: 'number', places: /%|e/i.test(first) ? undefined : /\.(0+)/.exec(first)?.[1].length, format };
}

/** A number as invariant text. Its format may add zeros, but never rounds it. */
export function numberCell(column: number, written: string, cellFormat: CellFormat, calendar: Calendar): Cell {
  const { kind, places, format } = cellFormat;
  if (kind === 'number' && isAsPrinted(written, places))
    return { column, text: padded(written, places), kind: 'exact', format };
  const value = Number(written);
  // Programs other than Excel write more digits than a Double holds, and those are kept.
  if ((written.length >= 16 && /^-?\d{16,}$/.test(written)) || !Number.isFinite(value))
    return { column, text: written, kind: 'exact' };
  if (kind === 'truth' && (value === 0 || value === 1)) return { column, text: String(value === 1), kind: 'exact' };
  const ms = Math.round(value * MS_PER_DAY);
  if ((kind === 'time' && Math.abs(value) < LONGEST_CLOCK_DAYS) || (kind === 'elapsed' && Math.abs(value) < 1e6))
    return { column, text: new TimeSpan(BigInt(ms) * 10_000n).toString(), kind: 'exact', format };
  const isDayOff = calendar === 'excel' && value >= 0 && value < FIRST_TRUE_SERIAL - 1;
  const clock = {
    ms: (calendar === '1904' ? EPOCH_1904 : EPOCH_1900) + ms + (isDayOff ? MS_PER_DAY : 0),
    subTicks: 0,
    zone: null,
  };
  if ((kind === 'date' || kind === 'time') && clock.ms >= FIRST_MS && clock.ms <= LAST_MS) {
    const text = ms % MS_PER_DAY === 0 ? dateText(clock) : `${dateText(clock)}T${timeText(clock)}`;
    return { column, text, kind: 'exact', format: kind === 'date' ? format : undefined };
  }
  const text = String(value);
  if (kind === 'code' && /^\d+$/.test(text)) {
    const shown = formatted(format as string, value, { nbsp: false });
    return { column, text: shown, kind: /\D/.test(shown) ? 'text' : 'exact' };
  }
  return {
    column,
    text: text.includes('e') ? text : padded(text, places),
    kind: 'exact',
    format: kind === 'number' ? format : undefined,
  };
}

/** Whether a number prints as this text again, but for zeros at the end that its format would add. */
function isAsPrinted(text: string, places = 0): boolean {
  // A small fraction may print with an exponent.
  const own = text.startsWith('0.') ? -1 : invariantPlaces(text);
  return own >= 0 && (own <= places || !text.endsWith('0'));
}

function padded(text: string, places = 0): string {
  if (places === 0) return text;
  const point = text.indexOf('.');
  return point < 0 ? `${text}.${'0'.repeat(places)}` : text.padEnd(point + 1 + places, '0');
}

/** A workbook writes the characters that XML cannot hold as `_x000D_`. */
export function unescapeCell(text: string): string {
  return !text.includes('_x')
    ? text
    : text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/**
 * An underscore that could begin an escape is escaped itself. The closing one is not looked for, since it may come from
 * the escape of the next character. LibreOffice also takes `_X` and fewer than four digits.
 */
export function escapeCell(text: string): string {
  // eslint-disable-next-line no-control-regex -- these are the characters to escape
  return text.replace(/[\0-\x08\x0b-\x1f\ufffe\uffff]|\p{Surrogate}|_(?=[xX][\da-fA-F])/gu, (character) => {
    return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
  });
}
