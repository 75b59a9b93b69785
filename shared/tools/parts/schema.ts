import * as z from 'zod';
import { ROW_RUNS } from '../../protocol/commands/command';
import { VIEW } from '../../protocol/messages/view';
import { type ToolCall, TOOLS } from './calls';
import type { Field, FieldKind, Fields } from './fields';

// The schemas of tool calls. They are apart from the declarations, so that the window can use those without loading
// zod.

const TEXT = z.string();
const TEXTS = z.array(z.string());
const POSITION = z.int().min(0);

const SCHEMAS: Record<FieldKind, (field: Field) => z.ZodType> = {
  column: () => TEXT,
  columns: () => TEXTS,
  choice: ({ choices = {} }) => z.enum(Object.keys(choices)),
  flag: () => z.boolean(),
  text: () => TEXT,
  names: () => TEXTS,
  texts: () => TEXTS,
  expression: () => TEXT,
  order: () => TEXT,
  pairs: () => z.array(z.tuple([TEXT, TEXT])),
  table: () => z.object({ table: TEXT, isInFile: z.boolean() }),
  tables: () => TEXTS,
  file: () => z.boolean(),
  ticks: () =>
    z.object({
      positions: z.array(POSITION),
      allBut: z.boolean(),
      texts: z.array(z.tuple([POSITION, TEXT])).optional(),
    }),
};

function schemaOf(fields: Fields): z.ZodObject {
  return z.object(Object.fromEntries(Object.entries(fields).map(([name, spec]) => [name, SCHEMAS[spec.kind](spec)])));
}

const [first, ...rest] = TOOLS.map(({ name, fields }) =>
  z.object({
    name: z.literal(name),
    table: TEXT,
    input: schemaOf(fields).partial(),
    rows: ROW_RUNS.optional(),
    allTables: z.boolean().optional(),
  }),
);
const TOOL_CALL = z.discriminatedUnion('name', [first, ...rest]) as z.ZodType<ToolCall, ToolCall>;

/** A call as the window makes it: for the rows of a view, or for a stretch of them. */
export const TOOL_REQUEST = z.object({
  call: TOOL_CALL,
  view: VIEW.optional(),
  stretch: z.tuple([POSITION, POSITION]).optional(),
});
export type ToolRequest = z.output<typeof TOOL_REQUEST>;
