import { quoteName } from '../../shared/expression/quoting';
import type { SchemaInfo } from '../../shared/messages/document-state';
import type { Failure } from '../../shared/messages/failure';
import { asMeant } from '../expression/faults';
import { pathsFrom, startAt } from '../expression/paths';
import { ask, failureOf } from '../ipc/connection';
import { useApp } from '../state/app-state';
import { writeSelection, writeTexts } from './cell-writing';
import type { GridModel } from './grid-model';
import type { ShownColumn } from './shown-columns';

// What a cell does with typed text that starts with `=`.

/** What is being written and wants the names of the columns that are clicked, in any grid. */
export const formulaInWriting: { current?: { readonly table: string; insert(text: string): void } } = {};

/** Undefined if no relation leads there. */
export function referenceTo({ name, owner: parent }: ShownColumn, owner: string, from: string): string | undefined {
  if (parent) return owner === from ? name : undefined;
  const paths = [startAt(from), ...pathsFrom(startAt(from), useApp.getState().schema as SchemaInfo)];
  const path = paths.find(({ table }) => table === owner);
  return path && path.text + quoteName(name);
}

/** Whether it is a formula for the whole column, and not a sum for one cell. */
export async function takesFormula({ setup }: GridModel, column: ShownColumn): Promise<boolean> {
  if (column.expression) return true;
  if (column.isKey || column.unique || column.reference || column.autoIncrement || column.readOnly) return false;
  return ask('isBlank', { table: setup.table.name, column: column.name });
}

/**
 * Writes what was typed into a cell. Gives the reason if it is refused.
 * @param initial The cell's own text, if the edit began with that. One that starts with `=` stays text.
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
  const expression = asMeant(typed.slice(1), table, useApp.getState().schema as SchemaInfo);
  const place = { table: table.name, column: column.name, expression };
  try {
    if (await takesFormula(grid, column))
      return void (await ask('run', { name: 'saveFormula', input: { ...place, name: column.name } }));
    if (fillsSelection) {
      const { view, start, end } = grid.span;
      for (const name of grid.ownSelected)
        await ask('applyTool', {
          call: { name: 'update', table: table.name, input: { column: name, expression } },
          view,
          stretch: [start, end],
        });
      return undefined;
    }
    return await write(await ask('calculate', { ...place, row: (await grid.rowAt(position))?.id }));
  } catch (error) {
    const failure = failureOf(error);
    const hint = column.type === 'String' ? " For text that starts with =, type '= in front." : '';
    return { ...failure, message: failure.message.replace(/\.?$/, '.') + hint };
  }
}
