import * as z from 'zod';
import type { CommandResult } from '../commands/command';
import { DETECTING, type Resolver } from '../commands/resolver';
import { distinctNames } from '../values/names';
import type { DataSet } from '../model/data-set';
import type { DataTable } from '../model/data-table';
import { namesOf } from '../model/transfer/description';
import { DataError } from '../values/errors';
import { compareTool, deleteTool, mergeTool, updateTool } from './changing-tools';
import { lookupTool } from './lookup-tool';
import { appendTool, distinctTool, groupTool, joinTool, numberTool } from './reshaping-tools';
import { gridOf, type ToolDefinition, type ToolOutcome, type ToolPreview } from './tool';

const TOOLS = {
  lookup: lookupTool,
  group: groupTool,
  number: numberTool,
  distinct: distinctTool,
  join: joinTool,
  append: appendTool,
  update: updateTool,
  delete: deleteTool,
  merge: mergeTool,
  compare: compareTool,
};

export type ToolName = keyof typeof TOOLS;
export type ToolInput<Name extends ToolName> = z.output<(typeof TOOLS)[Name]['input']>;
export type ToolCall = {
  [Name in ToolName]: { readonly name: Name; readonly table: string; readonly input: ToolInput<Name> };
}[ToolName];

const [first, ...rest] = Object.entries(TOOLS).map(([name, { input }]) =>
  z.object({ name: z.literal(name), table: z.string(), input }),
);
export const TOOL_CALL = z.discriminatedUnion('name', [first, ...rest]) as unknown as z.ZodType<ToolCall, ToolCall>;

export function toolLabel({ name }: ToolCall): string {
  return TOOLS[name].label;
}

export function usesFile({ input }: ToolCall): boolean {
  return 'other' in input && input.other.isInFile;
}

function run(
  set: DataSet,
  { name, table, input }: ToolCall,
  file: DataSet | undefined,
  resolver: Resolver = DETECTING,
): ToolOutcome {
  return set.transaction(() =>
    (TOOLS[name] as ToolDefinition).run({ set, table: set.tables.get(table), file, resolver }, input),
  );
}

export function previewTool(set: DataSet, call: ToolCall, file: DataSet | undefined): ToolPreview {
  return set.workspace.tentatively(() => {
    const { message, notes = [], result, grid, plot } = run(set, call, file);
    const shown = grid?.() ?? (result ? gridOf(result) : { columns: [], lines: [], lineCount: 0 });
    return { ...shown, message, notes, hasResult: result !== undefined, plot: plot?.() };
  });
}

export function toolResult(set: DataSet, call: ToolCall, file: DataSet | undefined): DataTable {
  const { result, message } = set.workspace.tentatively(() => run(set, call, file));
  if (!result) throw new DataError(`There is no result. ${message}`);
  return result;
}

/** Makes the tool's change, or keeps its result as a new table. */
export function applyTool(
  set: DataSet,
  call: ToolCall,
  file: DataSet | undefined,
  resolver: Resolver = DETECTING,
): CommandResult {
  const { message, result } = run(set, call, file, resolver);
  if (!result) return { message };
  result.name = distinctNames([...namesOf(set.tables.items), `${call.table} ${call.name}`])[set.tables.count];
  return { table: set.tables.add(result).name };
}
