import { compile } from '../../expression/compile';
import { typedReader } from '../../expression/operand';
import { bindExpression } from '../../model/computed/binding';
import { TableScope } from '../../model/computed/table-scope';
import { HAS_CURRENT } from '../../storage/row-state';
import { ArgumentError } from '../../values/errors';
import { isNumeric } from '../../values/value-type';
import { counted } from '../../values/wording';
import { referencesOf } from '../../expression/syntax/tree';
import { destinationOf, formatOf } from '../../model/schema/column-spelling';
import { needsReading } from '../../values/reading/conversion';
import { textReader } from '../../values/reading/typed-text';
import { INVARIANT_TYPING, isPercentFormat } from '../../values/reading/typing';
import { STRING } from '../../values/types/text';
import { CellChanges } from '../../operations/parts/cell-changes';
import { childrenFirst } from '../../operations/parts/children-first';
import { currentRows, type Rows, tableOf } from '../../operations/parts/rows';
import { pulse, reach } from '../../storage/pace';
import { checkArguments } from '../../model/arguments/check-arguments';
import type { Value } from '../../values/value-type';

/**
 * Sets a column in the rows that pass a filter. Every value is worked out before any is written.
 * Returns the number of rows that passed.
 * @example updateWhere(products, "Category = 'Tea'", 'Price', 'Price * 1.1')
 */
export function updateWhere(rows: Rows, filter: string, column: string, expression: string): number {
  checkArguments({ rows, filter, column, expression }, 'rows', 'text', 'text', 'text');
  return updateRows(rows, filter, column, expression).count;
}

/** @internal Text is read as typed text is. The notes say what was rounded, as .NET rounds what goes into a column of whole numbers. */
export function updateRows(
  source: Rows,
  filter: string,
  column: string,
  expression: string,
  typing = INVARIANT_TYPING,
): { count: number; changes: CellChanges; notes: string[]; roundedCount: number } {
  const table = tableOf(source);
  const target = table.columns.get(column);
  const rows = currentRows(source, filter);
  const bound = bindExpression(table, expression);
  if (!bound) throw new ArgumentError('Give an expression for the new value. To clear the cells, write null.');
  const read = typedReader(compile(bound.tree, new TableScope(table, 'Current')));
  const rounded: string[] = [];
  // Text in quotes was typed by the user. Text from a column is data, which no locale applies to.
  const isInvariant = referencesOf(bound.tree).length > 0;
  const neighbours = (): string[] =>
    Array.from(rows, (row) => read(row)?.value).filter((value) => typeof value === 'string');
  const readText =
    needsReading(STRING, target.valueType) &&
    textReader(
      isInvariant ? { type: target.valueType, neighbours, isInvariant } : destinationOf(target, () => []),
      typing,
    );
  const valueAt = (at: number): Value => {
    pulse();
    const typed = read(rows[at]);
    if (!typed) return null;
    if (readText && typed.type.name === 'String') return readText(typed.value as string);
    const value = target.valueType.convert(typed.value, typed.type);
    if (
      target.valueType.family === 'integer' &&
      isNumeric(typed.type) &&
      typed.type.family !== 'integer' &&
      Number(String(value)) !== Number(String(typed.value))
    )
      rounded.push(`${String(typed.value)} to ${String(value)}`);
    return value;
  };
  const changes = new CellChanges().write(target, rows, valueAt);
  const note = `${column} holds whole numbers, so this rounds ${counted(rounded.length, 'value')}, starting with ${rounded[0]}. To keep fractions, first make it Decimal.`;
  const constant = !isInvariant && rows.length > 0 ? read(rows[0]) : null;
  const isHundredfold =
    constant &&
    isNumeric(constant.type) &&
    Math.abs(Number(String(constant.value))) > 1 &&
    isPercentFormat(formatOf(target));
  const hint = `In an expression 1 is 100%. For ${expression}% in ${column}, write '${expression}%' with its quotes.`;
  return {
    count: rows.length,
    changes,
    roundedCount: rounded.length,
    notes: [...(rounded.length > 0 ? [note] : []), ...(isHundredfold ? [hint] : [])],
  };
}

/**
 * Deletes the rows that pass a filter, and returns how many did.
 * @example deleteWhere(orders, 'Ordered < #2020-01-01#')
 */
export function deleteWhere(source: Rows, filter: string): number {
  checkArguments({ source, filter }, 'rows', 'text');
  const table = tableOf(source);
  const rows = currentRows(source, filter);
  // In a table that is related to itself, a cascade may have got there first.
  table.workspace.atomically(() =>
    childrenFirst(table, Array.from(rows)).forEach((row, at) => {
      reach(at, rows.length);
      if (table.store.stateOf(row) & HAS_CURRENT) table.rowWithId(row).delete();
    }),
  );
  return rows.length;
}
