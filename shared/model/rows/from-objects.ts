import { requireIterable, wrongArgument } from '../../values/arguments';
import { typedOf } from '../../values/types/object';
import type { TypeName } from '../../values/value-type';
import type { DataTable } from '../data-table';

/** Gives a new table a column for each property that any of the objects has, and their rows. */
export function loadObjects(table: DataTable, given: Iterable<object>): void {
  const objects = [...requireIterable(given, 'The objects')];
  const types = new Map<string, TypeName | undefined>();
  for (const object of objects) {
    if (typeof object !== 'object' || object === null || Array.isArray(object))
      throw wrongArgument('Each row', 'an object', object);
    for (const [name, value] of Object.entries(object)) types.set(name, widened(types.get(name), value));
  }
  for (const [name, type] of types) table.columns.add(name, type ?? 'Object');
  table.load(objects);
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
