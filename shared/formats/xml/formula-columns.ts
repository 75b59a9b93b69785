import { callsIn, isInDotNet } from '../../expression/functions/function-list';
import { parseExpression } from '../../expression/syntax/parser';
import type { Node } from '../../expression/syntax/tree';
import type { DataColumn } from '../../model/data-column';
import type { DataSet } from '../../model/data-set';
import { perSchema } from '../../model/per-schema';
import { HAS_CURRENT } from '../../storage/row-state';
import type { Vector } from '../../storage/vectors/vector';
import { DataError } from '../../values/errors';
import { identical } from '../../values/type-list';
import { counted } from '../../values/wording';

// .NET refuses a file with an expression that it does not know. Such a column is written as an ordinary one,
// with its values, and its formula goes into this property.
export const FORMULA_PROPERTY = 'Rowhouse_Formula';

export const isWrittenAsValues = perSchema(
  (column: DataColumn): boolean => column.isComputed && !isInDotNet(treeOf(column)),
);

/** Makes the columns that have `FORMULA_PROPERTY` computed again, once their rows are read. Returns warnings. */
export function restoreFormulas(set: DataSet): string[] {
  const columns = set.tables.items.flatMap((table) => table.columns.items);
  const warnings = columns
    .filter((column) => column.isComputed && callsIn(treeOf(column)).includes('abs'))
    .map(
      ({ path }) => `${path} uses Abs, for which .NET gives null. Here it has its true value, and is saved with that.`,
    );
  const restored = new Map<DataColumn, Vector>();
  for (const column of columns) {
    const formula = column.extendedProperties.get(FORMULA_PROPERTY);
    const { vector } = column.store;
    if (!formula?.trim() || column.isComputed) continue;
    try {
      set.transaction(() => {
        column.extendedProperties.delete(FORMULA_PROPERTY);
        column.expression = formula;
      });
      restored.set(column, vector);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      warnings.push(
        `${column.path} keeps the values that the file has, because its formula no longer works. ${error.message}`,
      );
    }
  }
  const followsClock = [...restored.keys()].some((column) =>
    callsIn(treeOf(column)).some((name) => name === 'today' || name === 'now'),
  );
  for (const [column, written] of restored) {
    // A null is not overruled: a program that adds a row leaves one there, and XML that is no DiffGram has no Hidden
    // values.
    const isOverruled = (row: number): boolean =>
      !written.isNull(row) && !identical(written.get(row), column.store.vector.get(row));
    const count = followsClock ? 0 : column.table.store.rowsIn(HAS_CURRENT).filter(isOverruled).length;
    if (count > 0)
      warnings.push(
        `${column.path} has been worked out again. In ${counted(count, 'row')} the file had another value than its formula gives.`,
      );
  }
  return warnings;
}

function treeOf({ expression }: DataColumn): Node {
  return parseExpression(expression) as Node;
}
