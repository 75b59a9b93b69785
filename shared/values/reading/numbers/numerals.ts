export type DecimalMark = '.' | ',';

/** A longer whole number is an id rather than a quantity, and a spreadsheet would round it. */
export const LONGEST_WHOLE = 15;
export const LONGEST_SMALL_WHOLE = 9;
/** Stands for the digits in a template such as `($#)`. */
export const DIGITS = '#';

/** Whether the marks among full-width digits are wide too. `unmarked` means that no mark has been seen. */
export type FullWidth = 'all' | 'digits' | 'unmarked';

/** One number as a person wrote it. */
export interface Numeral {
  /** The value as invariant text, such as 0.125 for 12.5%. */
  readonly invariant: string;
  /** The text around the digits. */
  readonly template: string;
  readonly sign: 'none' | 'minus' | 'plus' | 'brackets' | 'trailing';
  /** A currency, `%`, or nothing. */
  readonly unit: string;
  readonly wholeDigits: number;
  readonly places: number;
  readonly group?: string;
  readonly exponent?: string;
  /** Grouped as 1,23,456. */
  readonly isIndian?: boolean;
  readonly fullWidth?: FullWidth;
}

const LONGEST_NUMERAL = 80;
const FULL_WIDTH_OFFSET = 0xfee0;
const CODES = 'USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|RON|INR|BRL|MXN|ZAR|SGD|HKD|KRW|TRY|RUB';
/** Letters need a space beside them, or USD100 could be the code of a product. */
const WORDS = String.raw`${CODES}|kr\.?|zł|Kč|Ft|Fr\.|lei`;
const CURRENCY_BEFORE = new RegExp(String.raw`(?:[A-Z]{1,2}\$|\p{Sc}|(?:${WORDS})(?=\s))`, 'u');
const UNIT_AFTER = new RegExp(String.raw`(?:\p{Sc}|[%％円元원]|(?<=\s)(?:${WORDS}))`, 'u');
const BEFORE = new RegExp(String.raw`^(?:[-−－+＋(\s]|${CURRENCY_BEFORE.source})*`, 'u');
/** An accountant's zero, such as `$ -`. */
const DASH_FOR_ZERO = /^(\p{Sc})\s*-$|^-\s*(\p{Sc})$/u;
const SIGNS = new Map<string, Numeral['sign']>([
  ['#', 'none'],
  ['-#', 'minus'],
  ['+#', 'plus'],
  ['(#)', 'brackets'],
  ['#-', 'trailing'],
]);

/** Matches the digits of a number. Leading zeros do not match, because they mark a code. */
function digitsPattern(mark: DecimalMark): RegExp {
  const group = `[${mark === '.' ? ',' : '.'}' \u00a0\u202f’]`;
  const indian = mark === '.' ? String.raw`|[1-9]\d?(?:,\d\d)+,\d{3}` : '';
  const whole = String.raw`0|[1-9]\d*|[1-9]\d{0,2}(${group})\d{3}(?:\2\d{3})*${indian}`;
  return new RegExp(String.raw`^(${whole}|(?=[${mark}]))(?:[${mark}](\d+))?([eE][+-]?\d{1,3})?$`);
}

const PATTERNS = { '.': digitsPattern('.'), ',': digitsPattern(',') };

