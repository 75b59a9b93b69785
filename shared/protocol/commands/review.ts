import * as z from 'zod';
import type { DataRow } from '../../model/data-row';
import type { DataSet } from '../../model/data-set';
import { withChildTables } from '../../model/rows/bulk-load';
import { findViolations, requireValid, type Violation } from '../../model/violations';
import { sameItems } from '../../storage/lists';
import { CHANGED } from '../../storage/row-state';
import { counted } from '../../values/wording';
import { defineCommand, ROW_RUNS, rowsOf } from './command';

/** Some rows of a table, a whole table, or with neither the whole set. */
const SCOPE = z.object({ table: z.string().optional(), rows: ROW_RUNS.optional() });

export const acceptChanges = defineCommand({
  input: SCOPE,
  label: () => 'Accept Changes',
  run(set, scope) {
    if (!scope.rows) return (scope.table === undefined ? set : set.tables.get(scope.table)).acceptChanges();
    for (const row of rowsIn(set, scope)) if (row.rowState !== 'Detached') row.acceptChanges();
  },
});

/** Constraints are checked at the end, so the order of the rows does not matter. */
export const rejectChanges = defineCommand({
  input: SCOPE.extend({ withDependents: z.boolean().optional() }),
  label: () => 'Reject Changes',
  run(set, scope) {
    if (scope.table === undefined) return set.rejectChanges();
    const table = set.tables.get(scope.table);
    set.workspace.withoutRowChecks(() =>
      (scope.rows ? rowsIn(set, scope) : [table]).forEach((target) => target.rejectChanges()),
    );
    const message = scope.withDependents ? set.workspace.withoutRowChecks(() => rejectDependents(set)) : undefined;
    requireValid(withChildTables([table]), 'That depends on other changes, which must be rejected with it');
    return { message };
  },
});

/** Rejects each further change that a rejection has left breaking a constraint, and says how many those were. */
function rejectDependents(set: DataSet): string {
  const counts = new Map<string, number>();
  const isChanged = ({ storedState }: DataRow): boolean => (storedState & CHANGED) !== 0;
  // A row that is as it was cannot be at fault: it has lost its parent, or another row has taken its key.
  const culpritsOf = ({ row, columns }: Violation): DataRow[] => {
    if (isChanged(row)) return [row];
    const { constraints } = row.table;
    const rivals = constraints.uniqueOn(columns)?.key;
    const parents = constraints.foreignKeys
      .filter((key) => sameItems(key.columns, columns))
      .flatMap(({ link }) =>
        link.parent.rowsWith(link.child.at(row.id), 'Original').map((id) => link.parent.table.rowWithId(id)),
      );
    return [...parents, ...(rivals?.rowsWith(rivals.at(row.id)) ?? []).map((id) => row.table.rowWithId(id))];
  };
  const culprits = (): DataRow[] =>
    set.tables.items
      .flatMap((table) => findViolations(table))
      .flatMap(culpritsOf)
      .filter(isChanged);
  for (let rows; (rows = new Set(culprits())).size > 0;) {
    for (const row of rows) {
      counts.set(row.table.name, (counts.get(row.table.name) ?? 0) + 1);
      if (isChanged(row)) row.rejectChanges();
    }
  }
  return Array.from(counts, ([name, count]) => `${counted(count, 'change')} in ${name}`).join(' and ');
}

export const clearErrors = defineCommand({
  input: SCOPE,
  label: () => 'Clear Errors',
  run(set, scope) {
    for (const row of scope.rows ? rowsIn(set, scope) : set.tables.items.flatMap((table) => table.getErrors()))
      row.clearErrors();
  },
});

export const enforceConstraints = defineCommand({
  input: z.object({ on: z.boolean() }),
  label: ({ on }) => (on ? 'Turn Constraints On' : 'Turn Constraints Off'),
  run: (set, { on }) => {
    set.enforceConstraints = on;
  },
});

function rowsIn(set: DataSet, { table: name = '', rows = [] }: z.output<typeof SCOPE>): DataRow[] {
  const table = set.tables.get(name);
  return rowsOf(table, rows).map((id) => table.rowWithId(id));
}
