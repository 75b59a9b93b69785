import type { DataRow } from '../../../../shared/model/data-row';
import { refusalText } from './refusals';
import { ConcurrencyError, UpdateError } from '../errors';

/**
 * Writes all the rows that the database takes, and gives each of the others a rowError. Returns how many were written.
 * A refusal halves the batch and a success doubles it, so that many refusals cost no more than a try for each row.
 * @param rows Parents before their children.
 * @param write Writes all of a batch or none.
 */
export async function writeContinuingOnError(
  rows: readonly DataRow[],
  write: (batch: readonly DataRow[]) => Promise<void>,
): Promise<number> {
  const refused = new Set<DataRow>();
  const refuse = (row: DataRow, reason: string): void => {
    row.rowError = refusalText(reason);
    refused.add(row);
    // The row's new children would be written with a key that only stands in for their parent's.
    const children = row.rowState === 'Added' ? row.table.childRelations.flatMap((one) => row.getChildRows(one)) : [];
    for (const child of children) if (due.has(child) && !refused.has(child)) refuse(child, 'Its parent was refused.');
  };
  const due = new Set(rows);
  let start = 0;
  let size = rows.length;
  while (start < rows.length) {
    const batch = rows.slice(start, start + size).filter((row) => !refused.has(row));
    try {
      if (batch.length > 0) await write(batch);
      start += size;
      size *= 2;
    } catch (error) {
      const faults = faultsOf(error).filter(([row]) => batch.includes(row));
      if (faults.length === 0) throw error;
      for (const [row, reason] of faults) refuse(row, reason);
      size = Math.ceil(size / 2);
    }
  }
  return rows.length - refused.size;
}

function faultsOf(error: unknown): [DataRow, string][] {
  if (error instanceof UpdateError) return [[error.row, error.reason]];
  const conflicts = error instanceof ConcurrencyError ? error.conflicts : [];
  return conflicts.map(({ row }) => [row, 'Someone else has changed or deleted it since it was read.']);
}
