import { z } from 'zod';
import { countRuns, defineCommand, ROW_RUNS, rowsOf } from './command';

export const deleteRows = defineCommand({
  input: z.object({ table: z.string(), rows: ROW_RUNS }),
  label: ({ rows }) => (countRuns(rows) > 1 ? 'Delete Rows' : 'Delete Row'),
  run(set, { table: name, rows }) {
    const table = set.tables.get(name);
    for (const id of rowsOf(table, rows)) table.rowWithId(id).delete();
  },
});
