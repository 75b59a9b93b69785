import type { DataColumn } from '../../../../shared/model/data-column';
import type { DataSet } from '../../../../shared/model/data-set';
import type { ForeignKeyConstraint } from '../../../../shared/model/schema/constraints';
import { currentRows } from '../../../../shared/operations/parts/rows';
import { identical } from '../../../../shared/values/type-list';
import type { Value } from '../../../../shared/values/value-type';

// In a data set 'ab' may be the child of 'AB' or of 'ab '. SQLite agrees only if the parent's column has a collation that says so.

const COLLATIONS = {
  NOCASE: (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
  RTRIM: (text: string): string => text.replace(/ +$/, ''),
};
type CollationName = keyof typeof COLLATIONS;

export interface ExportedKeys {
  readonly collations: ReadonlyMap<DataColumn, CollationName>;
  /** The foreign keys whose rows no collation of SQLite's would match. */
  readonly leftOut: ReadonlySet<ForeignKeyConstraint>;
}

export function exportedKeys(set: DataSet): ExportedKeys {
  const collations = new Map<DataColumn, CollationName>();
  const leftOut = new Set<ForeignKeyConstraint>();
  for (const key of set.tables.items.flatMap((table) => table.constraints.foreignKeys)) {
    key.relatedColumns.forEach((parent, at) => {
      const pairs = differentlySpeltPairs(key, at);
      if (pairs.length === 0) return;
      const taken = collations.get(parent);
      const fitting = (taken ? [taken] : (Object.keys(COLLATIONS) as CollationName[])).find((name) =>
        pairs.every(([a, b]) => typeof a === 'string' && COLLATIONS[name](a) === COLLATIONS[name](b as string)),
      );
      if (fitting) collations.set(parent, fitting);
      else leftOut.add(key);
    });
  }
  return { collations, leftOut };
}

/** The values of one column of a key in which a child and its parent are written differently. */
export function differentlySpeltPairs(
  { link, table, columns, relatedColumns }: ForeignKeyConstraint,
  at: number,
): [Value, Value][] {
  const child = columns[at];
  const parent = relatedColumns[at];
  if (child.valueType.family !== 'text' && child.valueType.family !== 'time') return [];
  const pairs: [Value, Value][] = [];
  for (const row of currentRows(table)) {
    const [owner] = link.parentsOf(row);
    if (owner === undefined) continue;
    const pair: [Value, Value] = [child.store.vector.get(row), parent.store.vector.get(owner)];
    if (!identical(...pair)) pairs.push(pair);
  }
  return pairs;
}
