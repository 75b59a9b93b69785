import * as z from 'zod';
import { addRowWith, atCell, type Cell } from './cell-writes';
import { defineCommand, ROW_RUNS, rowsOf } from '../command';
import { countRuns } from '../row-runs';

/** Automatic numbers are given anew; any other key that would repeat refuses the command. */
export const duplicateRows = defineCommand({
  input: z.object({ table: z.string(), rows: ROW_RUNS }),
  label: ({ rows }) => (countRuns(rows) > 1 ? 'Duplicate Rows' : 'Duplicate Row'),
  run(set, { table: name, rows }) {
    const table = set.tables.get(name);
    const copied = table.columns.items.filter((column) => !column.isComputed && !column.autoIncrement);
    const added = rowsOf(table, rows).map((id, at) => {
      const cells = copied.map((column): Cell => [column, column.store.vector.get(id)]);
      return atCell(at, undefined, undefined, () => addRowWith(table, cells).id);
    });
    return { added };
  },
});
