import { parseExactly } from '../../values/type-list';
import { DECIMAL } from '../../values/types/decimal';
import { DOUBLE } from '../../values/types/floats';
import { INT32, INT64 } from '../../values/types/integers';
import type { ValueType } from '../../values/value-type';
import { attempt, type Spelling } from './spelling';

export type DecimalMark = '.' | ',';

/** A longer whole number is an id rather than a quantity, and a spreadsheet would round it. */
export const LONGEST_WHOLE = 15;
export const LONGEST_SMALL_WHOLE = 9;
const NOT_FINITE = /^(NaN|-?(INF|Infinity))$/;

/** No leading zeros and no plus sign, which mark codes and telephone numbers. */
function numeralPattern(mark: DecimalMark): RegExp {
  const group = `[${mark === '.' ? ',' : '.'}' \u00a0\u202f’]`;
  const indian = mark === '.' ? String.raw`|[1-9]\d?(?:,\d\d)+,\d{3}` : '';
  const whole = String.raw`0|[1-9]\d*|[1-9]\d{0,2}(${group})\d{3}(?:\3\d{3})*${indian}`;
  return new RegExp(String.raw`^([-−]?)(${whole}|(?=[${mark}]))(?:[${mark}](\d+))?([eE][+-]?\d{1,3})?$`);
}

const PATTERNS = { '.': numeralPattern('.'), ',': numeralPattern(',') };

/** The number of decimal places in a short numeral as programs write it, such as `-12.50`, and -1 for any other text. */
function plainPlaces(text: string): number {
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  let point = -1;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 46 && point < 0 && at > start && at < text.length - 1) point = at;
    else if (code < 48 || code > 57) return -1;
  }
  const digits = (point < 0 ? text.length : point) - start;
  // A minus sign before a zero is left to the long way, since -0.0 is not written back as it came.
  if (digits === 0 || (text.charCodeAt(start) === 48 && (digits > 1 || start > 0))) return -1;
  if (point < 0) return digits <= LONGEST_SMALL_WHOLE ? 0 : -1;
  return text.length <= LONGEST_WHOLE ? text.length - point - 1 : -1;
}

interface Numeral {
  readonly invariant: string;
  readonly group: string | undefined;
  readonly hasFraction: boolean;
  readonly exponent: string | undefined;
}

function numeralOf(text: string, mark: DecimalMark): Numeral | undefined {
  const match = text.length > 80 ? null : PATTERNS[mark].exec(text);
  if (!match) return undefined;
  const [, sign, whole, group = /,/.exec(whole)?.[0], fraction, exponent] = match;
  const invariant = `${sign && '-'}${group ? whole.replaceAll(group, '') : whole || 0}${fraction ? `.${fraction}` : ''}${exponent ?? ''}`;
  return { invariant, group, hasFraction: fraction !== undefined, exponent };
}

/** Follows a column's values to see whether they are all numbers with this decimal mark, and of what type. */
export class NumberEvidence {
  fits = true;
  /** Some value has a point or a comma, so the choice of mark matters. */
  hasMark = false;
  private group: string | undefined;
  private type: ValueType = INT32;
  private fitsDouble = true;
  private hasLongWhole = false;

  constructor(readonly mark: DecimalMark) {}

  /** A short numeral with a point would show nothing new. */
  get expectsFractions(): boolean {
    return this.mark === '.' && this.hasMark && (this.type === DECIMAL || this.type === DOUBLE);
  }

  see(text: string): void {
    const places = plainPlaces(text);
    if (places === 0 || (places > 0 && this.expectsFractions)) return;
    if (NOT_FINITE.test(text)) return void (this.type = DOUBLE);
    const numeral = numeralOf(text, this.mark);
    // 12E3 is more often a code than a number. Programs write a point or a signed exponent.
    const isCode = numeral?.exponent !== undefined && !numeral.hasFraction && !/[+-]/.test(numeral.exponent);
    if (!numeral || isCode) return void (this.fits = false);
    const { invariant, group, hasFraction, exponent } = numeral;
    const isShort = invariant.length - (invariant[0] === '-' ? 1 : 0) - (hasFraction ? 1 : 0) <= LONGEST_WHOLE;
    this.hasMark ||= hasFraction || group === '.' || group === ',';
    this.group ??= group;
    this.fitsDouble &&= (isShort && !exponent) || holds(DOUBLE, invariant);
    if (exponent || (hasFraction && !isShort && !holds(DECIMAL, invariant))) this.type = DOUBLE;
    else if (hasFraction) this.type = this.type === DOUBLE ? DOUBLE : DECIMAL;
    else if (!isShort) this.hasLongWhole = true;
    else if (this.type === INT32 && (Number(invariant) | 0) !== Number(invariant)) this.type = INT64;
  }

  spelling(): Spelling | undefined {
    const isExact = this.type === DOUBLE ? this.fitsDouble : !this.hasLongWhole;
    return this.fits && isExact ? numberSpelling(this.type, this.mark, this.group) : undefined;
  }
}

function holds(type: ValueType, invariant: string): boolean {
  return attempt(() => parseExactly(invariant, type)) !== undefined;
}

export function numberSpelling(type: ValueType, mark: DecimalMark, group?: string): Spelling {
  const isPlain = mark === '.' ? /^-?\d+(\.\d+)?$/ : /^-?\d+$/;
  return {
    type,
    manner: mark === '.' && !group ? '' : mark + (group ?? ''),
    read(text) {
      if (text.length <= LONGEST_WHOLE && type.name !== 'Single' && isPlain.test(text))
        return attempt(() => type.parse(text));
      const invariant =
        numeralOf(text, mark)?.invariant ?? (/^[+-]?\d+$/.test(text) || NOT_FINITE.test(text) ? text : undefined);
      return invariant === undefined ? undefined : attempt(() => parseExactly(invariant, type));
    },
    write(value) {
      const text = type.format(value);
      if (mark === '.' && !group) return text;
      return text
        .replace('.', mark)
        .replace(/^-?\d+/, (whole) => (group ? whole.replace(/\B(?=(\d{3})+$)/g, group) : whole));
    },
  };
}
