import type { ColumnInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import type { OtherFileInfo } from '../../shared/protocol/requests';
import { type Input, ticksFieldOf } from '../../shared/tools/parts/calls';
import type { Field, OtherTable, Situation } from '../../shared/tools/parts/fields';
import type { Tool } from '../../shared/tools/parts/tool';

/** What a tool's dialog holds: the fields' values, and the files chosen for some of them. */
export interface ToolState {
  readonly input: Input;
  readonly files: Readonly<Record<string, OtherFileInfo | undefined>>;
}

export function startingState(tool: Tool, situation: Situation, files: ToolState['files']): ToolState {
  let state: ToolState = { input: {}, files };
  for (const [name, field] of Object.entries(tool.fields)) {
    const file = files[name];
    const value = file ? valueForFile(field, file, situation.table) : proposal(field, situation, state);
    state = { files, input: { ...state.input, [name]: value } };
  }
  return state;
}

/** Sets a field. The fields that depend on it get new proposals, and any ticks are cleared. */
export function withValue(
  tool: Tool,
  situation: Situation,
  before: ToolState,
  name: string,
  value: unknown,
): ToolState {
  const state = { ...before, input: { ...before.input, [name]: value } };
  const ticks = ticksFieldOf(tool);
  const dependents = Object.entries(tool.fields).filter(
    ([other, { of }]) => of === name || (other === ticks && name !== ticks),
  );
  const fresh = dependents.map(([other, field]) => [other, proposal(field, situation, state)] as const);
  return { ...state, input: { ...state.input, ...Object.fromEntries(fresh) } };
}

export function valueForFile({ kind }: Field, { schema }: OtherFileInfo, beside: TableInfo): unknown {
  const table = schema.tables.find(({ name }) => name === beside.name) ?? schema.tables.at(0);
  return kind === 'file' || (table && { table: table.name, isInFile: true });
}

/** The values of the fields that apply. */
export function inputOf({ fields }: Tool, { input }: ToolState): Input {
  return Object.fromEntries(Object.entries(input).filter(([name]) => fields[name].when?.(input) ?? true));
}

function otherTableOf({ of = '' }: Field, { schema }: Situation, { input, files }: ToolState): Situation['other'] {
  const chosen = input[of] as OtherTable | undefined;
  const table = (chosen?.isInFile ? files[of]?.schema : schema)?.tables.find(({ name }) => name === chosen?.table);
  return chosen && table && { table, isInFile: chosen.isInFile };
}

/** The columns that a field can take. */
export function columnsFor(field: Field, situation: Situation, state: ToolState): ColumnInfo[] {
  const table = field.of ? otherTableOf(field, situation, state)?.table : situation.table;
  return table?.columns.filter((column) => field.accepts?.(column) ?? true) ?? [];
}

function proposal(field: Field, situation: Situation, state: ToolState): unknown {
  const names = columnsFor(field, situation, state).map(({ name }) => name);
  const proposed = field.propose?.({ ...situation, other: otherTableOf(field, situation, state) }) ?? field.initial;
  if (field.kind === 'columns') return (proposed as string[]).filter((name) => names.includes(name));
  if (field.kind !== 'column' || field.placeholder) return proposed;
  const likely = [...(field.of ? Object.values(state.input) : []), ...situation.selected.map(({ name }) => name)];
  return likely.find((name) => names.includes(name as string)) ?? names.at(0) ?? '';
}
