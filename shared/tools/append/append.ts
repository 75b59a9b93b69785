import type { DataColumn } from '../../model/data-column';
import type { DataTable } from '../../model/data-table';
import { convertLosslessly } from '../../model/schema/column-type-change';
import { ArgumentError } from '../../values/errors';
import { commonType } from '../../operations/parts/common-type';
import { type ResultColumn, resultTable } from '../../operations/parts/result-table';
import { currentRows, type Rows, tableOf } from '../../operations/parts/rows';
import { checkArguments } from '../../model/arguments/check-arguments';

/**
 * The rows of several tables, one after the other. Columns match by name, whatever the case, and are null where a
 * table lacks them. Where their types differ, the result has one that holds every value, which may be text.
 * @example append([january, february])
 */
export function append(tables: readonly Rows[]): DataTable {
  checkArguments({ tables }, 'tables');
  if (tables.length === 0) throw new ArgumentError('There are no tables to append.');
  const sources: (DataColumn | undefined)[][] = [];
  const byName = new Map<string, (DataColumn | undefined)[][]>();
  tables.forEach((table, place) => {
    for (const column of tableOf(table).columns) {
      const sameName = byName.get(column.name.toLowerCase()) ?? [];
      byName.set(column.name.toLowerCase(), sameName);
      const free = sameName.filter((parts) => !parts[place]);
      const existing = free.find((parts) => parts.some((part) => part?.name === column.name)) ?? free.at(0);
      const parts = existing ?? [];
      parts[place] = column;
      if (!existing) {
        sameName.push(parts);
        sources.push(parts);
      }
    }
  });

  const rowLists = tables.map((table) => currentRows(table));
  const count = rowLists.reduce((sum, { length }) => sum + length, 0);
  const places = new Int32Array(count);
  const rows = new Int32Array(count);
  let start = 0;
  rowLists.forEach((list, place) => {
    rows.set(list, start);
    places.fill(place, start, start + list.length);
    start += list.length;
  });
  const columns = sources.map((parts): ResultColumn => {
    const given = parts.filter((part) => part !== undefined);
    const type = commonType(given);
    const valueAt: ResultColumn['valueAt'] = (at) => {
      const part = parts[places[at]];
      return part ? convertLosslessly(part.store.vector.get(rows[at]), part.valueType, type) : null;
    };
    return { name: given[0].name, type, valueAt };
  });
  return resultTable(tableOf(tables[0]), rows.length, columns);
}
