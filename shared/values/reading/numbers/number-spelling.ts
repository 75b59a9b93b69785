import { parseExactly } from '../../type-list';
import type { Present, ValueType } from '../../value-type';
import { type DecimalMark, DIGITS, type FullWidth, inFullWidth, LONGEST_WHOLE, movePoint, numeralOf } from './numerals';
import { attempt, type Spelling } from '../spelling';

/** How a column writes its numbers. It is stored, so it may only gain optional members. */
export interface NumberLook {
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
  /** The fewest decimal places that it writes. */
  readonly places?: number;
  /** A spreadsheet's format shows this many, so that it rounds no value. */
  readonly mostPlaces?: number;
}

export const NOT_FINITE = /^(NaN|-?(INF|Infinity))$/;

export function numberSpelling(type: ValueType, look: NumberLook): Spelling {
  const { mark, group, unit = '' } = look;
  const isPlain = mark === '.' ? /^-?\d+(\.\d+)?$/ : /^-?\d+$/;
  const hasTemplate = [look.positive, look.negative, look.zero].some(Boolean);
  const isExpressive = hasTemplate || look.isIndian || look.fullWidth;
  return {
    type,
    manner: isExpressive ? JSON.stringify(look) : mark === '.' && !group ? '' : mark + (group ?? ''),
    format: unit || /[(+]|#-/.test(`${look.positive}${look.negative}`) ? formatOf(look) : undefined,
    read(text) {
      if (text.length <= LONGEST_WHOLE && type.name !== 'Single' && isPlain.test(text)) return numberAs(type, text);
      const numeral = numeralOf(text, mark);
      if (!numeral) return /^[+-]?\d+$/.test(text) || NOT_FINITE.test(text) ? numberAs(type, text) : undefined;
      return numeral.unit === '' || numeral.unit === unit ? numberAs(type, numeral.invariant) : undefined;
    },
    write:
      isExpressive || group || mark !== '.'
        ? (value) => written(type.format(value), look)
        : (value) => type.format(value),
  };
}

export function numberLookOf(manner: string): NumberLook {
  if (manner.startsWith('{')) return JSON.parse(manner) as NumberLook;
  return { mark: (manner.at(0) ?? '.') as DecimalMark, group: manner.slice(1) || undefined };
}

/** Undefined if the type would have to round it. A whole number may be written as 5.00. */
export function numberAs(type: ValueType, invariant: string): Present | undefined {
  return attempt(() => parseExactly(type.family === 'integer' ? invariant.replace(/\.0+$/, '') : invariant, type));
}

function templatesOf({
  positive = DIGITS,
  negative,
  zero,
}: NumberLook): [positive: string, negative: string, zero: string] {
  const unsigned = positive.replace(/[+＋]/, '');
  return [positive, negative ?? `-${unsigned}`, zero ?? unsigned];
}

function written(invariant: string, look: NumberLook): string {
  if (NOT_FINITE.test(invariant)) return invariant;
  const { mark, group, places = 0, unit, isIndian, fullWidth } = look;
  const size = invariant.replace(/^-/, '');
  const [positive, negative, zero] = templatesOf(look);
  const template = Number(size) === 0 ? zero : invariant.startsWith('-') ? negative : positive;
  // An exponent goes with no unit and no brackets.
  const isSpeltOut = unit || (size.includes('E') && !template.endsWith(DIGITS));
  const [mantissa, exponent] = (isSpeltOut ? movePoint(size, unit === '%' ? 2 : 0) : size).split(/(?=E)/);
  const [whole, given = ''] = mantissa.split('.');
  const fraction = given.padEnd(places, '0');
  const grouped = group ? whole.replace(isIndian ? /\B(?=(\d\d)*\d{3}$)/g : /\B(?=(\d{3})+$)/g, group) : whole;
  const digits = grouped + (fraction && mark + fraction) + (exponent ?? '');
  return template.replace(DIGITS, fullWidth ? inFullWidth(digits, fullWidth) : digits);
}

/** In a format a point and a comma stand for whatever marks the spreadsheet's user has. */
function formatOf(look: NumberLook): string {
  const { group, mostPlaces: places = 0 } = look;
  const digits = `${group ? '#,##0' : '0'}${places > 0 ? `.${'0'.repeat(places)}` : ''}`;
  const section = (template: string): string =>
    template
      .split(/([#%％])/)
      .map((part) =>
        part === DIGITS ? digits : /[%％]/.test(part) ? '%' : /^[-+()]?$/.test(part) ? part : `"${part}"`,
      )
      .join('');
  const [positive, negative, zero] = templatesOf(look);
  const sections =
    zero !== positive ? [positive, negative, zero] : negative !== `-${positive}` ? [positive, negative] : [positive];
  return sections.map(section).join(';');
}
