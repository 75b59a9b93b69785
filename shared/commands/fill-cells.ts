import * as z from 'zod';
import type { DataColumn } from '../model/data-column';
import { DateTime } from '../values/date-time';
import { Decimal } from '../values/decimal';
import { DECIMAL } from '../values/types/decimal';
import { isNumeric, type Value } from '../values/value-type';
import { atCell, type Cell, editRow } from './cell-writes';
import { defineCommand, ROW_RUNS, rowsOf } from './command';

/** Repeats some rows' values over others. With `asSeries`, numbers and dates that rise or fall evenly go on doing so. */
export const fillCells = defineCommand({
  input: z.object({
    table: z.string(),
    from: ROW_RUNS,
    to: ROW_RUNS,
    columns: z.array(z.string()),
    asSeries: z.boolean(),
  }),
  label: () => 'Fill',
  run(set, { table: name, from, to, columns: names, asSeries }) {
    const table = set.tables.get(name);
    const sources = rowsOf(table, from);
    const columns = names.map((column) => table.columns.get(column)).filter((column) => !column.isComputed);
    const fillers = columns.map((column) => {
      const values = sources.map((id) => column.store.vector.get(id));
      return (asSeries ? seriesOf(column, values) : undefined) ?? ((at: number): Value => values[at % values.length]);
    });
    rowsOf(table, to).forEach((id, at) => {
      const cells = (): Cell[] => columns.map((column, place) => [column, fillers[place](at)]);
      atCell(
        at,
        undefined,
        () => `Row ${at + 1} of the fill`,
        () => editRow(table, id, cells()),
      );
    });
  },
});

function seriesOf({ valueType }: DataColumn, values: Value[]): ((at: number) => Value) | undefined {
  const isDate = valueType.name === 'DateTime';
  if (values.length < 2 || values.includes(null) || !(isDate || isNumeric(valueType))) return undefined;
  const numbers = values.map((value): Decimal =>
    isDate ? Decimal.from((value as DateTime).ms) : DECIMAL.convert(value as number, valueType),
  );
  const step = numbers[1].subtract(numbers[0]);
  if (numbers.some((number, at) => at > 0 && !number.subtract(numbers[at - 1]).equals(step))) return undefined;
  const last = values[values.length - 1] as DateTime;
  return (at) => {
    const number = numbers[numbers.length - 1].add(step.multiply(Decimal.from(at + 1)));
    return isDate ? new DateTime(number.toNumber(), last.subTicks, last.zone) : valueType.convert(number, DECIMAL);
  };
}
