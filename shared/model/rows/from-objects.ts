import { requireIterable, wrongArgument } from '../../values/arguments';
import { ArgumentError } from '../../values/errors';
import { typedOf } from '../../values/types/object';
import type { TypeName } from '../../values/value-type';
import { DataRow } from '../data-row';
import type { DataTable } from '../data-table';

const MIXED_ROWS = 'The rows must all be objects, or all be rows of one table.';

/** Gives a new table a column for each property that any of the objects has, and their rows. */
export function loadObjects(table: DataTable, given: Iterable<object>): void {
  const objects = [...requireIterable(given, 'The objects')];
  if (objects[0] instanceof DataRow) return loadRows(table, objects, objects[0].table);
  const types = new Map<string, TypeName | undefined>();
  for (const object of objects) {
    if (typeof object !== 'object' || object === null || Array.isArray(object))
      throw wrongArgument('Each row', 'an object', object);
    if (object instanceof DataRow) throw new ArgumentError(MIXED_ROWS);
    for (const [name, value] of Object.entries(object)) types.set(name, widened(types.get(name), value));
  }
  for (const [name, type] of types) table.columns.add(name, type ?? 'Object');
  table.load(objects);
}

/** The copy has the columns' names and types, and computed values as values. */
function loadRows(table: DataTable, rows: readonly object[], source: DataTable): void {
  for (const { name, dataType } of source.columns) table.columns.add(name, dataType);
  table.load(
    rows.map((row) => {
      if (!(row instanceof DataRow) || row.table !== source) throw new ArgumentError(MIXED_ROWS);
      return row.itemArray;
    }),
  );
}

/** Nothing is converted, so values of several kinds make an Object column. */
function widened(soFar: TypeName | undefined, value: unknown): TypeName | undefined {
  if (value === null || value === undefined) return soFar;
  const type = typeOf(value);
  if (soFar === undefined || soFar === type) return type;
  return [soFar, type].every((type) => type === 'Int32' || type === 'Double') ? 'Double' : 'Object';
}

function typeOf(value: NonNullable<unknown>): TypeName {
  if (typeof value === 'number') return Object.is(value | 0, value) ? 'Int32' : 'Double';
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? 'Int64' : 'Object';
  return value instanceof Date ? 'DateTime' : typedOf(value).type.name;
}
