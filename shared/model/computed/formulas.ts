import { ExpressionError } from '../../values/errors';
import type { DataColumn } from '../data-column';
import { bindExpression, type BoundExpression } from './binding';

/** An expression that the schema holds: what a column is computed from, or its check rule. */
export interface Formula extends BoundExpression {
  readonly kind: 'value' | 'check';
  readonly column: DataColumn;
  readonly source: string;
}

export function formulasOf(column: DataColumn): Formula[] {
  const check = column.extendedProperties.count > 0 ? column.rules.check?.expression : undefined;
  return (['value', 'check'] as const).flatMap((kind) => {
    const source = kind === 'value' ? column.settings.expression : check;
    const bound = source ? bindExpression(column.table, source) : null;
    return bound && source ? { ...bound, kind, column, source } : [];
  });
}

/** Changes the expression's text, and computes nothing. */
export function assignExpression(column: DataColumn, source: string): void {
  const { workspace } = column;
  workspace.notedColumns.add(column);
  workspace.assign(column.settings, 'expression', source, () => workspace.derivations.graph.forget([column]));
}

export function describeFormula({ kind, column }: Formula): string {
  return `the ${kind === 'value' ? 'expression' : 'check'} of ${column.path}`;
}

/** Puts each formula after those that it reads, and refuses a cycle. */
export function inDependencyOrder(formulas: readonly Formula[]): Formula[] {
  const computing = new Map(
    formulas.filter(({ kind }) => kind === 'value').map((formula) => [formula.column, formula]),
  );
  const ordered = new Set<Formula>();
  const begun = new Set<Formula>();
  for (const root of formulas) {
    for (const path = [root]; path.length > 0;) {
      const formula = path[path.length - 1];
      begun.add(formula);
      const pending = formula.targets.find(
        ({ column }) => computing.has(column) && !ordered.has(computing.get(column) as Formula),
      );
      const input = pending && (computing.get(pending.column) as Formula);
      if (!input) ordered.add(path.pop() as Formula);
      else if (!begun.has(input)) path.push(input);
      else {
        const circle = [...path.slice(path.indexOf(input)), input].map(({ column }) => column.path).join(' → ');
        throw new ExpressionError(`A column cannot be computed from itself: ${circle}`, pending.reference.column.start);
      }
    }
  }
  return [...ordered];
}
