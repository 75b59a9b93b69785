import { typeNamed } from '../type-list';
import { isNumeric, type TypeName } from '../value-type';
import { countedSpelling } from './dates/counted-dates';
import type { DateStyle } from './dates/date-writing';
import { dateSpelling } from './dates/dates';
import type { Epoch } from './dates/epochs';
import { AS_FORMULA_TEXT } from './formula-text';
import { numberStyleOf, numberSpelling } from './numbers/number-spelling';
import { invariantSpelling, type Spelling } from './spelling';
import { type TimeStyle, timeSpelling } from './dates/times';
import { booleanSpelling } from './booleans';

/** The spelling that has this notation. */
export function spellingOf(name: TypeName, notation: string): Spelling {
  const type = typeNamed(name);
  if (isNumeric(type)) return numberSpelling(type, numberStyleOf(notation));
  if (notation === '') return invariantSpelling(type);
  if (name === 'String') return AS_FORMULA_TEXT;
  if (name === 'Boolean') return booleanSpelling(notation);
  if (name === 'TimeSpan') return timeSpelling(JSON.parse(notation) as TimeStyle);
  return notation.startsWith('[')
    ? dateSpelling(type, JSON.parse(notation) as DateStyle)
    : countedSpelling(type, notation as Epoch);
}
