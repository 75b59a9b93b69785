import { newFormulaType, typeForFormula } from '../../../shared/protocol/commands/design/formulas';
import { compile } from '../../../shared/expression/compile';
import { isInDotNet } from '../../../shared/expression/functions/function-list';
import { convertOperand } from '../../../shared/expression/functions/dot-net';
import { typedReader } from '../../../shared/expression/operand';
import { type Node, referencesOf } from '../../../shared/expression/syntax/tree';
import { rowSummary } from '../../../shared/protocol/messages/row-text';
import { bindExpression } from '../../../shared/model/computed/binding';
import { formulaType } from '../../../shared/model/computed/column-formulas';
import { evaluateInRow } from '../../../shared/model/computed/column-blocks';
import { TableScope } from '../../../shared/model/computed/table-scope';
import type { DataColumn } from '../../../shared/model/data-column';
import type { DataTable } from '../../../shared/model/data-table';
import { formatOf } from '../../../shared/model/schema/column-spelling';
import type { FormulaPreview } from '../../../shared/protocol/requests';
import { HAS_CURRENT } from '../../../shared/storage/row-state';
import { ExpressionError } from '../../../shared/values/errors';
import { asTyped, type Typing } from '../../../shared/values/reading/typing';
import { typeNamed } from '../../../shared/values/type-list';
import { displayText, type TypeName } from '../../../shared/values/value-type';

const SAMPLE_ROWS = 5;
const LONGEST_SAMPLE = 200;

/** Works out only the first rows, so that it is as quick on a million. */
export function previewFormula(
  table: DataTable,
  column: DataColumn | undefined,
  expression: string,
  chosen?: TypeName,
): FormulaPreview {
  const type = typeNamed(chosen ?? typeForFormula(table, column, expression));
  const tree = treeOf(table, expression);
  const { evaluate } = convertOperand(compile(tree, new TableScope(table)), type, 0);
  const sample = Array.from(table.store.rowsIn(HAS_CURRENT).subarray(0, SAMPLE_ROWS), (row) => {
    const value = evaluateInRow('The formula', table, row, evaluate);
    return {
      summary: rowSummary(table, row),
      text: value === null ? null : displayText(type, value).slice(0, LONGEST_SAMPLE),
    };
  });
  const rounds = type.family === 'integer' && ['decimal', 'float'].includes(formulaType(table, expression).family);
  return { type: type.name, isInDotNet: isInDotNet(tree), rounds, sample };
}

/** What an expression gives in one row, as it would be typed into a column. Without a row, it can name no column. */
export function calculate(
  column: DataColumn,
  row: number | undefined,
  expression: string,
  typing: Typing,
): string | null {
  newFormulaType(column.table, expression);
  const tree = treeOf(column.table, expression);
  const own = referencesOf(tree).find(({ reach }) => reach !== 'table');
  if (own && row === undefined)
    throw new ExpressionError('This row is not there yet, so its columns cannot be used', own.column.start);
  const result = typedReader(compile(tree, new TableScope(column.table)))(row ?? -1);
  if (!result) return null;
  const { type, value } = result;
  if (type.family === 'float' && !Number.isFinite(value)) throw new ExpressionError('That divides by zero', 0);
  // A spreadsheet's 15 digits, without the tail that a division leaves.
  const tidy = type.name === 'Double' ? Number((value as number).toPrecision(15)) : value;
  return asTyped(displayText(type, tidy), type, formatOf(column), typing);
}

/** A formula would replace nothing in it. */
export function isBlank({ table, store }: DataColumn): boolean {
  return table.store.rowsIn(HAS_CURRENT).every((row) => store.vector.isNull(row) || store.vector.get(row) === '');
}

function treeOf(table: DataTable, expression: string): Node {
  const tree = bindExpression(table, expression)?.tree;
  if (!tree) throw new ExpressionError('The formula is empty', 0);
  return tree;
}
