import { type CommandResult, rowsOf } from '../../protocol/commands/command';
import type { ConflictView } from '../../protocol/messages/conflicts';
import { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';
import { namesOf } from '../../model/transfer/description';
import { adoptTables } from '../../operations/adopt-tables';
import { ChosenRows, currentRows, type Rows } from '../../operations/parts/rows';
import type { Typing } from '../../values/reading/typing';
import type { KnownConflict } from '../merge/three-way/conflicts';
import { type FileForm, NO_FORM } from '../../formats/file-form';
import { ArgumentError, DataError } from '../../values/errors';
import { nameBeside } from '../../values/names';
import { counted } from '../../values/wording';
import { completeInput, type ToolCall, toolNamed } from './calls';
import { flagOf } from './command-line';
import type { Field, OtherTable } from './fields';
import { gridOf, PREVIEW_ROWS, type PreviewGrid, type ToolPreview } from './preview';
import type { ToolContext, ToolOutcome } from './tool';

/** What a call works with. */
export interface Workbench {
  readonly set: DataSet;
  /** The form of the set's own file. */
  readonly form?: FileForm;
  /** Is called, inside the transaction, when a tool that is applied has changed them. */
  readonly takeSurroundings?: (surroundings: FileForm) => void;
  /** By the name of the field that each was chosen for. */
  readonly files?: ReadonlyMap<string, { readonly dataSet: DataSet; readonly form?: FileForm }>;
  /** Without it, as on the command line, a typed value that can be read in two ways is refused. */
  readonly typing?: Typing;
  /** Messages then speak of flags. */
  readonly isTerminal?: boolean;
}

/** Makes the tool's change, if it has one. A change with open conflicts must be taken back by the caller. */
export function runTool(bench: Workbench, call: ToolCall): ToolOutcome {
  const tool = toolNamed(call.name);
  const input = Object.entries(completeInput(tool, call.input)).map(([name, value]) => [
    name,
    resolve(bench, name, tool.fields[name], value),
  ]);
  return bench.set.transaction(() => tool.run(contextOf(bench, call), Object.fromEntries(input) as never));
}

export function previewTool(bench: Workbench, call: ToolCall): ToolPreview {
  const table = bench.set.tables.get(call.table);
  const before = table.columns.items;
  return bench.set.workspace.tentatively(() => {
    const {
      message,
      notes = [],
      remarks = [],
      result,
      text,
      count,
      conflicts = [],
      grids,
      plot,
    } = runTool(bench, call);
    const own = (): PreviewGrid[] => (text ? [] : [gridOf(table, currentRows(contextOf(bench, call).rows))]);
    return {
      message: message ?? (result ? sizeOf(result) : ''),
      notes: [...remarks, ...notes],
      grids: grids?.() ?? (result ? tablesIn(result).map((one) => gridOf(one)) : own()),
      marked: [...namesOf(table.columns.items.filter((column) => !before.includes(column))), ...chosenColumns(call)],
      text: text?.(PREVIEW_ROWS),
      plot: plot?.(),
      result: result && conflicts.length === 0 ? (result instanceof DataSet ? 'tables' : 'table') : undefined,
      changesNothing: count === 0,
      conflicts: conflicts.slice(0, PREVIEW_ROWS).map(viewOf),
      conflictCount: conflicts.length,
    };
  });
}

/** What the tool gives, with the document left as it is. */
export function toolOutput(bench: Workbench, call: ToolCall): DataTable | DataSet | string {
  const { result, text, message } = bench.set.workspace.tentatively(() => runTool(bench, call));
  const output = text?.(Infinity) ?? result;
  if (output === undefined) throw new DataError(`There is no result. ${message}`);
  return output;
}

/** Makes the tool's change, or keeps its result as new tables. The caller supplies the transaction. */
export function applyTool(bench: Workbench, call: ToolCall): CommandResult {
  const { tables } = bench.set;
  const { message, result, surroundings, conflicts = [] } = runTool(bench, call);
  if (conflicts.length > 0) throw new DataError(`${counted(conflicts.length, 'conflict')} must be settled first.`);
  if (surroundings) bench.takeSurroundings?.(surroundings);
  if (!result) return { message };
  if (result instanceof DataSet) {
    const main = result.tables.indexOf(call.table);
    return { table: adoptTables(bench.set, result).at(main)?.name };
  }
  result.name = nameBeside(tables.items, `${call.table} ${call.name}`);
  return { table: tables.add(result).name };
}

/** A result as a data set, for writing. */
export function asSet(result: DataTable | DataSet): DataSet {
  if (result instanceof DataSet) return result;
  const set = new DataSet();
  set.tables.add(result);
  return set;
}

/** The result's table, or those of its tables that have rows. */
export function tablesIn(result: DataTable | DataSet): DataTable[] {
  return result instanceof DataSet ? result.tables.items.filter(({ rows }) => rows.count > 0) : [result];
}

function sizeOf(result: DataTable | DataSet): string {
  return `${counted(
    tablesIn(result).reduce((sum, { rows }) => sum + rows.count, 0),
    'row',
  )}.`;
}

/** The table is looked for only when it is asked for, since a tool that works on all tables may be given none. */
function contextOf({ set, form, files, typing = {}, isTerminal }: Workbench, call: ToolCall): ToolContext {
  let chosen: Rows | undefined;
  return {
    set,
    typing,
    howTo(name) {
      const field = toolNamed(call.name).fields[name];
      return isTerminal ? `with --${flagOf(name, field)}` : `under “${field.label}”`;
    },
    surroundingsOf: (name) => (name === undefined ? form : files?.get(name)?.form) ?? NO_FORM,
    allTables: call.allTables ?? false,
    get table() {
      return set.tables.get(call.table);
    },
    get rows() {
      const table = set.tables.get(call.table);
      return (chosen ??= call.rows ? new ChosenRows(table, Int32Array.from(rowsOf(table, call.rows))) : table);
    },
  };
}

function resolve({ set, files }: Workbench, name: string, { kind }: Field, value: unknown): unknown {
  const file = (): DataSet => {
    const held = files?.get(name);
    if (!held) throw new ArgumentError('Choose the other file again.');
    return held.dataSet;
  };
  if (kind === 'file') return value ? file() : undefined;
  if (kind === 'tables') return (value as string[]).map((table) => set.tables.get(table));
  if (kind !== 'table' || !value) return value;
  const { table, isInFile } = value as OtherTable;
  const owner = isInFile ? file() : set;
  return {
    set: owner,
    get table() {
      return owner.tables.get(table);
    },
  };
}

function chosenColumns({ name, input }: ToolCall): string[] {
  return Object.entries(toolNamed(name).fields)
    .filter(([, { kind, of }]) => (kind === 'column' || kind === 'columns') && !of)
    .flatMap(([key]) => (input[key] ?? []) as string | string[]);
}

function viewOf({ id, table, subject, reason, cells, missingIn }: KnownConflict): ConflictView {
  return { id, table, subject, reason, cells, missingIn };
}
