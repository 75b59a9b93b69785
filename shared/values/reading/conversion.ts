import { ConversionError } from '../errors';
import { isNumeric, type Value, type ValueType } from '../value-type';
import { quoted } from '../wording';
import { type Conventions, doubtText, evidenceOf } from './column-evidence';
import { NULL_MARKERS, type Spelling } from './spelling';

/** How a whole column of texts becomes values of one type. */
export interface Conversion {
  readonly spelling: Spelling;
  /** Throws a ConversionError for a text that does not fit. */
  readonly read: (text: string | null) => Value;
  /** For numbers that become dates: what they were taken to be. */
  readonly countedAs?: string;
}

/** Whether there is more than one way to write such a value as the other type. */
export function needsReading(from: ValueType, to: ValueType): boolean {
  if (isNumeric(from)) return to.name.startsWith('DateTime');
  return (
    from.name === 'String' && (isNumeric(to) || to.family === 'time' || to.name === 'Boolean' || to.name === 'Guid')
  );
}

/** The texts may be a file's, so what they leave open is asked, and not taken from the machine's locale. */
export function conversionTo(type: ValueType, texts: Iterable<string | null>, given: Conventions): Conversion {
  const { spelling, question, countedAs } = evidenceOf(texts, type).verdict(given, '.');
  if (!question) return { ...conversionBy(spelling), countedAs };
  const field = question.about === 'dateOrder' ? 'dates' : 'numbers';
  throw new ConversionError(
    `${quoted(question.example)} could have ${doubtText(question.about)}. Say how the ${field} are written.`,
  );
}

export function conversionBy(spelling: Spelling): Conversion {
  const read = (given: string | null): Value => {
    const text = given?.trim() ?? '';
    const value = text === '' || NULL_MARKERS.has(text) ? null : spelling.read(text);
    if (value === undefined) throw new ConversionError(`${quoted(text)} does not fit ${spelling.type.name}.`);
    return value;
  };
  return { spelling, read };
}
