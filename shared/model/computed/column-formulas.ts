import { compile } from '../../expression/compile';
import { possibleTypes, unlessItFails } from '../../expression/operand';
import { resultType } from '../../expression/result-type';
import { pulse } from '../../storage/pace';
import { DELETED, IN_TABLE, MODIFIED } from '../../storage/row-state';
import { createVector } from '../../storage/vectors/create-vector';
import { ExpressionError } from '../../values/errors';
import { identical } from '../../values/type-list';
import { OBJECT } from '../../values/types/object';
import { STRING } from '../../values/types/text';
import type { Value, ValueType } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { type CheckRule, storedRules } from '../schema/column-rules';
import { requireValidColumn } from '../violations';
import { bindExpression } from './binding';
import { setMark } from './check-rules';
import { assignExpression } from './formulas';
import { originalReader, TableScope } from './table-scope';

/**
 * Makes a column computed or stored. As in .NET, one that stops being computed is filled with its default.
 * @param canWait Defers computing the values until the change ends, for a column that is one of many.
 */
export function setExpression(column: DataColumn, source: string, canWait = false): void {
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
    assignExpression(column, isComputed ? source : '');
    const vector = createVector(column.valueType, table.store.capacity);
    if (!isComputed) for (const row of table.store.rowsIn(IN_TABLE)) vector.set(row, column.defaultValue);
    table.store.replaceValues(column.store, vector, new Map());
    if (canWait && isComputed) return workspace.derivations.formulaAdded(column);
    workspace.derivations.columnChanged(column);
    workspace.derivations.refreshValues();
    if (!isComputed) requireValidColumn(column, `Cannot make ${column.path} a stored column`);
  });
}

/** The type that holds whatever an expression gives. */
export function formulaType(table: DataTable, source: string): ValueType {
  const bound = bindExpression(table, source);
  if (!bound) throw new ExpressionError('The formula is empty', 0);
  const operand = compile(bound.tree, new TableScope(table));
  const type = resultType(operand) ?? (possibleTypes(operand) ? STRING : OBJECT);
  // An invalid operation has no type of its own. It reports its error when the first row is computed.
  return operand.type === OBJECT ? STRING : type;
}

/**
 * Runs a change of a column's type. Each dependent column that had its formula's type then gets the formula's new type,
 * so that it rounds nothing.
 */
export function retypingFormulas<T>(changed: DataColumn, change: () => T): T {
  const { workspace } = changed;
  const typeOf = ({ table, expression }: DataColumn): ValueType | undefined =>
    unlessItFails(() => formulaType(table, expression));
  const followers = workspace.derivations.graph
    .downstreamOf([changed])
    .filter(({ column }) => column !== changed && typeOf(column) === column.valueType)
    .map(({ column }) => column);
  const result = change();
  for (const column of followers) column.dataType = (typeOf(column) ?? column.valueType).name;
  return result;
}

/** Turns a computed column into a stored column with the same values. */
export function keepValues(column: DataColumn): void {
  const { table, workspace } = column;
  column.refuseIf(!column.isComputed, 'is not computed');
  workspace.atomically(() => {
    workspace.derivations.refreshValues();
    const vector = createVector(column.valueType, table.store.capacity);
    const originals = new Map<number, Value>();
    for (const row of table.store.rowsIn(IN_TABLE)) {
      pulse();
      const state = table.store.stateOf(row);
      // Rejecting a row's change must bring back the value that went with it.
      const original =
        state & (MODIFIED | DELETED) ? (unlessItFails(() => originalReader(column)(row)) ?? null) : undefined;
      const value = state === DELETED ? (original as Value) : column.store.vector.get(row);
      vector.set(row, value);
      if (original !== undefined && !identical(original, value)) originals.set(row, original);
    }
    assignExpression(column, '');
    table.store.replaceValues(column.store, vector, originals);
    requireValidColumn(column, `Cannot make ${column.path} a stored column`);
  });
}

/** Checks the rows against a column's new rules, and clears the errors that its previous check had set. */
export function applyRuleChange(column: DataColumn, previous?: CheckRule): void {
  const { table, workspace } = column;
  const { fault, rules } = storedRules(column);
  if (fault) throw fault;
  const limitsValues = rules.minimum !== undefined || rules.maximum !== undefined || rules.allowedValues !== undefined;
  column.refuseIf(limitsValues && column.isComputed, 'is computed, so the only rule that it can have is a check');
  if (previous?.onFailure === 'Mark') for (const row of [...table.errors.keys()]) setMark(column, previous, row, false);
  requireValidColumn(column, `Cannot give ${column.path} those rules`);
  workspace.derivations.columnChanged(column);
}
