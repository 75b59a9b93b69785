import { typeNamed } from '../type-list';
import { isNumeric, type TypeName } from '../value-type';
import { countedSpelling } from './dates/counted-dates';
import type { DateManner } from './dates/date-writing';
import { dateSpelling } from './dates/dates';
import type { Epoch } from './dates/epochs';
import { AS_FORMULA_TEXT } from './formula-text';
import { numberLookOf, numberSpelling } from './numbers/number-spelling';
import { invariantSpelling, type Spelling } from './spelling';
import { type TimeLook, timeSpelling } from './dates/times';
import { truthSpelling } from './truths';

/** The spelling that has this manner. */
export function spellingOf(name: TypeName, manner: string): Spelling {
  const type = typeNamed(name);
  if (isNumeric(type)) return numberSpelling(type, numberLookOf(manner));
  if (manner === '') return invariantSpelling(type);
  if (name === 'String') return AS_FORMULA_TEXT;
  if (name === 'Boolean') return truthSpelling(manner);
  if (name === 'TimeSpan') return timeSpelling(JSON.parse(manner) as TimeLook);
  return manner.startsWith('[')
    ? dateSpelling(type, JSON.parse(manner) as DateManner)
    : countedSpelling(type, manner as Epoch);
}
