import * as tools from '../tool-list';
import { type InputOf, isEmpty } from './fields';
import type { Tool } from './tool';

type AnyTool = (typeof tools)[keyof typeof tools];

export type ToolName = AnyTool['name'];
export type ToolInput<Name extends ToolName> = InputOf<Extract<AnyTool, { name: Name }>['fields']>;
export type Input = Readonly<Record<string, unknown>>;

/** One use of a tool, as plain data. */
export interface ToolCall {
  readonly name: ToolName;
  readonly table: string;
  readonly input: Input;
  /** The rows to work on, as runs in their order, if not the whole table. */
  readonly rows?: number[];
  readonly allTables?: boolean;
}

export const TOOLS = Object.values(tools) as readonly Tool<ToolName>[];

export function toolNamed(name: ToolName): Tool<ToolName> {
  return TOOLS.find((tool) => tool.name === name) as Tool<ToolName>;
}

/** Every field, with its initial value where the input has none. */
export function completeInput({ fields }: Tool, input: Input): Input {
  return Object.fromEntries(Object.entries(fields).map(([name, { initial }]) => [name, input[name] ?? initial]));
}

/** The names of the fields for which the call needs a file. */
export function fileFieldsOf({ name, input }: ToolCall): string[] {
  const isInFile = (value: unknown): boolean =>
    value === true || (typeof value === 'object' && !!value && 'isInFile' in value && !!value.isInFile);
  return Object.entries(toolNamed(name).fields)
    .filter(([key, { kind }]) => (kind === 'file' || kind === 'table') && isInFile(input[key]))
    .map(([key]) => key);
}

/** What the user must still give, if anything. */
export function missingIn(tool: Tool, input: Input, isWholeTable: boolean): string | undefined {
  const lacking = Object.entries(tool.fields).find(([name, { needs }]) => needs && isEmpty(input[name]));
  return lacking?.[1].needs ?? tool.missing?.(input, isWholeTable);
}

/** A tool that has such a field first lists lines, and changes the document only when it is given the ticked ones. */
export function ticksFieldOf({ fields }: Tool): string | undefined {
  return Object.keys(fields).find((name) => fields[name].kind === 'ticks' && fields[name].help);
}
