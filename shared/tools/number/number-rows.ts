import type { DataColumn } from '../../model/data-column';
import { Decimal } from '../../values/decimal';
import { ArgumentError } from '../../values/errors';
import { DECIMAL } from '../../values/types/decimal';
import { DOUBLE } from '../../values/types/floats';
import { INT32 } from '../../values/types/integers';
import { STRING } from '../../values/types/text';
import { displayText, isNumeric, type Value } from '../../values/value-type';
import { quoted } from '../../values/wording';
import { Grouping } from '../../operations/parts/groups';
import { addFilledColumn, columnsNamed } from '../../operations/parts/result-table';
import { currentRows, type Rows, tableOf } from '../../operations/parts/rows';
import { reach } from '../../storage/pace';
import { checkArguments } from '../../model/arguments/check-arguments';

export interface SequenceOptions {
  /** The count starts again in each group of these columns. */
  by?: readonly string[];
  /** The order to count in, such as `Day, Amount DESC`. The default is table order. */
  sort?: string;
}

export interface NumberingOptions extends SequenceOptions {
  /** Counts in numbers, which is the default, or in letters: A to Z, then AA. */
  style?: 'numbers' | 'letters';
  /** Puts the group's values in front, as in `7A` or `7-1`. */
  prefix?: boolean;
}

/**
 * Adds a column that numbers the rows of each group.
 * @example numberRows(jobs, 'Label', { by: ['JobId'], style: 'letters', prefix: true })
 */
export function numberRows(source: Rows, name: string, options: NumberingOptions = {}): DataColumn {
  checkArguments({ source, name, options }, 'rows', 'text', 'object');
  const { by = [], sort, style, prefix } = options;
  const table = tableOf(source);
  const rows = currentRows(source, '', sort);
  const keys = columnsNamed(table, by);
  const { groupOf, firsts } = new Grouping(rows, keys);
  const counts = new Int32Array(firsts.length);
  const numbers = groupOf.map((group) => ++counts[group]);
  const front = prefix ? keys : [];
  if (style !== 'letters' && front.length === 0)
    return addFilledColumn(table, rows, { name, type: INT32, valueAt: (at) => numbers[at] });
  const valueAt = (at: number): string => {
    const texts = front.map(({ store, valueType }) => {
      const value = store.vector.get(rows[at]);
      return value === null ? '' : displayText(valueType, value);
    });
    return style === 'letters' ? texts.join('-') + letters(numbers[at]) : [...texts, numbers[at]].join('-');
  };
  return addFilledColumn(table, rows, { name, type: STRING, valueAt });
}

function letters(number: number): string {
  return number === 0 ? '' : letters(Math.floor((number - 1) / 26)) + String.fromCharCode(65 + ((number - 1) % 26));
}

/**
 * Adds a column with the sum so far within each group. A null adds nothing.
 * @example addRunningTotal(payments, 'Balance', 'Amount', { by: ['Account'], sort: 'Day' })
 */
export function addRunningTotal(source: Rows, name: string, column: string, options: SequenceOptions = {}): DataColumn {
  checkArguments({ source, name, column, options }, 'rows', 'text', 'text', 'object');
  const { by = [], sort } = options;
  const table = tableOf(source);
  const { valueType, store, dataType } = table.columns.get(column);
  if (!isNumeric(valueType))
    throw new ArgumentError(`A running total needs numbers, and ${quoted(column)} is ${dataType}.`);
  const rows = currentRows(source, '', sort);
  const { groupOf, firsts } = new Grouping(rows, columnsNamed(table, by));
  const isFloat = valueType.family === 'float';
  const sums: Value[] = firsts.map(() => (isFloat ? 0 : Decimal.from(0)));
  const totals = Array.from(groupOf, (group, at) => {
    reach(at, rows.length);
    const value = store.vector.get(rows[at]);
    if (value === null) return sums[group];
    sums[group] = isFloat
      ? (sums[group] as number) + (value as number)
      : (sums[group] as Decimal).add(DECIMAL.convert(value, valueType));
    return sums[group];
  });
  return addFilledColumn(table, rows, { name, type: isFloat ? DOUBLE : DECIMAL, valueAt: (at) => totals[at] });
}
