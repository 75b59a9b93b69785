import { typeNamed } from '../../values/type-list';
import { isNumeric, type TypeName } from '../../values/value-type';
import { truthSpelling } from './column-profile';
import { type DateManner, dateSpelling } from './dates';
import { type DecimalMark, numberSpelling } from './numbers';
import { invariantSpelling, type Spelling } from './spelling';

/** The spelling that has this manner. */
export function spellingOf(name: TypeName, manner: string): Spelling {
  const type = typeNamed(name);
  if (isNumeric(type)) return numberSpelling(type, (manner.at(0) ?? '.') as DecimalMark, manner.slice(1) || undefined);
  if (manner === '') return invariantSpelling(type);
  return name === 'Boolean' ? truthSpelling(manner) : dateSpelling(type, JSON.parse(manner) as DateManner);
}
