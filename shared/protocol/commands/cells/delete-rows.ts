import * as z from 'zod';
import { defineCommand, ROW_RUNS, rowsOf } from '../command';
import { countRuns } from '../row-runs';
import { childrenFirst } from '../../../operations/parts/children-first';
import { reach } from '../../../storage/pace';

export const deleteRows = defineCommand({
  input: z.object({ table: z.string(), rows: ROW_RUNS }),
  label: ({ rows }) => (countRuns(rows) > 1 ? 'Delete Rows' : 'Delete Row'),
  run(set, { table: name, rows }) {
    const table = set.tables.get(name);
    childrenFirst(table, rowsOf(table, rows)).forEach((id, at, { length }) => {
      reach(at, length);
      table.rowWithId(id).delete();
    });
  },
});
