import { dateText, dayStart, MS_PER_DAY, timeText } from '../../values/clock';
import { TimeSpan } from '../../values/time-span';

/** What a cell's number format says about the meaning of its number. */
export type NumberLook = { kind: 'date' | 'time' | 'plain' } | { kind: 'places' | 'zeros'; count: number };

export const EPOCH_1900 = dayStart(1899, 12, 30);
export const EPOCH_1904 = dayStart(1904, 1, 1);
/** Excel counts a 29 February 1900 that never was, so serial numbers below this are a day off. */
export const FIRST_TRUE_SERIAL = 61;

const BUILT_IN: Record<number, string | undefined> = {
  2: '0.00',
  4: '0.00',
  39: '0.00',
  40: '0.00',
  18: 'h',
  19: 'h',
  20: 'h',
  21: 'h',
  45: 'h',
  46: 'h',
  47: 'h',
};

export function lookOf(formatId: number, code: string | undefined): NumberLook {
  const isBuiltInDate =
    (formatId >= 14 && formatId <= 17) ||
    formatId === 22 ||
    (formatId >= 27 && formatId <= 36) ||
    (formatId >= 50 && formatId <= 58);
  const [first] = (code ?? BUILT_IN[formatId] ?? (isBuiltInDate ? 'y' : ''))
    .replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, '')
    .split(';');
  if (/[yd]/i.test(first) || (/m/i.test(first) && !/[hs]/i.test(first))) return { kind: 'date' };
  if (/[hs]/i.test(first)) return { kind: 'time' };
  if (/^0{2,}$/.test(first)) return { kind: 'zeros', count: first.length };
  const places = /%|e/i.test(first) ? undefined : /\.(0+)/.exec(first)?.[1];
  return places ? { kind: 'places', count: places.length } : { kind: 'plain' };
}

/** A number cell as invariant text. Its format may add zeros, but never rounds it. */
export function numberText(value: number, look: NumberLook, epoch: number): string {
  const ms = Math.round(value * MS_PER_DAY);
  if (look.kind === 'time' && Math.abs(value) < 1e6) return new TimeSpan(BigInt(ms) * 10_000n).toString();
  if (look.kind === 'date' && value >= 0 && epoch + ms < dayStart(9999, 12, 31) + MS_PER_DAY) {
    const clock = {
      ms: epoch + ms + (epoch === EPOCH_1900 && value < FIRST_TRUE_SERIAL - 1 ? MS_PER_DAY : 0),
      subTicks: 0,
      zone: null,
    };
    return ms % MS_PER_DAY === 0 ? dateText(clock) : `${dateText(clock)}T${timeText(clock)}`;
  }
  const text = String(value);
  if (text.includes('e') || !('count' in look)) return text;
  if (look.kind === 'zeros') return /^\d+$/.test(text) ? text.padStart(look.count, '0') : text;
  const [whole, fraction = ''] = text.split('.');
  return `${whole}.${fraction.padEnd(look.count, '0')}`;
}

/** A workbook writes the characters that XML cannot hold as `_x000D_`. */
export function unescapeCell(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

export function escapeCell(text: string): string {
  // eslint-disable-next-line no-control-regex -- these are the characters to escape
  return text.replace(/[\0-\x08\x0b-\x1f\ufffe\uffff]|\p{Surrogate}|_(?=x[\da-fA-F]{4}_)/gu, (character) => {
    return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
  });
}
