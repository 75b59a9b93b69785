import { parseExactly } from '../../type-list';
import type { Present, ValueType } from '../../value-type';
import { type DecimalMark, DIGITS, type FullWidth, inFullWidth, LONGEST_WHOLE, movePoint, numeralOf } from './numerals';
import { attempt, type Spelling } from '../spelling';

/** How a column writes its numbers. Files store it, so it may only gain optional members. */
export interface NumberStyle {
  readonly mark: DecimalMark;
  readonly group?: string;
  readonly isIndian?: boolean;
  readonly fullWidth?: FullWidth;
  /** A currency, or `%`. */
  readonly unit?: string;
  /** Templates, such as `$#` and `($#)`. */
  readonly positive?: string;
  readonly negative?: string;
  readonly zero?: string;
  /** The fewest decimal places to write. */
  readonly places?: number;
  /** The decimal places for a spreadsheet's format to show, so that it rounds no value. */
  readonly mostPlaces?: number;
}

export const NOT_FINITE = /^(NaN|-?(INF|Infinity))$/;

export function numberSpelling(type: ValueType, style: NumberStyle): Spelling {
  const { mark, group, unit = '' } = style;
  const invariantNumeral = mark === '.' ? /^-?\d+(\.\d+)?$/ : /^-?\d+$/;
  const hasTemplate = [style.positive, style.negative, style.zero].some(Boolean);
  const isExpressive = hasTemplate || style.isIndian || style.fullWidth;
  const shortNotation = mark === '.' && !group ? '' : mark + (group ?? '');
  return {
    type,
    notation: isExpressive ? JSON.stringify(style) : shortNotation,
    format: unit || /[(+]|#-/.test(`${style.positive}${style.negative}`) ? formatOf(style) : undefined,
    read(text) {
      if (text.length <= LONGEST_WHOLE && type.name !== 'Single' && invariantNumeral.test(text))
        return numberAs(type, text);
      const numeral = numeralOf(text, mark);
      if (!numeral) return /^[+-]?\d+$/.test(text) || NOT_FINITE.test(text) ? numberAs(type, text) : undefined;
      return numeral.unit === '' || numeral.unit === unit ? numberAs(type, numeral.invariant) : undefined;
    },
    write:
      isExpressive || group || mark !== '.'
        ? (value) => writeNumber(type.format(value), style)
        : (value) => type.format(value),
  };
}

export function numberStyleOf(notation: string): NumberStyle {
  if (notation.startsWith('{')) return JSON.parse(notation) as NumberStyle;
  return { mark: (notation.at(0) ?? '.') as DecimalMark, group: notation.slice(1) || undefined };
}

/** Undefined if the type would have to round it. A whole number may be written as 5.00. */
export function numberAs(type: ValueType, invariant: string): Present | undefined {
  return attempt(() => parseExactly(type.family === 'integer' ? invariant.replace(/\.0+$/, '') : invariant, type));
}

function templatesOf({
  positive = DIGITS,
  negative,
  zero,
}: NumberStyle): [positive: string, negative: string, zero: string] {
  const unsigned = positive.replace(/[+＋]/, '');
  return [positive, negative ?? `-${unsigned}`, zero ?? unsigned];
}

function writeNumber(invariant: string, style: NumberStyle): string {
  if (NOT_FINITE.test(invariant)) return invariant;
  const { mark, group, places = 0, unit, isIndian, fullWidth } = style;
  const size = invariant.replace(/^-/, '');
  const [positive, negative, zero] = templatesOf(style);
  const signed = invariant.startsWith('-') ? negative : positive;
  const template = Number(size) === 0 ? zero : signed;
  // A number with a unit or brackets is written without an exponent.
  const isSpeltOut = unit || (size.includes('E') && !template.endsWith(DIGITS));
  const [mantissa, exponent] = (isSpeltOut ? movePoint(size, unit === '%' ? 2 : 0) : size).split(/(?=E)/);
  const [whole, given = ''] = mantissa.split('.');
  const fraction = given.padEnd(places, '0');
  const grouped = group ? whole.replace(isIndian ? /\B(?=(\d\d)*\d{3}$)/g : /\B(?=(\d{3})+$)/g, group) : whole;
  const digits = grouped + (fraction && mark + fraction) + (exponent ?? '');
  return template.replace(DIGITS, fullWidth ? inFullWidth(digits, fullWidth) : digits);
}

/** The spreadsheet format for a style. In a format, the point and the comma stand for the user's own marks. */
function formatOf(style: NumberStyle): string {
  const { group, mostPlaces: places = 0 } = style;
  const digits = `${group ? '#,##0' : '0'}${places > 0 ? `.${'0'.repeat(places)}` : ''}`;
  const token = (part: string): string => {
    if (part === DIGITS) return digits;
    if (/[%％]/.test(part)) return '%';
    return /^[-+()]?$/.test(part) ? part : `"${part}"`;
  };
  const section = (template: string): string =>
    template
      .split(/([#%％])/)
      .map(token)
      .join('');
  const [positive, negative, zero] = templatesOf(style);
  const sections = [positive];
  if (zero !== positive) sections.push(negative, zero);
  else if (negative !== `-${positive}`) sections.push(negative);
  return sections.map(section).join(';');
}
