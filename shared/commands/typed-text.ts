import { ColumnProfile } from '../formats/spelling/column-profile';
import { attempt } from '../formats/spelling/spelling';
import { ConversionError } from '../values/errors';
import { once } from '../expression/operand';
import { parseExactly } from '../values/type-list';
import type { Value, ValueType } from '../values/value-type';
import { quoted } from '../values/wording';

/**
 * Reads what a person typed or pasted into a column: the invariant spelling, or a regional one that leaves no doubt.
 * @param neighbours The other texts going into the column, which may settle what one alone does not.
 */
export function textReader(type: ValueType, neighbours: () => Iterable<string | null>): (text: string | null) => Value {
  const verdict = once(() => {
    const profile = new ColumnProfile();
    for (const text of neighbours()) if (text?.trim()) profile.see(text.trim());
    return profile.verdictAs(type, {}, '.');
  });
  return (text) => {
    if (text === null || type.name === 'String' || type.name === 'Object') return text;
    if (type.name === 'Char' ? text === '' : text.trim() === '') return null;
    // Among numbers like 1.234,50 a plain 1.234 is a thousand, so the neighbours have the first word.
    const hasMark = type.family !== 'text' && /[.,]/.test(text);
    const regional = (): Value | undefined => (verdict().question ? undefined : verdict().spelling.read(text.trim()));
    const value = (hasMark ? regional() : undefined) ?? attempt(() => parseExactly(text, type)) ?? regional();
    if (value !== undefined) return value;
    const about = verdict().question?.about;
    if (about === 'dateOrder')
      throw new ConversionError(
        `${quoted(text)} could have the day or the month first. Write the year first, then the month and the day.`,
      );
    if (about === 'decimalMark')
      throw new ConversionError(
        `${quoted(text)} could have a decimal mark or a thousands separator. Write ${text.replace(/[.,]/g, '')} or ${text.replace(',', '.')}0.`,
      );
    return parseExactly(text, type);
  };
}
