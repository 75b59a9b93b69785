import { compile } from '../../expression/compile';
import { condition } from '../../expression/logic';
import { parseExpression } from '../../expression/syntax/parser';
import type { Node } from '../../expression/syntax/tree';
import { RuleError } from '../../values/errors';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { perSchema } from '../per-schema';
import type { Check } from '../rows/checks';
import { errorsAt, setErrorAt } from '../rows/row-errors';
import type { CheckRule } from '../schema/column-rules';
import { TableScope } from './table-scope';

/** The check rules that refuse rows. They read stored rows, so they run after a change and not before it. */
export const checkRuleChecks = perSchema((table: DataTable): readonly Check[] =>
  table.columns.items.flatMap(refusingCheck),
);

export function refusingCheck(column: DataColumn): Check[] {
  const { check } = column.rules;
  if (!check || check.onFailure === 'Mark') return [];
  const fails = failureTest(column, check);
  return [{ columns: [column], error: RuleError, problem: (row) => (fails(row) ? refusal(column, check) : null) }];
}

/**
 * Returns a function that enforces a column's check rule on one row, by throwing or by setting and clearing its error.
 */
export function checkEnforcer(column: DataColumn, check: CheckRule): (row: number) => void {
  const fails = failureTest(column, check);
  if (check.onFailure === 'Mark') return (row) => setMark(column, check, row, fails(row));
  return (row) => {
    if (column.workspace.enforcing && fails(row)) throw new RuleError(refusal(column, check));
  };
}

/** Sets or clears a check's error on a cell. An error that something else put there is left alone. */
export function setMark(column: DataColumn, check: CheckRule, row: number, failed: boolean): void {
  const present = errorsAt(column.table, row).get(column);
  if (failed && present === undefined) setErrorAt(column.table, row, column, messageOf(check));
  if (!failed && present === messageOf(check)) setErrorAt(column.table, row, column, '');
}

function failureTest({ table }: DataColumn, check: CheckRule): (row: number) => boolean {
  const test = condition(compile(parseExpression(check.expression) as Node, new TableScope(table)), 0);
  return (row) => test(row) === false;
}

function messageOf(check: CheckRule): string {
  return check.message || `The row must satisfy ${check.expression}.`;
}

function refusal(column: DataColumn, check: CheckRule): string {
  return `${column.path}: ${messageOf(check)}`;
}
