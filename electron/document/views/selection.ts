import { cellTest, searchPattern, type TextSearch } from '../../../shared/operations/parts/cell-test';
import type { SelectionFigures } from '../../../shared/protocol/messages/view';
import { withNames } from '../../../shared/model/showing/parent-columns';
import type { ReadableColumn } from '../../../shared/model/showing/readable-column';
import { Decimal } from '../../../shared/values/decimal';
import { ConversionError } from '../../../shared/values/errors';
import type { Typing } from '../../../shared/values/reading/typing';
import { DECIMAL } from '../../../shared/values/types/decimal';
import { DOUBLE } from '../../../shared/values/types/floats';
import { isNumeric } from '../../../shared/values/value-type';
import { pulse, reach } from '../../../shared/storage/pace';

/** The count of cells that are not null, and the exact sum of those that are numbers. */
export function selectionFigures(columns: readonly ReadableColumn[], rows: Int32Array): SelectionFigures {
  let count = 0;
  let numbers = 0;
  let exact = Decimal.from(0);
  let float = 0;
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

/** The next cell that matches, going along the rows from just past a cell and wrapping round. */
export function findCell(
  columns: readonly ReadableColumn[],
  rows: Int32Array,
  search: TextSearch,
  from: number,
  backwards: boolean,
  typing: Typing,
): { position: number; column: number } | null {
  const pattern = searchPattern(search);
  const tests = columns.map((column) =>
    withNames([column]).map((one) => cellTest(one, (text) => pattern.test(text), typing)),
  );
  const size = rows.length * columns.length;
  for (let step = 1; step <= size; step++) {
    reach(step, size);
    const cell = (((from + (backwards ? -step : step)) % size) + size) % size;
    const position = Math.floor(cell / columns.length);
    const column = cell % columns.length;
    if (tests[column].some((test) => test(rows[position]))) return { position, column };
  }
  return null;
}
