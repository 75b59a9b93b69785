import * as z from 'zod';
import type { DataColumn } from '../../model/data-column';
import type { DataSet } from '../../model/data-set';
import { COLOURS, propertiesWithLook, SHADINGS } from '../../model/schema/column-look';
import { defineCommand } from './command';

const RULE = z.object({ when: z.string(), colour: z.enum(COLOURS), isWholeRow: z.boolean() });

export const LOOKS = z.array(
  z.object({
    table: z.string(),
    column: z.string(),
    format: z.string().optional(),
    isLabel: z.boolean().optional(),
    colouring: z.object({ rules: z.array(RULE).readonly(), shading: z.enum(SHADINGS) }).optional(),
  }),
);
export type Looks = z.output<typeof LOOKS>;

export const setLooks = defineCommand({
  input: z.object({ looks: LOOKS }),
  label: ({ looks }) =>
    looks.some(({ colouring }) => colouring)
      ? 'Colours'
      : looks.some(({ format }) => format !== undefined)
        ? 'Format'
        : 'Names',
  run(set, { looks }) {
    for (const [column, properties] of changesFor(set, looks)) column.extendedProperties.load(properties);
  },
});

/** For looks that the file cannot hold. They are no change to the document, and so no step of undo. False if all are there already. */
export function wearLooks(set: DataSet, looks: Looks): boolean {
  const changes = changesFor(set, looks);
  for (const [column, properties] of changes) column.extendedProperties.entries = properties;
  if (changes.length > 0) set.workspace.schemaChanged();
  return changes.length > 0;
}

/** A profile may still name a column that the file no longer has. */
function changesFor(set: DataSet, looks: Looks): [DataColumn, Map<string, string>][] {
  return looks.flatMap(({ table, column: name, ...look }): [DataColumn, Map<string, string>][] => {
    const column = set.tables.tryGet(table)?.columns.tryGet(name);
    if (!column) return [];
    const properties = propertiesWithLook(column, look);
    return JSON.stringify([...properties]) === JSON.stringify([...column.extendedProperties])
      ? []
      : [[column, properties]];
  });
}
