import { ExpressionError } from '../../values/errors';
import type { DataColumn } from '../data-column';
import type { Workspace } from '../workspace';
import { bindExpression, type BoundExpression } from './binding';

/** An expression that the schema holds: what a column is computed from, or its check rule. */
export interface Formula extends BoundExpression {
  readonly kind: 'value' | 'check';
  readonly column: DataColumn;
  readonly source: string;
  readonly description: string;
}

export function formulasOf(workspace: Workspace): Formula[] {
  const formulas: Formula[] = [];
  const add = (kind: Formula['kind'], column: DataColumn, source: string | undefined): void => {
    const bound = source ? bindExpression(column.table, source) : null;
    const description = `the ${kind === 'value' ? 'expression' : 'check'} of ${column.path}`;
    if (bound && source) formulas.push({ ...bound, kind, column, source, description });
  };
  for (const column of workspace.columnsOfNote()) {
    add('value', column, column.settings.expression);
    if (column.extendedProperties.count > 0) add('check', column, column.rules.check?.expression);
  }
  return formulas;
}

/** Puts each formula after those that it reads, and refuses a cycle. */
export function inDependencyOrder(formulas: readonly Formula[]): Formula[] {
  const computing = new Map(
    formulas.filter(({ kind }) => kind === 'value').map((formula) => [formula.column, formula]),
  );
  const ordered = new Set<Formula>();
  for (const root of formulas) {
    for (const path = [root]; path.length > 0;) {
      const formula = path[path.length - 1];
      const pending = formula.targets.find(
        ({ column }) => computing.has(column) && !ordered.has(computing.get(column) as Formula),
      );
      const input = pending && (computing.get(pending.column) as Formula);
      if (!input) ordered.add(path.pop() as Formula);
      else if (!path.includes(input)) path.push(input);
      else {
        const circle = [...path.slice(path.indexOf(input)), input].map(({ column }) => column.path).join(' → ');
        throw new ExpressionError(`A column cannot be computed from itself: ${circle}`, pending.reference.column.start);
      }
    }
  }
  return [...ordered];
}
