import { IN_TABLE } from '../../storage/row-state';
import { createVector } from '../../storage/vectors/create-vector';
import type { DataColumn } from '../data-column';
import { type CheckRule, storedRules } from '../schema/column-rules';
import { requireValid } from '../violations';
import { bindExpression } from './binding';
import { setMark } from './check-rules';

/** Makes a column computed or stored. As in .NET, one that stops being computed is filled with its default. */
export function setExpression(column: DataColumn, source: string): void {
  const { table, workspace } = column;
  const isComputed = bindExpression(table, source) !== null;
  if (!isComputed && !column.isComputed) return;
  const [user] = [
    ...table.constraints.items.filter(({ columns }) => columns.includes(column)),
    ...table.columns.linksUsing(column),
  ];
  column.refuseIf(column.autoIncrement, 'is auto-increment, so it cannot be computed');
  column.refuseIf(user !== undefined, `is part of ${user?.describe()}, so it cannot be computed`);
  workspace.atomically(() => {
    workspace.assign(column.settings, 'expression', isComputed ? source : '');
    const vector = createVector(column.valueType, table.store.capacity);
    if (!isComputed) for (const row of table.store.rowsIn(IN_TABLE)) vector.set(row, column.defaultValue);
    table.store.replaceValues(column.store, vector, new Map());
    workspace.derivations.columnChanged(column);
    workspace.derivations.refreshValues();
    if (!isComputed) requireValid([table], `Cannot make ${column.path} a stored column`);
  });
}

/** Holds the rows to a column's new rules, and takes away the marks of the check that it had before. */
export function applyRuleChange(column: DataColumn, previous?: CheckRule): void {
  const { table, workspace } = column;
  const { fault, rules } = storedRules(column);
  if (fault) throw fault;
  const limitsValues = rules.minimum !== undefined || rules.maximum !== undefined || rules.allowedValues !== undefined;
  column.refuseIf(limitsValues && column.isComputed, 'is computed, so the only rule that it can have is a check');
  if (previous?.onFailure === 'Mark') for (const row of [...table.errors.keys()]) setMark(column, previous, row, false);
  requireValid([table], `Cannot give ${column.path} those rules`);
  workspace.derivations.columnChanged(column);
}
