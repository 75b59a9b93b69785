import { compile } from '../../expression/compile';
import type { Operand } from '../../expression/operand';
import { asType } from '../../expression/result-type';
import { type BoundExpression, bindExpression, type Target } from '../../model/computed/binding';
import { formulaType } from '../../model/computed/column-formulas';
import { TableScope } from '../../model/computed/table-scope';
import type { DataColumn } from '../../model/data-column';
import type { DataTable } from '../../model/data-table';
import { ArgumentError, ExpressionError } from '../../values/errors';
import { quoted } from '../../values/wording';
import type { ValueType } from '../../values/value-type';

/** The expression of a summary's field or value, ready to be read. */
export interface Term {
  readonly type: ValueType;
  readonly operand: Operand;
  readonly targets: readonly Target[];
  /** Set where it is nothing but a column, here or above. */
  readonly column: DataColumn | undefined;
  readonly isOwnColumn: boolean;
  readonly label: string;
}

export function termOf(table: DataTable, expression: string): Term {
  try {
    const type = formulaType(table, expression);
    const { tree, targets } = bindExpression(table, expression) as BoundExpression;
    const { column, relations } = tree.kind === 'column' ? targets[0] : { column: undefined, relations: [] };
    const isOwnColumn = !!column && relations.length === 0;
    const name = column && (column.caption || column.name);
    const saysTable =
      isOwnColumn || name?.toLowerCase().startsWith(column?.table.name.toLowerCase().replace(/s$/, '') ?? '');
    const label = !name ? expression.trim() : saysTable ? name : `${column.table.name} ${name}`;
    return {
      type,
      operand: asType(compile(tree, new TableScope(table)), type, 0),
      targets,
      column,
      isOwnColumn,
      label,
    };
  } catch (error) {
    throw unusable(error, expression);
  }
}

/** Says which part of a summary has lost its column, or is wrong. */
export function unusable(error: unknown, expression: string): unknown {
  return error instanceof ExpressionError
    ? new ArgumentError(`The summary cannot use ${quoted(expression)}. ${error.reason}.`)
    : error;
}
