import type { DataColumn } from '../../../../shared/model/data-column';
import type { DataSet } from '../../../../shared/model/data-set';
import { ColumnKey, isNullKey } from '../../../../shared/model/schema/link';
import { HAS_CURRENT } from '../../../../shared/storage/row-state';
import { DataError } from '../../../../shared/values/errors';
import type { Value } from '../../../../shared/values/value-type';
import { columnsFor, leadsTo, type TableMapping } from '../mapping';

// A data set compares text as .NET does, and a database in its own way. Rows that are valid there must not break a key here.

/** Whether two rows have a key that only the database tells apart, as it does 'a' and 'a '. */
export function hasDuplicates(columns: readonly DataColumn[]): boolean {
  if (!columns.some(({ dataType }) => dataType === 'String' || dataType === 'DateTime')) return false;
  const key = new ColumnKey(columns);
  return key.table.store.rowsIn(HAS_CURRENT).some((row) => {
    const keys = key.at(row);
    return !keys.includes(null) && key.index().findAll(keys).length > 1;
  });
}

export function hasOrphans(parents: readonly DataColumn[], children: readonly DataColumn[]): boolean {
  const parent = new ColumnKey(parents);
  const child = new ColumnKey(children);
  return child.table.store.rowsIn(HAS_CURRENT).some((row) => {
    const keys = child.at(row);
    return !isNullKey(keys) && parent.rowsWith(keys).length === 0;
  });
}

/** Makes a table and all related tables ignore case. Returns false, with nothing changed, if that would break a key. */
export function ignoreCase(set: DataSet, first: TableMapping, all: readonly TableMapping[]): boolean {
  const refers = (child: TableMapping, parent: TableMapping): boolean =>
    child.source.foreignKeys.some((key) => leadsTo(key, parent));
  const related = new Set([first]);
  for (const one of related) for (const other of all) if (refers(one, other) || refers(other, one)) related.add(other);
  try {
    set.transaction(() => {
      for (const mapping of related) {
        const keys = [mapping.source.primaryKey, ...mapping.source.uniques].map((names) => columnsFor(mapping, names));
        const sound = keys.filter((columns) => !hasDuplicates(columns));
        mapping.table.caseSensitive = false;
        if (sound.some(hasDuplicates)) throw new DataError('A key needs case.');
      }
    });
    return true;
  } catch (error) {
    if (error instanceof DataError) return false;
    throw error;
  }
}

/** Whether a child has a parent here that it lacks in the database, as 'a ' has in 'a'. A cascade would be wrong. */
export function hasFalseParents(
  parent: TableMapping,
  parents: readonly DataColumn[],
  children: readonly DataColumn[],
): boolean {
  if (parents.length !== children.length || !parents.some(({ dataType }) => dataType === 'String')) return false;
  const rules = parents.map((column) => parent.columns.find((one) => one.column === column)?.source.textRule);
  const compared = (value: Value, at: number): Value =>
    rules[at] === 'ignoresCase'
      ? String(value).replace(/[A-Z]/g, (letter) => letter.toLowerCase())
      : rules[at] === 'ignoresEndSpaces'
        ? String(value).replace(/ +$/, '')
        : value;
  const parentKey = new ColumnKey(parents);
  const childKey = new ColumnKey(children);
  return childKey.table.store.rowsIn(HAS_CURRENT).some((row) =>
    parentKey.rowsWith(childKey.at(row)).some((found) =>
      parents.some(({ store }, at) => {
        const theirs = store.vector.get(found);
        const own = children[at].store.vector.get(row);
        return typeof theirs === 'string' && typeof own === 'string' && compared(theirs, at) !== compared(own, at);
      }),
    ),
  );
}
