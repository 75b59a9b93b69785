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
 * Settles a row's pending change against `theirs`, the row as its source has it now, or null if it is gone there.
 * If that leaves rows that break a constraint, constraints are turned off.
 * @param keepsMine Keeps the change pending, on top of their version. Otherwise the change is dropped.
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
      if (theirs) setRowState(table, id, UNCHANGED);
      else setRowState(table, id, keepsMine && !isDeleted ? ADDED : DETACHED);
    });
    // A row that comes back keeps its key, even a negative one.
    if (row.storedState === ADDED)
      for (const column of table.columns) noteGivenKeys(column, [column.store.vector.get(id)]);
    const isBroken =
      workspace.enforcing &&
      [...withChildTables([table])].some((affected) => findViolations(affected, undefined, 1).length > 0);
    if (isBroken) workspace.assign(workspace, 'enforceConstraints', false);
  });
}
