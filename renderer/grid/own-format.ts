import { format as formatted } from 'numfmt';
import type { ColumnInfo } from '../../shared/messages/document-state';
import { EPOCH_1900, FIRST_TRUE_SERIAL, MS_PER_DAY } from '../../shared/values/clock';
import { DateTime } from '../../shared/values/date-time';
import { LONGEST_WHOLE } from '../../shared/values/reading/numerals';
import { attempt, isExpressive } from '../../shared/values/reading/spelling';
import { spellingOf } from '../../shared/values/reading/stored-spelling';
import { asTyped, USER } from '../../shared/values/reading/typing';
import { TimeSpan } from '../../shared/values/time-span';
import { isNumeric } from '../../shared/values/value-type';
import { userLocale } from '../state/locale';

type Look = Pick<ColumnInfo, 'type' | 'family' | 'numberFormat' | 'manner'>;

/** A cell's invariant text as the user would type it, which is how it is edited. */
export function typedText({ family, numberFormat }: Pick<Look, 'family' | 'numberFormat'>, text: string): string {
  return asTyped(text, { family }, numberFormat, USER.typing);
}

/** Shows a column's values as its file did. Undefined if the file had no look to keep. */
export function ownLook(column: Look): ((text: string) => string) | undefined {
  const { type, manner, numberFormat } = column;
  const spelling = spellingOf(type, manner);
  if (isExpressive(spelling))
    return (text) =>
      attempt(() => spelling.write(type === 'TimeSpan' ? TimeSpan.parse(text) : spelling.type.parse(text))) ?? text;
  if (!numberFormat) return undefined;
  return (text) => {
    const number = attempt(() => numberIn(column, text));
    const shown =
      number === undefined ? '' : formatted(numberFormat, number, { locale: userLocale(), throws: false }).trim();
    return /^#*$/.test(shown) ? typedText(column, text) : shown;
  };
}

/** As a spreadsheet holds it. Undefined where that would show other digits, or drop a time zone. */
function numberIn(column: Look, text: string): number | undefined {
  if (column.type === 'TimeSpan') return Number(TimeSpan.parse(text).ticks) / (MS_PER_DAY * 10_000);
  if (isNumeric(column)) return Math.abs(Number(text)) < 10 ** LONGEST_WHOLE ? Number(text) : undefined;
  const { ms, zone } = DateTime.parse(text);
  const serial = (ms - EPOCH_1900) / MS_PER_DAY;
  return zone === null && serial >= FIRST_TRUE_SERIAL ? serial : undefined;
}
