import { ArgumentError } from '../../values/errors';
import type { Value } from '../../values/value-type';
import { counted, quoted } from '../../values/wording';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { wrongArgument } from '../../values/arguments';

/** Values in column order, or by column name. `undefined` stands for "not given", and null for null. */
export type RowValues = readonly (Value | undefined)[] | Readonly<Record<string, Value | undefined>>;

/** @internal Pairs the given values with their columns. Computed columns are passed over. */
export function cellsOf(table: DataTable, values: object): [DataColumn, Value][] {
  if (typeof values !== 'object' || values === null)
    throw wrongArgument("A row's values", 'a list or an object', values);
  const { columns } = table;
  if (Array.isArray(values) && values.length > columns.count) {
    throw new ArgumentError(
      `${quoted(table.name)} has ${counted(columns.count, 'column')}, but the row has ${values.length} values.`,
    );
  }
  const cells: [DataColumn, Value][] = [];
  for (const [which, value] of Array.isArray(values) ? values.entries() : Object.entries(values)) {
    const column = columns.get(which);
    if (value !== undefined && !column.isComputed) cells.push([column, value as Value]);
  }
  return cells;
}

/** @internal */
export function convertedCells(table: DataTable, values: object): Map<DataColumn, Value> {
  return new Map(cellsOf(table, values).map(([column, value]) => [column, column.convert(value)]));
}
