import type { ColumnInfo } from '../../shared/protocol/messages/document-state';
import { formattedText } from '../../shared/values/formatted-text';
import { attempt, isExpressive } from '../../shared/values/reading/spelling';
import { spellingOf } from '../../shared/values/reading/stored-spelling';
import { asTyped } from '../../shared/values/reading/typing';
import { TimeSpan } from '../../shared/values/time/time-span';
import type { Present } from '../../shared/values/value-type';
import { userLocale, userTyping } from '../state/locale';

type ColumnDisplay = Pick<ColumnInfo, 'type' | 'family' | 'numberFormat' | 'notation'>;

/** A cell's invariant text as the user would type it, which is how it is edited. */
export function typedText(
  { family, numberFormat }: Pick<ColumnDisplay, 'family' | 'numberFormat'>,
  text: string,
): string {
  return asTyped(text, { family }, numberFormat, userTyping());
}

/** Shows a column's values in its format, or as its file spelt them. Undefined if it has neither. */
export function cellFormatter(column: ColumnDisplay): ((text: string) => string) | undefined {
  const { type, notation, numberFormat } = column;
  const spelling = spellingOf(type, notation);
  const parse = (text: string): Present => (type === 'TimeSpan' ? TimeSpan.parse(text) : spelling.type.parse(text));
  if (isExpressive(spelling)) return (text) => attempt(() => spelling.write(parse(text))) ?? text;
  if (!numberFormat) return undefined;
  return (text) => {
    const shown = attempt(() => formattedText(parse(text), spelling.type, numberFormat, userLocale())) ?? '';
    // A spreadsheet would leave the point of #.## standing after a whole number.
    return /^#*$/.test(shown)
      ? typedText(column, text)
      : shown.trimStart().replace(numberFormat.includes('.#') ? /[.,](?=%?$|E)/ : /$/, '');
  };
}
