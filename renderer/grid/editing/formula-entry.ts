import { quoteName } from '../../../shared/expression/syntax/quoting';
import type { SchemaInfo } from '../../../shared/protocol/messages/document-state';
import type { Failure } from '../../../shared/protocol/messages/failure';
import { Refusal } from '../../../shared/protocol/messages/rpc';
import { correctedExpression } from '../../expression/faults';
import { pathsFrom, startAt } from '../../expression/paths';
import { ask, failureOf } from '../../ipc/connection';
import { useApp } from '../../state/app-state';
import { writeSelection, writeTexts } from './cell-writing';
import { askFormulaMeaning, type FormulaMeaning } from './formula-question';
import type { GridModel } from '../grid-model';
import type { ShownColumn } from '../shown-columns';

// What a cell does with typed text that starts with `=`.

/** The open formula, if any. A click on a column of any grid inserts that column's name into it. */
export const formulaInWriting: { current?: { readonly table: string; insert(text: string): void } } = {};

/** How a formula in the table `from` names a column shown in the table `owner`. Undefined if no relation leads there. */
export function referenceTo({ name, owner: parent }: ShownColumn, owner: string, from: string): string | undefined {
  if (parent) return owner === from ? name : undefined;
  const paths = [startAt(from), ...pathsFrom(startAt(from), useApp.getState().schema as SchemaInfo)];
  const path = paths.find(({ table }) => table === owner);
  return path && path.text + quoteName(name);
}

/** Whether a formula for the whole column would replace no values. */
export async function takesFormula({ setup }: GridModel, column: ShownColumn): Promise<boolean> {
  if (column.expression) return true;
  if (column.isKey || column.unique || column.reference || column.autoIncrement || column.readOnly) return false;
  return ask('isBlank', { table: setup.table.name, column: column.name });
}

/** An expression, and the cell that it was typed into. */
export interface TypedExpression {
  readonly grid: GridModel;
  readonly position: number;
  readonly column: ShownColumn;
  readonly expression: string;
  readonly fillsSelection?: boolean;
}

async function valueInCell({ grid, position, column, expression }: TypedExpression): Promise<string | null> {
  const row = await grid.rowAt(position);
  return ask('calculate', { table: grid.setup.table.name, column: column.name, expression, row: row?.id });
}

/** In an empty stored column an expression can mean a value or a formula, so the user is asked. Cancelling refuses the entry. */
export async function meaningOf(typed: TypedExpression): Promise<FormulaMeaning> {
  const { grid, column, expression, fillsSelection = false } = typed;
  if (column.expression) return 'formula';
  if (!(await takesFormula(grid, column))) return 'value';
  const [asValue, asFormula] = await Promise.allSettled([
    valueInCell(typed),
    ask('previewFormula', { table: grid.setup.table.name, column: column.name, expression }),
  ]);
  // Nothing is asked about an expression that has a mistake, or that cannot be a formula.
  if (asFormula.status === 'rejected' && asValue.status === 'rejected') throw asFormula.reason;
  if (asFormula.status === 'rejected') return 'value';
  const outcome =
    asValue.status === 'fulfilled' ? { value: asValue.value } : { refusal: failureOf(asValue.reason).message };
  const meaning = await askFormulaMeaning({ column: column.name, expression, outcome, isForSelection: fillsSelection });
  if (!meaning) throw new Refusal({ kind: 'Cancelled', message: 'Nothing has been entered yet.' });
  return meaning;
}

/** Works the expression out once, and writes the result. */
export async function enterValue(typed: TypedExpression): Promise<Failure | undefined> {
  const { grid, position, column, expression, fillsSelection } = typed;
  if (!fillsSelection) return writeTexts(grid, position, new Map([[column.name, await valueInCell(typed)]]));
  const { view, start, end } = grid.span;
  for (const name of grid.ownSelected)
    await ask('applyTool', {
      call: { name: 'update', table: grid.setup.table.name, input: { column: name, expression } },
      view,
      stretch: [start, end],
    });
  return undefined;
}

/**
 * Writes what was typed into a cell. Gives the reason if it is refused.
 * @param initial The cell's own text, if the edit began with that. A cell whose text starts with `=` stays text.
 */
export async function enterTyped(
  grid: GridModel,
  position: number,
  column: ShownColumn,
  typed: string,
  { initial = '', fillsSelection = false } = {},
): Promise<Failure | undefined> {
  const write = (text: string | null): Promise<Failure | undefined> =>
    fillsSelection
      ? writeSelection(grid, text).then(() => undefined, failureOf)
      : writeTexts(grid, position, new Map([[column.name, text]]));
  if (/^'?=/.test(initial) || !/^'?=\s*\S/.test(typed)) return write(typed);
  if (typed.startsWith("'")) return write(typed.slice(1));
  const { table } = grid.setup;
  const expression = correctedExpression(typed.slice(1), table, useApp.getState().schema as SchemaInfo);
  const entry = { grid, position, column, expression, fillsSelection };
  try {
    if ((await meaningOf(entry)) === 'value') return await enterValue(entry);
    await ask('run', {
      name: 'saveFormula',
      input: { table: table.name, column: column.name, name: column.name, expression },
    });
    return undefined;
  } catch (error) {
    const failure = failureOf(error);
    if (failure.kind === 'Cancelled') return failure;
    const hint = column.type === 'String' ? " For text that starts with =, type '= in front." : '';
    return { ...failure, message: failure.message.replace(/\.?$/, '.') + hint };
  }
}
