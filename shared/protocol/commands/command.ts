import * as z from 'zod';
import type { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';
import { DETACHED } from '../../storage/row-state';
import { RowNotInTableError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import type { Typing } from '../../values/reading/typing';

export interface CommandResult {
  /** The ids of the rows that it added. */
  readonly added?: readonly number[];
  /** The name of the table that it made. */
  readonly table?: string;
  /** What to tell the user. */
  readonly message?: string;
  readonly warnings?: readonly string[];
}

/** A change to a document as plain data. */
export interface CommandDefinition<Input extends z.ZodType = z.ZodType> {
  readonly input: Input;
  /** What follows "Undo". */
  label(input: z.output<Input>): string;
  run(set: DataSet, input: z.output<Input>, typing: Typing): CommandResult | void;
}

export function defineCommand<Input extends z.ZodType>(definition: CommandDefinition<Input>): CommandDefinition<Input> {
  return definition;
}

export const ROW_ID = z.int().min(0).max(LIMITS.rowsPerTable);

/** Row ids as pairs of a first id and a count, which keeps a million neighbours short. */
export const ROW_RUNS = z.array(ROW_ID);

/** The parent that new rows belong to. */
export const PARENT_ROW = z.object({ relation: z.string(), row: ROW_ID });

export function rowsOf(table: DataTable, runs: readonly number[]): number[] {
  const ids: number[] = [];
  for (let at = 0; at + 1 < runs.length; at += 2) {
    for (let id = runs[at]; id < runs[at] + runs[at + 1]; id++) ids.push(requireRow(table, id));
  }
  return ids;
}

export function requireRow(table: DataTable, id: number): number {
  if (table.store.stateOf(id) === DETACHED) throw new RowNotInTableError(`That row is no longer in ${table.name}.`);
  return id;
}
