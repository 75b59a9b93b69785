import { DECIMAL } from '../../types/decimal';
import { DOUBLE } from '../../types/floats';
import { INT32, INT64 } from '../../types/integers';
import type { ValueType } from '../../value-type';
import { NOT_FINITE, numberAs, type NumberStyle, numberSpelling } from './number-spelling';
import { type DecimalMark, DIGITS, LONGEST_WHOLE, type Numeral, numeralOf, invariantPlaces } from './numerals';
import type { Spelling } from '../spelling';

/** A number with a plus sign and this many digits may be a telephone number. So may +1.5550100123. */
const PHONE_DIGITS = 7;
const GROUPED_CODE = /^\d{2,3}( \d{3}){2,}$/;
const ADDRESS = /^\d{1,3}(\.(1\d\d|2[0-5]\d)){3}$/;

/** Follows a column's values to see whether they are all numbers with this decimal mark, and of what type. */
export class NumberEvidence {
  fits = true;
  /** Some value has a point or a comma, so the choice of mark matters. */
  hasMark = false;
  /** Some value other than zero has no unit and no unusual sign. */
  hasBare = false;
  private readonly style: { -readonly [Part in keyof NumberStyle]: NumberStyle[Part] };
  private type: ValueType = INT32;
  private fitsDouble = true;
  private hasLongWhole = false;
  private readonly signs = new Set<Numeral['sign']>();
  private mayBePhone = false;
  /** The length that all values share, while each is grouped like an id or an IP address. Zero once a value is not. */
  private codeLength: number | undefined;
  /** The template without its sign, which places the unit in a column that has no positive value. */
  private unsigned: string | undefined;

  constructor(readonly mark: DecimalMark) {
    this.style = { mark };
  }

  /** Whether a short numeral with a point would show nothing new. */
  get expectsFractions(): boolean {
    return this.mark === '.' && this.hasMark && this.hasBare && (this.type === DECIMAL || this.type === DOUBLE);
  }

  get unit(): string | undefined {
    return this.style.unit;
  }

  accepts(text: string): boolean {
    return NOT_FINITE.test(text) || this.numeralIn(text) !== undefined;
  }

  see(text: string): void {
    const places = invariantPlaces(text);
    if (places === 0) {
      this.codeLength = 0;
      this.hasBare ||= text !== '0';
      return;
    }
    if (places > 0 && this.expectsFractions) return;
    if (NOT_FINITE.test(text)) {
      this.type = DOUBLE;
      return;
    }
    const numeral = this.numeralIn(text);
    if (!numeral) {
      this.fits = false;
      return;
    }
    this.noteStyle(numeral);
    let length = 0;
    if (GROUPED_CODE.test(text)) length = text.length;
    else if (ADDRESS.test(text)) length = 1;
    this.codeLength = (this.codeLength ?? length) === length ? length : 0;
    if (this.codeLength) this.hasBare = false;
    const { invariant, group, exponent, unit } = numeral;
    const hasFraction = numeral.places > 0 || unit !== '';
    const isShort = numeral.wholeDigits + numeral.places <= LONGEST_WHOLE;
    this.hasMark ||= numeral.places > 0 || group === '.' || group === ',';
    this.fitsDouble &&= (isShort && !exponent) || numberAs(DOUBLE, invariant) !== undefined;
    if (exponent || (hasFraction && !isShort && numberAs(DECIMAL, invariant) === undefined)) this.type = DOUBLE;
    else if (hasFraction) this.type = this.type === DOUBLE ? DOUBLE : DECIMAL;
    else if (!isShort) this.hasLongWhole = true;
    else if (this.type === INT32 && (Number(invariant) | 0) !== Number(invariant)) this.type = INT64;
  }

  /** Undefined if the values are more likely codes, or if no type holds them all. */
  spelling(): Spelling | undefined {
    const isExact = this.type === DOUBLE ? this.fitsDouble : !this.hasLongWhole;
    return this.fits && isExact && this.areQuantities() ? this.spellingAs(this.type) : undefined;
  }

  spellingAs(type: ValueType): Spelling {
    return numberSpelling(type, { ...this.style, positive: this.style.positive ?? this.unsigned });
  }

  private numeralIn(text: string): Numeral | undefined {
    const numeral = numeralOf(text, this.mark);
    // 12E3 is more often a code than a number. Programs write a point or a signed exponent.
    const isCode = numeral?.exponent !== undefined && numeral.places === 0 && !/[+-]/.test(numeral.exponent);
    return !numeral || isCode || (numeral.unit !== '' && numeral.unit !== (this.style.unit ?? numeral.unit))
      ? undefined
      : numeral;
  }

  private noteStyle({
    invariant,
    template,
    sign,
    unit,
    group,
    places,
    wholeDigits,
    isIndian,
    fullWidth,
  }: Numeral): void {
    const { style } = this;
    style.group ??= group;
    if (isIndian) style.isIndian = true;
    if (fullWidth && (style.fullWidth ?? 'unmarked') === 'unmarked') style.fullWidth = fullWidth;
    const isZero = Number(invariant) === 0;
    if (template === DIGITS || template === `-${DIGITS}`) {
      this.hasBare ||= !isZero;
      return;
    }
    this.signs.add(sign);
    const isLong = places === 0 ? wholeDigits >= PHONE_DIGITS && group !== ',' : places >= PHONE_DIGITS + 2;
    this.mayBePhone ||= sign === 'plus' && !unit && isLong;
    if (unit) style.unit = unit;
    if (template.includes(DIGITS)) style.places = Math.min(style.places ?? places, places);
    if (places > 0) style.mostPlaces = Math.max(style.mostPlaces ?? 0, places);
    if (isZero && template.replace(DIGITS, '').trim() !== unit) style.zero ??= template;
    else if (invariant.startsWith('-')) style.negative ??= template;
    else if (!style.positive || (sign === 'plus' && !/[+＋]/.test(style.positive))) style.positive = template;
    if (unit && template.includes(DIGITS)) this.unsigned ??= template.replace(/[-−－+＋()]/g, '').trim();
  }

  /**
   * Whether the values are amounts and not codes. `+44`, `(1)` and `2020-` count as signed numbers only beside other
   * numbers, and a column may not mix `5` with `5%`.
   */
  private areQuantities(): boolean {
    const { signs, style, hasBare } = this;
    // Without a decimal mark or grouping, "CAD 101" is more likely a course than an amount.
    if (!hasBare && (this.codeLength || (/^[A-Z]{3}$/.test(style.unit ?? '') && !this.hasMark && !style.group)))
      return false;
    const isAmount = this.hasMark || style.unit !== undefined;
    if (this.mayBePhone || (style.unit === '%' && hasBare) || (signs.has('trailing') && !isAmount)) return false;
    return isAmount || hasBare || !(signs.has('plus') || signs.has('brackets'));
  }
}
