import * as z from 'zod';
import { requireFunctions } from '../../../expression/functions/function-list';
import { mistakesIn } from '../../../expression/syntax/mistakes';
import { unlessItFails } from '../../../expression/operand';
import { parseExpression } from '../../../expression/syntax/parser';
import { formulaType } from '../../../model/computed/column-formulas';
import type { DataColumn } from '../../../model/data-column';
import type { DataTable } from '../../../model/data-table';
import { ExpressionError } from '../../../values/errors';
import type { TypeName, ValueType } from '../../../values/value-type';
import { saveColumn, settingsOf } from './columns';
import { defineCommand } from '../command';

/** For one that has just been written. It refuses what would be worked out, but surely not as it was meant. */
export function newFormulaType(table: DataTable, expression: string): ValueType {
  const [mistake] = mistakesIn(expression, (name) => table.columns.contains(name));
  if (mistake) throw new ExpressionError(mistake.advice, mistake.start);
  const tree = parseExpression(expression);
  if (tree) requireFunctions(tree);
  return formulaType(table, expression);
}

/** A column keeps a type that was chosen for it, for as long as its formula gives the same kind of value. */
export function typeForFormula(table: DataTable, column: DataColumn | undefined, expression: string): TypeName {
  if (column?.expression === expression) return column.dataType;
  const type = newFormulaType(table, expression);
  const isAsBefore = column?.isComputed && unlessItFails(() => formulaType(table, column.expression)) === type;
  return isAsBefore ? column.dataType : type.name;
}

/** Adds a computed column, or with `column` gives one a formula. The type follows from the formula. */
export const saveFormula = defineCommand({
  input: z.object({ table: z.string(), column: z.string().optional(), name: z.string(), expression: z.string() }),
  label: ({ column }) => (column === undefined ? 'Add Formula Column' : 'Change Formula'),
  run(set, { table: tableName, column: existing, name, expression }, typing) {
    const table = set.tables.get(tableName);
    const column = existing === undefined ? undefined : table.columns.get(existing);
    const type = typeForFormula(table, column, expression);
    if (!column) {
      table.columns.add(table.columns.claim(name.trim()), type, expression);
      return;
    }
    const settings = { ...settingsOf(column, typing), name, type, expression };
    return saveColumn.run(set, { table: tableName, column: existing, settings }, typing);
  },
});

export const convertToValues = defineCommand({
  input: z.object({ table: z.string(), column: z.string() }),
  label: () => 'Convert to Values',
  run: (set, { table, column }) => set.tables.get(table).columns.get(column).convertToValues(),
});
