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
  /** For numbers that become dates: what they were taken to count, in words for the user. */
  readonly countedAs?: string;
}

/** Whether the conversion must first detect a spelling, because values of `to` can be written in several ways. */
export function needsReading(from: ValueType, to: ValueType): boolean {
  if (isNumeric(from)) return to.name.startsWith('DateTime');
  return (
    from.name === 'String' && (isNumeric(to) || to.family === 'time' || to.name === 'Boolean' || to.name === 'Guid')
  );
}

/** Throws if the texts are ambiguous. They may come from a file, so the machine's locale must not decide. */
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
