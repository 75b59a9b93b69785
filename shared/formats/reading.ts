import type { DataSet } from '../model/data-set';
import { storedRules } from '../model/schema/column-rules';
import { findViolations } from '../model/violations';
import { withCode } from '../model/warning-codes';
import { counted } from '../values/wording';

export interface ReadResult {
  readonly dataSet: DataSet;
  /** What the user should know: data that had no place, types kept as text, rows that break constraints. */
  readonly warnings: readonly string[];
}

const COUNTED_VIOLATIONS = 1000;

/**
 * @internal Ends the reading of a set that was filled with constraints off.
 * They are turned on if the file asks for that and its rows allow it.
 */
export function finishReading(set: DataSet, enforce: boolean, warnings: string[]): void {
  set.transaction(() => set.workspace.derivations.settle());
  for (const table of set.tables) {
    for (const column of table.columns) {
      const { fault } = storedRules(column);
      if (fault) warnings.push(`The rules of ${column.path} are not applied: ${fault.message}`);
    }
  }
  if (!enforce) return;
  const violations = set.tables.items.flatMap((table) => findViolations(table, undefined, COUNTED_VIOLATIONS));
  if (violations.length === 0) return set.workspace.assign(set.workspace, 'enforceConstraints', true);
  const [{ row, message }] = violations;
  const count = violations.length >= COUNTED_VIOLATIONS ? 'many places' : counted(violations.length, 'place');
  const warning =
    `The data breaks its own constraints in ${count}, so they are off. ` +
    `The first is row ${row.table.rows.indexOf(row) + 1} of ${row.table.name}: ${message}`;
  warnings.push(withCode(set, warning, { kind: 'constraintsOff' }));
}
