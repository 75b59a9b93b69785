import * as z from 'zod';
import type { DataSet } from '../../model/data-set';
import type { Typing } from '../../values/reading/typing';
import { deleteColumn, duplicateColumn, saveColumn } from './design/columns';
import type { CommandDefinition, CommandResult } from './command';
import { deleteRows } from './cells/delete-rows';
import { duplicateRows } from './cells/duplicate-rows';
import { fillCells } from './cells/fill-cells';
import { convertToValues, saveFormula } from './design/formulas';
import { addKey, applySuggestions, deleteKey, deleteRelation, saveRelation } from './design/keys';
import { savePage, saveView, setColours, setFormats, setLabels, setTotals } from './settings';
import { replaceText } from './cells/replace-text';
import { acceptChanges, clearErrors, enforceConstraints, rejectChanges } from './review';
import { setCells } from './cells/set-cells';
import { addTable, deleteTable, detectTypes, duplicateTable, renameTable } from './design/tables';
import { markRow, resolveConflicts } from './database';

const COMMANDS = {
  setCells,
  deleteRows,
  duplicateRows,
  fillCells,
  replaceText,
  acceptChanges,
  rejectChanges,
  clearErrors,
  enforceConstraints,
  addTable,
  renameTable,
  duplicateTable,
  deleteTable,
  detectTypes,
  saveColumn,
  setFormats,
  setLabels,
  setColours,
  setTotals,
  saveView,
  savePage,
  saveFormula,
  convertToValues,
  duplicateColumn,
  deleteColumn,
  saveRelation,
  deleteRelation,
  addKey,
  deleteKey,
  applySuggestions,
  markRow,
  resolveConflicts,
};

export type CommandName = keyof typeof COMMANDS;
export type CommandInput<Name extends CommandName> = z.output<(typeof COMMANDS)[Name]['input']>;
export type Command = {
  [Name in CommandName]: { readonly name: Name; readonly input: CommandInput<Name> };
}[CommandName];

const [first, ...rest] = Object.entries(COMMANDS).map(([name, { input }]) =>
  z.object({ name: z.literal(name), input }),
);
export const COMMAND = z.discriminatedUnion('name', [first, ...rest]) as unknown as z.ZodType<Command, Command>;

export function labelOf({ name, input }: Command): string {
  const place = 'rows' in input && input.table ? ` in ${input.table}` : '';
  return (COMMANDS[name] as CommandDefinition).label(input) + place;
}

/** The caller supplies the transaction. */
export function runCommand(set: DataSet, { name, input }: Command, typing: Typing = {}): CommandResult {
  return (COMMANDS[name] as CommandDefinition).run(set, input, typing) ?? {};
}
