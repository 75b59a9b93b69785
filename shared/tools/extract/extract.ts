import type { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';
import { type ColumnKey, isNullKey, type Link } from '../../model/schema/link';
import { copySet } from '../../model/transfer/copy';
import { NOT_FOUND } from '../../storage/indexes/hash-index';
import { pulse } from '../../storage/pace';
import { ArgumentError } from '../../values/errors';
import { quoted } from '../../values/wording';
import { linksFrom, linksTo } from '../../operations/parts/links';
import { currentRows, type Rows, tableOf } from '../../operations/parts/rows';
import { checkArguments } from '../../model/arguments/check-arguments';

type Step = readonly [from: ColumnKey, to: ColumnKey];

/**
 * A new data set with the same schema, holding the rows that pass a filter, their descendants, and every parent that
 * any of those rows needs. The other children of those parents are left out.
 * @example extract(customers, "Country = 'Norway'")
 */
export function extract(rows: Rows, filter = ''): DataSet {
  checkArguments({ rows, filter }, 'rows', 'text');
  const table = tableOf(rows);
  const set = table.dataSet;
  if (!set) throw new ArgumentError(`${quoted(table.name)} is in no data set, so no other rows belong to its own.`);
  const taken = new Map(set.tables.items.map((member) => [member, new Set<number>()]));
  taken.set(table, new Set(currentRows(rows, filter)));
  follow(taken, (member) => linksTo(member).map(({ parent, child }: Link): Step => [parent, child]));
  follow(taken, (member) => linksFrom(member).map(({ parent, child }: Link): Step => [child, parent]));
  return copySet(set, (member) => member.store.inTableOrder([...(taken.get(member) ?? [])]));
}

/** Takes every row that the steps lead to. Each key is followed once, however many rows have it. */
function follow(taken: Map<DataTable, Set<number>>, stepsFrom: (table: DataTable) => Step[]): void {
  const steps = new Map(
    [...taken.keys()].map((table) => [
      table,
      stepsFrom(table).map(([from, to]) => ({ from, to, seen: new Set<number>() })),
    ]),
  );
  const pending = [...taken].map(([table, rows]) => ({ table, rows: [...rows] }));
  for (const { table, rows } of pending) {
    for (const { from, to, seen } of steps.get(table) ?? []) {
      const index = to.index();
      const known = taken.get(to.table) as Set<number>;
      const found = [] as number[];
      for (const row of rows) {
        pulse();
        const keys = from.at(row);
        const first = isNullKey(keys) ? NOT_FOUND : index.find(keys);
        if (first === NOT_FOUND || seen.has(first)) continue;
        seen.add(first);
        for (let next = first; next !== NOT_FOUND; next = index.following(next)) {
          if (!known.has(next)) found.push(next);
          known.add(next);
        }
      }
      if (found.length > 0) pending.push({ table: to.table, rows: found });
    }
  }
}
