import * as z from 'zod';
import { rebaseRow } from '../../operations/rebase-row';
import { defineCommand, requireRow, ROW_ID } from './command';

const ROW = z.object({ table: z.string(), row: ROW_ID });

export const markRow = defineCommand({
  input: ROW.extend({ message: z.string() }),
  label: () => 'Mark Row',
  run(set, { table: name, row, message }) {
    const table = set.tables.get(name);
    table.rowWithId(requireRow(table, row)).rowError = message;
  },
});

/** The database's version of a row as invariant text by column, or null if it is gone. */
export const THEIR_ROW = z.array(z.tuple([z.string(), z.string().nullable()])).nullable();

export const resolveConflicts = defineCommand({
  input: z.object({ choices: z.array(ROW.extend({ theirs: THEIR_ROW, keepsMine: z.boolean() })) }),
  label: () => 'Resolve Conflicts',
  run(set, { choices }) {
    for (const { table: name, row, theirs, keepsMine } of choices) {
      const table = set.tables.get(name);
      const cells = theirs?.map(([columnName, text]) => {
        const column = table.columns.get(columnName);
        return [column, text === null ? null : column.valueType.parse(text)] as const;
      });
      rebaseRow(table.rowWithId(requireRow(table, row)), cells ? new Map(cells) : null, keepsMine);
    }
  },
});
