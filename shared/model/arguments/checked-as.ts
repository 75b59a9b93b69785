import { requireInstance } from '../../values/arguments';
import { ArgumentError } from '../../values/errors';
import type { TypeName } from '../../values/value-type';
import { DataSet } from '../data-set';

/**
 * The shape that `checkedAs` requires of a set: each table's columns with their types, and its relations. A `?` after a
 * type allows null.
 */
export interface SetShape {
  readonly tables: Readonly<Record<string, Readonly<Record<string, TypeName | `${TypeName}?`>>>>;
  readonly relations?: Readonly<Record<string, readonly [parentTable: string, childTable: string]>>;
}

/**
 * Checks that a set has at least the tables, columns and relations of `shape`, and returns it with the type `Tables`.
 * `rowhouse types` writes both the shape and the type.
 */
export function checkedAs<Tables>(set: DataSet, shape: SetShape): DataSet<Tables> {
  const { tables, relations } = requireInstance(set, DataSet, 'DataSet');
  const faults = Object.entries(shape?.tables ?? {}).flatMap(([tableName, columns]) => {
    const table = tables.tryGet(tableName);
    if (!table) return `it has no table ${tableName}`;
    return Object.entries(columns ?? {}).flatMap(([name, wanted]) => {
      const column = table.columns.tryGet(name);
      if (column?.name !== name) return `it has no column ${tableName}.${name}`;
      if (wanted === `${column.dataType}?`) return [];
      if (wanted !== column.dataType)
        return `${column.path} is ${column.dataType}, not ${String(wanted).replace('?', '')}`;
      return table.store.hasNull(column.store) ? `${column.path} has nulls` : [];
    });
  });
  for (const [name, ends] of Object.entries(shape?.relations ?? {})) {
    const relation = relations.tryGet(name);
    if (String([relation?.parentTable.name, relation?.childTable.name]) !== String(ends))
      faults.push(`it has no relation ${name} of those tables`);
  }
  if (faults.length > 0) throw new ArgumentError(`The data set is not of that type: ${faults.join('; ')}.`);
  return set.typed();
}
