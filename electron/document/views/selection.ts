import { cellTest, searchPattern, type TextSearch } from '../../../shared/commands/text-search';
import { RecordReader } from '../../../shared/formats/csv/records';
import { isQuoted } from '../../../shared/formats/csv/fields';
import { cellText } from '../../../shared/messages/row-text';
import type { SelectionSummary } from '../../../shared/messages/view';
import type { DataColumn } from '../../../shared/model/data-column';
import { Decimal } from '../../../shared/values/decimal';
import { ConversionError, LimitError } from '../../../shared/values/errors';
import { DECIMAL } from '../../../shared/values/types/decimal';
import { DOUBLE } from '../../../shared/values/types/floats';
import { isNumeric } from '../../../shared/values/value-type';
import { counted } from '../../../shared/values/wording';
import { pulse, reach } from '../../../shared/storage/pace';

const MOST_COPIED_CELLS = 10_000_000;
const MOST_COPIED_CHARACTERS = 250_000_000;

/** The count of cells that are not null, and the exact sum of those that are numbers. */
export function summarize(columns: readonly DataColumn[], rows: Int32Array): SelectionSummary {
  let [count, numbers, exact, float] = [0, 0, Decimal.from(0), 0];
  let isExact = true;
  for (const { store, valueType } of columns) {
    for (const row of rows) {
      pulse();
      if (store.vector.isNull(row)) continue;
      count++;
      if (!isNumeric(valueType)) continue;
      const value = store.vector.get(row) as number;
      numbers++;
      float += DOUBLE.convert(value, valueType);
      try {
        if ((isExact &&= valueType.family !== 'float')) exact = exact.add(DECIMAL.convert(value, valueType));
      } catch (error) {
        if (!(error instanceof ConversionError)) throw error;
        isExact = false;
      }
    }
  }
  if (numbers === 0) return { count };
  const rounded = (value: number, digits: number): string => String(Number(value.toPrecision(digits)));
  return {
    count,
    sum: isExact ? exact.toString() : rounded(float, 15),
    average: rounded((isExact ? exact.toNumber() : float) / numbers, 10),
  };
}

/** As spreadsheets put cells on the clipboard. Empty text is `""`, which they read as empty and Rowhouse as not null. */
export function clipboardText(columns: readonly DataColumn[], rows: Int32Array, withHeaders: boolean): string {
  const tooMuch = (): LimitError =>
    new LimitError(
      `The clipboard takes at most ${counted(MOST_COPIED_CELLS, 'cell')} or 250 MB. Export the rows instead.`,
    );
  if (columns.length * rows.length > MOST_COPIED_CELLS) throw tooMuch();
  const field = (text: string | null): string =>
    text === null ? '' : text === '' || /[\t\r\n]|^\s*"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  const lines = withHeaders ? [columns.map(({ name }) => field(name)).join('\t')] : [];
  let size = 0;
  for (const row of rows) {
    reach(lines.length, rows.length, columns.length);
    lines.push(columns.map((column) => field(cellText(column, column.store.vector.get(row)))).join('\t'));
    if ((size += lines[lines.length - 1].length) > MOST_COPIED_CHARACTERS) throw tooMuch();
  }
  return lines.length === 1 && lines[0] !== '' ? lines[0] : `${lines.join('\n')}\n`;
}

export function splitClipboardText(text: string): (string | null)[][] {
  const lines: (string | null)[][] = [];
  const reader = new RecordReader('\t', ({ fields }) => {
    // Excel quotes a cell only for a tab or a line break in it, so other quotes are part of the text.
    const cell = (value: string, at: number): string | null =>
      !isQuoted(fields, at)
        ? value || null
        : value === '' || /[\t\r\n"]/.test(value)
          ? value
          : (fields.written?.[at] as string);
    lines.push(fields.values.map(cell));
  });
  reader.write(text);
  reader.end();
  return lines;
}

/** The next cell that matches, going along the rows from just past a cell and wrapping round. */
export function findCell(
  columns: readonly DataColumn[],
  rows: Int32Array,
  search: TextSearch,
  from: number,
  backwards: boolean,
): { position: number; column: number } | null {
  const pattern = searchPattern(search);
  const tests = columns.map((column) => cellTest(column, (text) => pattern.test(text)));
  const size = rows.length * columns.length;
  for (let step = 1; step <= size; step++) {
    reach(step, size);
    const cell = (((from + (backwards ? -step : step)) % size) + size) % size;
    const [position, column] = [Math.floor(cell / columns.length), cell % columns.length];
    if (tests[column](rows[position])) return { position, column };
  }
  return null;
}
