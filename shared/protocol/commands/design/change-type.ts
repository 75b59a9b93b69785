import * as z from 'zod';
import type { DataColumn } from '../../../model/data-column';
import { countLostOriginals } from '../../../model/rows/lost-originals';
import { keepSpelling, spellingFor } from '../../../model/schema/column-spelling';
import { changeColumnType } from '../../../model/schema/column-type-change';
import { HAS_CURRENT } from '../../../storage/row-state';
import { needsReading, conversionTo } from '../../../values/reading/conversion';
import { isExpressive } from '../../../values/reading/spelling';
import type { Value, ValueType } from '../../../values/value-type';
import { counted, quoted } from '../../../values/wording';

/** How the texts of a column that gets a type are to be read. */
export const TEXT_READING = z.object({
  decimalMark: z.enum(['.', ',']).optional(),
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  /** A text that does not fit becomes null and is marked, and does not refuse the change. */
  marksMisfits: z.boolean().optional(),
});
export type TextReading = z.output<typeof TEXT_READING>;

/** Gives a column a type, reading its texts as a file's are read. Returns what the user should know. */
export function changeType(column: DataColumn, type: ValueType, reading: TextReading): string[] {
  const { valueType: from, table, store, name } = column;
  const textOf = (value: Value): string | null => (value === null ? null : from.format(value));
  const texts = (): (string | null)[] =>
    Array.from(table.store.rowsIn(HAS_CURRENT), (row) => textOf(store.vector.get(row)));
  const conversion = needsReading(from, type) ? conversionTo(type, texts(), reading) : undefined;
  const spelling = spellingFor(column);
  // As text, a value is what the grid showed.
  const spell =
    type.name === 'String' && isExpressive(spelling)
      ? (value: Value): Value => (value === null ? null : spelling.write(value))
      : undefined;
  changeColumnType(column, type, conversion ? (value) => conversion.read(textOf(value)) : spell, reading.marksMisfits);
  if (conversion) keepSpelling(column, conversion.spelling);
  const lost = countLostOriginals(column);
  return [
    conversion?.countedAs && `The numbers of ${quoted(name)} were read as ${conversion.countedAs}.`,
    lost > 0 &&
      `${quoted(name)} had ${counted(lost, 'earlier value')} that ${type.name} cannot hold. Rejecting such a change gives an empty, marked cell.`,
  ].filter((note) => typeof note === 'string');
}
