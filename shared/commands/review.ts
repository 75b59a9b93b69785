import * as z from 'zod';
import type { DataRow } from '../model/data-row';
import type { DataSet } from '../model/data-set';
import { withChildTables } from '../model/rows/bulk-load';
import { requireValid } from '../model/violations';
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
  input: SCOPE,
  label: () => 'Reject Changes',
  run(set, scope) {
    if (scope.table === undefined) return set.rejectChanges();
    const table = set.tables.get(scope.table);
    set.workspace.withoutRowChecks(() =>
      (scope.rows ? rowsIn(set, scope) : [table]).forEach((target) => target.rejectChanges()),
    );
    requireValid(withChildTables([table]), 'That depends on other changes, which must be rejected with it');
  },
});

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
  run: (set, { on }) => void (set.enforceConstraints = on),
});

function rowsIn(set: DataSet, { table: name = '', rows = [] }: z.output<typeof SCOPE>): DataRow[] {
  const table = set.tables.get(name);
  return rowsOf(table, rows).map((id) => table.rowWithId(id));
}
