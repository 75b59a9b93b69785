import { createHash } from 'node:crypto';
import type { DataSet } from '../../../shared/model/data-set';
import type { DataTable } from '../../../shared/model/data-table';
import { ADDED, DELETED, DETACHED, MODIFIED, UNCHANGED } from '../../../shared/storage/row-state';
import { DataError } from '../../../shared/values/errors';
import type { Value, ValueType } from '../../../shared/values/value-type';
import type { Check } from '../../ipc/log-format';

// Logs hold these digests, so what goes into one must never change. Which rows are looked at may.

const CHECKED_CELLS = 400;
const FEWEST_ROWS = 3;
const CHECKED_CHARACTERS = 200;

/** Call it before a step, and what it returns after. */
export function watchForCheck(set: DataSet): () => Check {
  const { schemaRevision } = set.workspace;
  const revisions = new Map(set.tables.items.map((table) => [table, table.store.changes.revision]));
  return () =>
    set.tables.items.flatMap((table) => {
      const revision = revisions.get(table);
      const touched = revision === undefined ? null : table.store.changes.since(revision);
      return touched?.size === 0 && schemaRevision === set.workspace.schemaRevision ? [] : [checkOf(table, touched)];
    });
}

export function wholeCheck(set: DataSet): Check {
  return set.tables.items.map((table) => checkOf(table, null));
}

export function requireCheck(set: DataSet, check: Check = []): void {
  for (const [name, rows, digest] of check) {
    if (digestOf(set.tables.get(name), rows) !== digest)
      throw new DataError(`It no longer gives the table ${name} the rows that it gave at the time.`);
  }
}

function checkOf(table: DataTable, touched: Set<number> | null): Check[number] {
  const ids = touched && [...touched];
  const count = ids?.length ?? table.store.idCount;
  const most = Math.min(count, Math.max(FEWEST_ROWS, Math.floor(CHECKED_CELLS / (table.columns.count || 1))));
  const places = Array.from({ length: most }, (_, at) => Math.round((at * (count - 1)) / Math.max(1, most - 1)));
  const rows = places.map((place) => ids?.[place] ?? place);
  return [table.name, rows, digestOf(table, rows)];
}

/** Computed values are left out, since a later release may rightly correct them. */
function digestOf({ store, columns }: DataTable, rows: readonly number[]): string {
  const stored = columns.items.filter((column) => !column.isComputed);
  const cells = (row: number): (string | null)[] =>
    store.stateOf(row) === DETACHED ? [] : stored.map((one) => beginningOf(one.store.vector.get(row), one.valueType));
  const facts = [
    [store.idCount, ...[UNCHANGED, ADDED, MODIFIED, DELETED].map((state) => store.count(state))],
    columns.items.map(({ name, dataType }) => [name, dataType]),
    rows.map(cells),
  ];
  return createHash('sha256').update(JSON.stringify(facts)).digest('hex').slice(0, 12);
}

function beginningOf(value: Value, type: ValueType): string | null {
  if (value === null) return null;
  return type
    .format(value instanceof Uint8Array ? value.subarray(0, CHECKED_CHARACTERS) : value)
    .slice(0, CHECKED_CHARACTERS);
}
