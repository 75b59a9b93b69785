import { DECIMAL } from '../../types/decimal';
import { DOUBLE } from '../../types/floats';
import { INT32, INT64 } from '../../types/integers';
import type { ValueType } from '../../value-type';
import { NOT_FINITE, numberAs, type NumberLook, numberSpelling } from './number-spelling';
import { type DecimalMark, DIGITS, LONGEST_WHOLE, type Numeral, numeralOf, plainPlaces } from './numerals';
import type { Spelling } from '../spelling';

/** With a plus sign and this many digits it may be a telephone number, as may +1.5550100123. */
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
  private readonly look: { -readonly [Part in keyof NumberLook]: NumberLook[Part] };
  private type: ValueType = INT32;
  private fitsDouble = true;
  private hasLongWhole = false;
  private readonly signs = new Set<Numeral['sign']>();
  private mayBePhone = false;
  /** The length of every value so far, while each is grouped as an id or an address is. Zero once one is not. */
  private codeLength: number | undefined;
  /** The unit's place, for a column that has no value above zero to show it. */
  private unsigned: string | undefined;

  constructor(readonly mark: DecimalMark) {
    this.look = { mark };
  }

  /** A short numeral with a point would show nothing new. */
  get expectsFractions(): boolean {
    return this.mark === '.' && this.hasMark && this.hasBare && (this.type === DECIMAL || this.type === DOUBLE);
  }

  get unit(): string | undefined {
    return this.look.unit;
  }

  accepts(text: string): boolean {
    return NOT_FINITE.test(text) || this.numeralIn(text) !== undefined;
  }

  see(text: string): void {
    const places = plainPlaces(text);
    if (places === 0) this.codeLength = 0;
    if (places === 0) {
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
    this.noteLook(numeral);
    const length = GROUPED_CODE.test(text) ? text.length : ADDRESS.test(text) ? 1 : 0;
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

  /** Undefined if they are more likely codes, or if no type holds them all. */
  spelling(): Spelling | undefined {
    const isExact = this.type === DOUBLE ? this.fitsDouble : !this.hasLongWhole;
    return this.fits && isExact && this.areQuantities() ? this.spellingAs(this.type) : undefined;
  }

  spellingAs(type: ValueType): Spelling {
    return numberSpelling(type, { ...this.look, positive: this.look.positive ?? this.unsigned });
  }

  private numeralIn(text: string): Numeral | undefined {
    const numeral = numeralOf(text, this.mark);
    // 12E3 is more often a code than a number. Programs write a point or a signed exponent.
    const isCode = numeral?.exponent !== undefined && numeral.places === 0 && !/[+-]/.test(numeral.exponent);
    return !numeral || isCode || (numeral.unit !== '' && numeral.unit !== (this.look.unit ?? numeral.unit))
      ? undefined
      : numeral;
  }

  private noteLook({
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
    const { look } = this;
    look.group ??= group;
    if (isIndian) look.isIndian = true;
    if (fullWidth && (look.fullWidth ?? 'unmarked') === 'unmarked') look.fullWidth = fullWidth;
    const isZero = Number(invariant) === 0;
    if (template === DIGITS || template === `-${DIGITS}`) {
      this.hasBare ||= !isZero;
      return;
    }
    this.signs.add(sign);
    const isLong = places === 0 ? wholeDigits >= PHONE_DIGITS && group !== ',' : places >= PHONE_DIGITS + 2;
    this.mayBePhone ||= sign === 'plus' && !unit && isLong;
    if (unit) look.unit = unit;
    if (template.includes(DIGITS)) look.places = Math.min(look.places ?? places, places);
    if (places > 0) look.mostPlaces = Math.max(look.mostPlaces ?? 0, places);
    if (isZero && template.replace(DIGITS, '').trim() !== unit) look.zero ??= template;
    else if (invariant.startsWith('-')) look.negative ??= template;
    else if (!look.positive || (sign === 'plus' && !/[+＋]/.test(look.positive))) look.positive = template;
    if (unit && template.includes(DIGITS)) this.unsigned ??= template.replace(/[-−－+＋()]/g, '').trim();
  }

  /** `+44`, `(1)` and `2020-` are signed numbers only in the company of other numbers, and `5` is not 5%. */
  private areQuantities(): boolean {
    const { signs, look, hasBare } = this;
    // CAD 101 is a course.
    if (!hasBare && (this.codeLength || (/^[A-Z]{3}$/.test(look.unit ?? '') && !this.hasMark && !look.group)))
      return false;
    const isAmount = this.hasMark || look.unit !== undefined;
    if (this.mayBePhone || (look.unit === '%' && hasBare) || (signs.has('trailing') && !isAmount)) return false;
    return isAmount || hasBare || !(signs.has('plus') || signs.has('brackets'));
  }
}