export function numeralOf(text: string, mark: DecimalMark): Numeral | undefined {
  if (text.length > LONGEST_NUMERAL) return undefined;
  const isFullWidth = /[０-９]/.test(text);
  const narrow = isFullWidth ? text.replace(/[０-９．，]/g, (wide) => shifted(wide, -FULL_WIDTH_OFFSET)) : text;
  const before = BEFORE.exec(narrow)?.[0] ?? '';
  const after = /\D*$/.exec(narrow)?.[0] ?? '';
  if (after === narrow) return dashForZero(text);
  const match = PATTERNS[mark].exec(narrow.slice(before.length, narrow.length - after.length));
  const affixes = match && affixesOf(before, after);
  if (!match || !affixes) return undefined;
  const [, whole, regular, fraction = '', exponent] = match;
  const { sign, unit } = affixes;
  if (exponent && (unit || sign === 'brackets' || sign === 'trailing')) return undefined;
  const group = regular ?? (whole.includes(',') ? ',' : undefined);
  const bare = group ? whole.replaceAll(group, '') : whole;
  const size = `${bare || 0}${fraction && `.${fraction}`}${exponent ?? ''}`;
  return {
    invariant: (sign === 'none' || sign === 'plus' ? '' : '-') + (unit === '%' ? movePoint(size, -2) : size),
    template: before + DIGITS + after,
    sign,
    unit,
    wholeDigits: bare.length,
    places: fraction.length,
    group,
    exponent,
    isIndian: group !== undefined && regular === undefined,
    fullWidth: isFullWidth ? fullWidthOf(text) : undefined,
  };
}

function fullWidthOf(text: string): FullWidth {
  if (/[.,]/.test(text)) return 'digits';
  return /[．，]/.test(text) ? 'all' : 'unmarked';
}

function affixesOf(before: string, after: string): Pick<Numeral, 'sign' | 'unit'> | undefined {
  if (after === '' && (before === '' || before === '-')) return { sign: before ? 'minus' : 'none', unit: '' };
  const first = CURRENCY_BEFORE.exec(before)?.[0] ?? '';
  const last = UNIT_AFTER.exec(after)?.[0] ?? '';
  const rest = (before.replace(first, '') + DIGITS + after.replace(last, '')).replace(/[−－]/, '-').replace('＋', '+');
  // Without a unit, "- 5" is more likely an item of a list.
  const sign = SIGNS.get(first || last ? rest.replace(/\s/g, '') : rest);
  return sign && !(first && last) ? { sign, unit: (first + last).replace('％', '%') } : undefined;
}

function dashForZero(text: string): Numeral | undefined {
  const match = DASH_FOR_ZERO.exec(text);
  return match
    ? { invariant: '0', template: text, sign: 'none', unit: match[1] ?? match[2], wholeDigits: 1, places: 0 }
    : undefined;
}

/** Multiplies an unsigned invariant numeral by a power of ten, exactly. */
export function movePoint(numeral: string, places: number): string {
  const [mantissa, exponent = '0'] = numeral.split(/e/i);
  const [whole, fraction = ''] = mantissa.split('.');
  const point = whole.length + places + Number(exponent);
  const digits = '0'.repeat(Math.max(0, 1 - point)) + (whole + fraction).padEnd(point, '0');
  const at = Math.max(1, point);
  return digits.slice(0, at).replace(/^0+(?=\d)/, '') + (digits.length > at ? `.${digits.slice(at)}` : '');
}

export function inFullWidth(digits: string, which: FullWidth): string {
  return digits.replace(which === 'digits' ? /\d/g : /[\d.,]/g, (narrow) => shifted(narrow, FULL_WIDTH_OFFSET));
}

function shifted(character: string, offset: number): string {
  return String.fromCharCode(character.charCodeAt(0) + offset);
}

/** The number of decimal places in a short numeral as programs write it, such as `-12.50`, and -1 for any other text. */
export function invariantPlaces(text: string): number {
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  let point = -1;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 46 && point < 0 && at > start && at < text.length - 1) point = at;
    else if (code < 48 || code > 57) return -1;
  }
  const digits = (point < 0 ? text.length : point) - start;
  // A minus sign before a zero takes the slow path, since -0.0 is not written back as it came.
  if (digits === 0 || (text.charCodeAt(start) === 48 && (digits > 1 || start > 0))) return -1;
  if (point < 0) return digits <= LONGEST_SMALL_WHOLE ? 0 : -1;
  return text.length <= LONGEST_WHOLE ? text.length - point - 1 : -1;
}
