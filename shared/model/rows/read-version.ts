import { DELETED, DETACHED, HAS_CURRENT, HAS_ORIGINAL } from '../../storage/row-state';
import { RowNotInTableError, VersionNotFoundError } from '../../values/errors';
import type { Value } from '../../values/value-type';
import { originalReader, proposedValue } from '../computed/table-scope';
import type { DataColumn } from '../data-column';
import type { DataRow } from '../data-row';
import { oneOf, type DataRowVersion } from '../arguments/options';
import { deletedRowError } from './edit';

const VERSIONS: readonly DataRowVersion[] = ['Original', 'Current', 'Proposed', 'Default'];

export function hasVersion(row: DataRow, version: DataRowVersion): boolean {
  if (version === 'Original') return (row.storedState & HAS_ORIGINAL) !== 0;
  if (version === 'Proposed') return row.proposed !== null;
  return (row.storedState & HAS_CURRENT) !== 0 || (version === 'Default' && row.proposed !== null);
}

export function readVersion(row: DataRow, column: DataColumn, version: DataRowVersion): Value {
  if (version !== 'Default') oneOf(VERSIONS, version, 'A row version');
  if (!hasVersion(row, version)) throw missingVersion(row, version);
  if (column.isComputed) column.workspace.derivations.refreshValues();
  if (version === 'Original') return originalReader(column)(row.id);
  const { proposed } = row;
  return version === 'Current' || !proposed ? column.store.vector.get(row.id) : readProposed(row, column, proposed);
}

function readProposed(row: DataRow, column: DataColumn, proposed: ReadonlyMap<DataColumn, Value>): Value {
  const cell = (other: DataColumn): Value => {
    if (proposed.has(other)) return proposed.get(other) as Value;
    return row.storedState === DETACHED ? other.defaultValue : other.store.vector.get(row.id);
  };
  return proposedValue(column, cell);
}

function missingVersion(row: DataRow, version: DataRowVersion): Error {
  if (row.storedState === DETACHED && !row.proposed) {
    return new RowNotInTableError(`This row was removed from ${row.table.name}, and has no values any more.`);
  }
  if (row.storedState === DELETED && version === 'Default') return deletedRowError(row);
  return new VersionNotFoundError(`This row of ${row.table.name} is ${row.rowState}, and has no ${version} version.`);
}
