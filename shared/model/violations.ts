import { HAS_CURRENT } from '../storage/row-state';
import { ConstraintError } from '../values/errors';
import type { Value } from '../values/value-type';
import { counted } from '../values/wording';
import { checkRuleChecks, refusingCheck } from './computed/check-rules';
import type { DataColumn } from './data-column';
import type { DataRow } from './data-row';
import type { DataTable } from './data-table';
import { type Check, checksOf, valueChecks } from './rows/checks';
import { reach } from '../storage/pace';

/** One way in which one row breaks a constraint or a rule. */
export interface Violation {
  readonly row: DataRow;
  readonly columns: readonly DataColumn[];
  readonly message: string;
}

/** A change was refused because existing rows would break it. `violations` lists every such row. */
export class ViolationsError extends ConstraintError {
  override readonly name: string = 'ViolationsError';
  /** @internal The message without `refusal`: the first violation, and how many more there are. */
  readonly details: string;

  constructor(
    /** What could not be done, without the list of violations. */
    readonly refusal: string,
    readonly violations: readonly Violation[],
  ) {
    const [{ row, message }] = violations;
    const others = violations.length - 1;
    const verb = others > 1 ? 'are' : 'is';
    const more = others > 0 ? ` There ${verb} ${counted(others, 'more problem')}.` : '';
    const details = `Row ${row.table.rows.indexOf(row) + 1} of ${row.table.name || 'the table'}: ${message}${more}`;
    super(`${refusal}. ${details}`);
    this.details = details;
  }
}

/** @internal Every violation, or with `rows` just those of some rows. */
export function findViolations(table: DataTable, rows?: ArrayLike<number>, most = Infinity): Violation[] {
  table.workspace.derivations.refreshValues();
  return violationsOf(table, [...checksOf(table), ...checkRuleChecks(table)], rows, most);
}

/** @internal Does nothing while constraints are off. */
export function requireValid(tables: Iterable<DataTable>, refusal: string): void {
  const violations = [...tables].flatMap((table) => (table.workspace.enforcing ? findViolations(table) : []));
  if (violations.length > 0) throw new ViolationsError(refusal, violations);
}

/** @internal Like `requireValid`, but runs only the checks that a change to one column can break. */
export function requireValidColumn(column: DataColumn, refusal: string): void {
  const { table, workspace } = column;
  if (!workspace.enforcing) return;
  const { derivations } = workspace;
  derivations.refreshValues();
  const reached = [column, ...derivations.graph.downstreamOf([column]).map((formula) => formula.column)];
  const checked = new Set([column, ...derivations.graph.readersOf(reached).map((formula) => formula.column)]);
  const violations = violationsOf(table, [
    ...valueChecks(column),
    ...table.constraints.items.filter(({ columns }) => columns.includes(column)).map((key) => key.check()),
    ...table.columns.among(checked).flatMap(refusingCheck),
  ]);
  if (violations.length > 0) throw new ViolationsError(refusal, violations);
}

/** @internal */
export function requireCheck(table: DataTable, check: Check, refusal: string): void {
  const violations = table.workspace.enforcing ? violationsOf(table, [check]) : [];
  if (violations.length > 0) throw new ViolationsError(refusal, violations);
}

function violationsOf(table: DataTable, checks: Check[], given?: ArrayLike<number>, most = Infinity): Violation[] {
  const doubtful = given ? checks : checks.filter((check) => !check.holdsEverywhere?.());
  const rows = doubtful.length === 0 ? [] : (given ?? table.store.rowsIn(HAS_CURRENT));
  const violations: Violation[] = [];
  let row = 0;
  const cell = (column: DataColumn): Value => column.store.vector.get(row);
  for (let at = 0; at < rows.length && violations.length < most; at++) {
    reach(at, rows.length);
    row = rows[at];
    for (const check of doubtful) {
      const message = check.problem(row, cell);
      if (message !== null) violations.push({ row: table.rowWithId(row), columns: check.columns, message });
    }
  }
  return violations;
}
