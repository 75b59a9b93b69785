import type { DataColumn } from '../model/data-column';
import type { DataRow } from '../model/data-row';
import { withChildTables } from '../model/rows/bulk-load';
import { forgetOriginals, setRowState, writeBoth, writeOriginal } from '../model/rows/versions';
import { noteGivenKeys } from '../model/schema/given-keys';
import { findViolations } from '../model/violations';
import { ADDED, DELETED, DETACHED, UNCHANGED } from '../storage/row-state';
import { identical } from '../values/type-list';
import type { Value } from '../values/value-type';

/**
 * Settles a pending change against the row as its source has it now, which is null if it is gone.
 * If that leaves rows that break a constraint, constraints are turned off.
 * @param keepsMine Keeps the change pending, on top of their version. Otherwise it is dropped.
 */
export function rebaseRow(row: DataRow, theirs: ReadonlyMap<DataColumn, Value> | null, keepsMine: boolean): void {
  const { table, id } = row;
  const { workspace } = table;
  const isDeleted = row.storedState === DELETED;
  workspace.atomically(() => {
    workspace.withoutRowChecks(() => {
      for (const [column, value] of theirs ?? []) {
        const isMine = !identical(column.store.valueAt(id, 'Original'), column.store.vector.get(id));
        if (keepsMine && isMine && !isDeleted) writeOriginal(column, id, value);
        else writeBoth(column, id, value);
      }
      if (theirs && keepsMine) return;
      forgetOriginals(table, id);
      setRowState(table, id, theirs ? UNCHANGED : keepsMine && !isDeleted ? ADDED : DETACHED);
    });
    // A row that comes back keeps its key, even a negative one.
    if (row.storedState === ADDED)
      for (const column of table.columns) noteGivenKeys(column, [column.store.vector.get(id)]);
    const isBroken =
      workspace.enforcing && [...withChildTables([table])].some((one) => findViolations(one, undefined, 1).length > 0);
    if (isBroken) workspace.assign(workspace, 'enforceConstraints', false);
  });
}
