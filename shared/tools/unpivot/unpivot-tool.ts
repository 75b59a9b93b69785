import type { DataTable } from '../../model/data-table';
import { convertLosslessly } from '../../model/schema/column-type-change';
import { commonType } from '../../operations/parts/common-type';
import { columnsNamed, columnFromRows, resultTable } from '../../operations/parts/result-table';
import { currentRows, type Rows, tableOf } from '../../operations/parts/rows';
import { pulse } from '../../storage/pace';
import { ArgumentError, LimitError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import { STRING } from '../../values/types/text';
import { displayText, type Value } from '../../values/value-type';
import { counted } from '../../values/wording';
import { field } from '../parts/fields';
import { defineTool } from '../parts/tool';
import { checkArguments } from '../../model/arguments/check-arguments';

export interface UnpivotOptions {
  /** The columns to turn into rows. The default is all that are not kept. */
  columns?: readonly string[];
  /** The name of the new column of names. The default is `Column`. */
  namesTo?: string;
  /** The name of the new column of values. The default is `Value`. */
  valuesTo?: string;
  /** Gives no row for a null cell. */
  skipNulls?: boolean;
}

/**
 * A new table with a row for each cell of some columns, holding the kept columns, that column's name and the value.
 * The values get a type that holds them all, which may be text.
 * @example unpivot(sales, ['Item'], { namesTo: 'Month', valuesTo: 'Sold' })
 */
export function unpivot(rows: Rows, keep: readonly string[], options: UnpivotOptions = {}): DataTable {
  checkArguments({ rows, keep, options }, 'rows', 'texts', 'object');
  const { columns = [], namesTo = 'Column', valuesTo = 'Value', skipNulls = false } = options;
  const table = tableOf(rows);
  const ids = currentRows(rows);
  const kept = columnsNamed(table, keep);
  const turned =
    columns.length > 0 ? columnsNamed(table, columns) : table.columns.items.filter((column) => !kept.includes(column));
  if (turned.length === 0) throw new ArgumentError('Every column is kept, so there is none to turn into rows.');
  const tooMany = (): LimitError =>
    new LimitError(`That gives more than ${counted(LIMITS.rowsPerTable, 'row')}. Take fewer rows or columns.`);
  if (!skipNulls && ids.length * turned.length > LIMITS.rowsPerTable) throw tooMany();
  const sources: number[] = [];
  const places: number[] = [];
  for (const row of ids) {
    pulse(turned.length);
    turned.forEach(({ store }, place) => {
      if (skipNulls && store.vector.isNull(row)) return;
      sources.push(row);
      places.push(place);
    });
    if (sources.length > LIMITS.rowsPerTable) throw tooMany();
  }
  // A column without values has no say in the type.
  const filled = turned.filter(({ store }) => ids.some((row) => !store.vector.isNull(row)));
  const type = commonType(filled.length > 0 ? filled : turned);
  const valueAt = (at: number): Value => {
    const { store, valueType } = turned[places[at]];
    const value = store.vector.get(sources[at]);
    return value !== null && type === STRING
      ? displayText(valueType, value)
      : convertLosslessly(value, valueType, type);
  };
  return resultTable(table, sources.length, [
    ...kept.map((column) => columnFromRows(column, sources)),
    { name: namesTo, type: STRING, valueAt: (at) => turned[places[at]].name },
    { name: valuesTo, type, valueAt },
  ]);
}

/** @internal */
export const unpivotTool = defineTool({
  name: 'unpivot',
  menu: { label: 'Unpivot Columns into Rows…', group: 'reshape' },
  title: 'Unpivot {table}',
  undo: 'Unpivot',
  worksOn: 'ordered rows',
  fields: {
    keep: field.columns({
      label: 'Keep on every row',
      propose: ({ table }) => [table.columns[0].name],
      help: 'the columns that every row keeps',
    }),
    columns: field.columns({
      label: 'Turn into rows',
      placeholder: 'All the others',
      help: 'the columns to turn into rows, if not all the others',
    }),
    namesTo: field.text({ label: 'Call their names', initial: 'Column', help: 'the new column of names' }),
    valuesTo: field.text({ label: 'Call their values', initial: 'Value', help: 'the new column of values' }),
    skipNulls: field.flag({ label: 'Leave out null cells', help: 'give no row for a null cell' }),
  },
  verb: {
    help: "turn columns into rows, each with a column's name and its value",
    examples: ['sales.csv --keep Item --names-to Month'],
  },
  run: ({ rows }, { keep, ...options }) => ({ result: unpivot(rows, keep, options) }),
});
