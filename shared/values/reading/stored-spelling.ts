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

/** The spelling that has this manner. */
export function spellingOf(name: TypeName, manner: string): Spelling {
  const type = typeNamed(name);
  if (isNumeric(type)) return numberSpelling(type, numberStyleOf(manner));
  if (manner === '') return invariantSpelling(type);
  if (name === 'String') return AS_FORMULA_TEXT;
  if (name === 'Boolean') return booleanSpelling(manner);
  if (name === 'TimeSpan') return timeSpelling(JSON.parse(manner) as TimeStyle);
  return manner.startsWith('[')
    ? dateSpelling(type, JSON.parse(manner) as DateStyle)
    : countedSpelling(type, manner as Epoch);
}
