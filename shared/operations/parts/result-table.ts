import { TextVector } from '../../storage/vectors/text-vector';
import type { Vector } from '../../storage/vectors/vector';
import { distinctNames, nameBeside } from '../../values/names';
import type { DataColumn } from '../../model/data-column';
import { DataTable } from '../../model/data-table';
import { appendRows } from '../../model/rows/bulk-load';
import { UNCHANGED } from '../../storage/row-state';
import type { Value, ValueType } from '../../values/value-type';
import { reach } from '../../storage/pace';

/** Stands in a list of rows where one side has none. */
export const NO_ROW = -1;

export interface ResultColumn {
  readonly name: string;
  readonly type: ValueType;
  valueAt(position: number): Value;
  /** The vector that the values come from, whose texts the result may share. */
  readonly origin?: Vector;
}

export function columnsNamed(table: DataTable, names: readonly string[]): DataColumn[] {
  return names.map((name) => table.columns.get(name));
}

/** A column's values in some rows. */
export function columnFromRows(column: DataColumn, rows: ArrayLike<number>, name = column.name): ResultColumn {
  const { vector } = column.store;
  return {
    name,
    type: column.valueType,
    origin: vector,
    valueAt: (at) => (rows[at] === NO_ROW ? null : vector.get(rows[at])),
  };
}

/**
 * A new table without formulas or constraints, with the name and case setting of `source`. A repeated column name gets
 * a number.
 */
export function resultTable(source: DataTable, count: number, columns: readonly ResultColumn[]): DataTable {
  const table = new DataTable(source.name);
  if (source.caseSensitive) table.caseSensitive = true;
  const names = distinctNames(columns.map(({ name }) => name));
  const vectors = columns.map(({ type }, at) => table.columns.add(names[at], type.name).store.vector);
  table.workspace.atomically(() =>
    appendRows(table, UNCHANGED, () => {
      table.store.allocateMany(count);
      columns.forEach((column, at) => {
        const { origin } = column;
        const vector = vectors[at];
        if (vector instanceof TextVector && origin instanceof TextVector && count * 2 > origin.codeCount)
          vector.shareTexts(origin);
        for (let row = 0; row < count; row++) {
          reach(at * count + row, columns.length * count);
          vector.set(row, column.valueAt(row));
        }
      });
    }),
  );
  return table;
}

export function tableOfRows(source: DataTable, rows: ArrayLike<number>, columns = source.columns.items): DataTable {
  return resultTable(
    source,
    rows.length,
    columns.map((column) => columnFromRows(column, rows)),
  );
}

/** Adds a column with a value for each of some rows. As with any new column, that does not make them Modified. */
export function addFilledColumn(
  table: DataTable,
  rows: ArrayLike<number>,
  { name, type, valueAt }: ResultColumn,
): DataColumn {
  return table.workspace.atomically(() => {
    const column = table.columns.add(nameBeside(table.columns.items, name), type.name);
    for (let at = 0; at < rows.length; at++) {
      reach(at, rows.length);
      column.store.vector.set(rows[at], valueAt(at));
    }
    return column;
  });
}
