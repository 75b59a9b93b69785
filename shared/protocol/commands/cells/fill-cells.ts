import * as z from 'zod';
import type { Present, Value } from '../../../values/value-type';
import { atCell, type Cell, editRow } from './cell-writes';
import { defineCommand, ROW_RUNS, rowsOf } from '../command';
import { seriesAfter } from './series';
import { counted } from '../../../values/wording';

/** Repeats some rows' values over others. With `asSeries`, numbers and dates that rise or fall evenly go on doing so. */
export const fillCells = defineCommand({
  input: z.object({
    table: z.string(),
    from: ROW_RUNS.min(2),
    to: ROW_RUNS,
    columns: z.array(z.string()),
    asSeries: z.boolean(),
    /** The way that the fill goes: down, or up. */
    direction: z.literal([1, -1]),
    /** If the first row to fill is empty there, it stops above the first that is not. */
    stopsAtValue: z.boolean().optional(),
  }),
  label: () => 'Fill',
  run(set, { table: name, from, to, columns: names, asSeries, direction, stopsAtValue }) {
    const table = set.tables.get(name);
    const sources = rowsOf(table, from);
    const columns = names.map((column) => table.columns.get(column)).filter((column) => !column.isComputed);
    const fillers = columns.map((column) => {
      const values = sources.map((id) => column.store.vector.get(id));
      const present = asSeries && !values.includes(null) ? (values as Present[]) : undefined;
      const series = present && seriesAfter(column.valueType, present, direction);
      return (at: number): Value => (series ? series(at + 1) : values[at % values.length]);
    });
    const targets = rowsOf(table, to);
    const stop = stopsAtValue ? targets.findIndex((id) => columns.some(({ store }) => !store.vector.isNull(id))) : -1;
    if (stop > 0) targets.length = stop;
    targets.forEach((id, at) => {
      const cells = (): Cell[] => columns.map((column, place) => [column, fillers[place](at)]);
      atCell(
        at,
        undefined,
        () => `Row ${at + 1} of the fill`,
        () => editRow(table, id, cells()),
      );
    });
    return { message: stopsAtValue ? `Filled ${counted(targets.length, 'row')}.` : undefined };
  },
});
