import { HAS_CURRENT } from '../../storage/row-state';
import { type NearType, nearTypeOf } from '../../values/reading/near-type';
import { numberStyleOf } from '../../values/reading/numbers/number-spelling';
import type { DecimalMark } from '../../values/reading/numbers/numerals';
import { invariantSpelling, isExpressive, type Spelling } from '../../values/reading/spelling';
import { spellingOf } from '../../values/reading/stored-spelling';
import type { Destination } from '../../values/reading/typed-text';
import { FORMAT_PROPERTY, isPercentFormat, asTyped, type Typing } from '../../values/reading/typing';
import { displayText, isNumeric, type Present } from '../../values/value-type';
import { counted, quoted } from '../../values/wording';
import type { DataColumn } from '../data-column';
import type { ReadableColumn } from '../showing/readable-column';
import { withCode } from '../warning-codes';
import { timeZoneOf } from './database-traits';

/** The annotation that holds the notation of a spelling such as `$1,200.50`. */
export const KEPT_SPELLING = 'text.spelling';

/** Their files had plain numbers with a decimal comma, which are shown in the user's way. */
const READ_WITH_COMMA = new WeakSet<ReadableColumn>();

/** Has a column show and write its values as the text that they came from did. */
export function keepSpelling(column: DataColumn, spelling: Spelling): void {
  if (markOf(spelling) === ',') READ_WITH_COMMA.add(column);
  if (!isExpressive(spelling)) return;
  column.workspace.assign(column, 'annotations', { ...column.annotations, [KEPT_SPELLING]: spelling.notation });
  if (spelling.format) column.extendedProperties.set(FORMAT_PROPERTY, spelling.format);
}

/** How the column's values are written as loose text. */
export function spellingFor({ annotations, valueType }: ReadableColumn): Spelling {
  const notation = annotations[KEPT_SPELLING] as string | undefined;
  try {
    if (notation) return spellingOf(valueType.name, notation);
  } catch (error) {
    // A file that was edited by hand may have anything there.
    if (!(error instanceof SyntaxError)) throw error;
  }
  return invariantSpelling(valueType);
}

/** Gives a column's values as plain text, which keeps a `$`, `%` or `yes` that they were written with. */
export function writtenTexts(column: ReadableColumn): (value: Present) => string {
  const spelling = spellingFor(column);
  return isExpressive(spelling) ? spelling.write : (value) => displayText(column.valueType, value);
}

/** The number format that the column is shown and exported with. */
export function formatOf({ extendedProperties, valueType }: ReadableColumn): string | undefined {
  return isNumeric(valueType) || valueType.family === 'time'
    ? extendedProperties.get(FORMAT_PROPERTY) || undefined
    : undefined;
}

export function* textsOf({ table, store }: DataColumn): Generator<string | null> {
  for (let row = 0; row < table.store.idCount; row++)
    if (table.store.stateOf(row) & HAS_CURRENT) yield store.vector.get(row) as string | null;
}

export function nearTypeFor(column: DataColumn): NearType | undefined {
  return column.dataType === 'String' && !column.isComputed ? nearTypeOf(() => textsOf(column)) : undefined;
}

/** @param advice What follows the warning. */
export function nearTypeWarning(column: DataColumn, near: NearType, advice = ''): string {
  const warning = nearTypeText(column.name, near) + advice;
  return withCode(column, warning, { kind: 'nearType', column, type: near.type.name });
}

export function nearTypeText(name: string, { type, count, first, position }: NearType): string {
  const kind = isNumeric(type) ? 'numbers' : type.name === 'TimeSpan' ? 'times' : 'dates';
  return `${quoted(name)} is text because of ${counted(count, 'value')} among its ${kind}${count > 1 ? ', starting with' : ':'} ${quoted(first)} in row ${position + 1}.`;
}

export function destinationOf(column: ReadableColumn, neighbours: Destination['neighbours']): Destination {
  const spelling = spellingFor(column);
  const mark = isExpressive(spelling) ? markOf(spelling) : undefined;
  const fileMark = READ_WITH_COMMA.has(column) ? ',' : undefined;
  return { type: column.valueType, format: formatOf(column), mark, fileMark, timeZone: timeZoneOf(column), neighbours };
}

export function markOf({ type, notation }: Spelling): DecimalMark | undefined {
  return isNumeric(type) ? numberStyleOf(notation).mark : undefined;
}

/** Gives a column's values as the user would type them. */
export function typedTexts(column: ReadableColumn, typing: Typing): (value: Present) => string {
  const { valueType } = column;
  const format = formatOf(column);
  const isAsDisplayed = !isNumeric(valueType) || (typing.decimalMark !== ',' && !isPercentFormat(format));
  return isAsDisplayed
    ? (value) => displayText(valueType, value)
    : (value) => asTyped(displayText(valueType, value), valueType, format, typing);
}

/** The texts by which a value can be found: as it is typed, and in its column's spelling if that has one. */
export function searchedTexts(column: ReadableColumn, typing: Typing): ((value: Present) => string)[] {
  const spelling = spellingFor(column);
  return isExpressive(spelling) ? [typedTexts(column, typing), spelling.write] : [typedTexts(column, typing)];
}
