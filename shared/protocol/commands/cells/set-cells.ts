import * as z from 'zod';
import { textReader } from '../../../values/reading/typed-text';
import { addRowWith, atCell, type Cell, editRow } from './cell-writes';
import { defineCommand, PARENT_ROW, ROW_ID, ROW_RUNS, rowsOf } from '../command';
import { destinationOf } from '../../../model/schema/column-spelling';
import { DataColumn } from '../../../model/data-column';
import { readableColumn } from '../../../model/showing/parent-columns';
import { forAllColumns, keysForNames } from './parent-names';
import { countRuns } from '../row-runs';
import { reach } from '../../../storage/pace';

/** Writes a block of texts over rows, repeating it to fill them, and adds rows for what is left of it. All or nothing. */
export const setCells = defineCommand({
  input: z.object({
    table: z.string(),
    rows: ROW_RUNS,
    columns: z.array(z.string()),
    texts: z.array(z.array(z.string().nullable())).min(1),
    /** By line, the places of the texts that are a spreadsheet's exact values, and so invariant. */
    exact: z.array(z.array(z.int())).optional(),
    parent: PARENT_ROW.optional(),
    /** The row that added ones go before, if not at the end. */
    before: ROW_ID.optional(),
    isPaste: z.boolean().optional(),
    /** A foreign key takes its parent's name too. With `add`, a name that no parent has makes a new one. */
    parentNames: z.enum(['find', 'add']).optional(),
  }),
  label({ rows, columns, texts, isPaste }) {
    if (isPaste) return 'Paste';
    if (rows.length === 0) return 'Add Row';
    return countRuns(rows) * columns.length > 1 && texts[0][0] === null ? 'Clear Cells' : 'Edit';
  },
  run(set, { table: name, rows, columns: names, texts, exact, parent, before, isPaste, parentNames }, typing) {
    const table = set.tables.get(name);
    const ids = rowsOf(table, rows);
    const width = Math.max(
      1,
      texts.reduce((widest, line) => Math.max(widest, line.length), 0),
    );
    const textAt = (row: number, column: number): string | null => texts[row % texts.length][column % width] ?? null;
    const count = Math.max(ids.length, texts.length);
    const isBlock = count * names.length > 1 && (ids.length > 0 || isPaste);
    // A block passes over computed columns and a parent's, so that whole rows can be copied and pasted.
    const targets = names
      .flatMap((name, at) =>
        isBlock && !(readableColumn(table, name) instanceof DataColumn) ? [] : { column: table.columns.get(name), at },
      )
      .filter(({ column }) => !isBlock || !column.isComputed);
    const isExact = (row: number, column: number): boolean => !!exact?.[row % texts.length]?.includes(column % width);
    const readers = forAllColumns(targets, ({ column, at }) => {
      const typed = textReader(
        destinationOf(column, () => texts.map((_, row) => (isExact(row, at) ? null : textAt(row, at)))),
        typing,
      );
      const invariant =
        exact && textReader({ type: column.valueType, isInvariant: true, neighbours: () => [] }, typing);
      const own = (): (string | null)[] => texts.map((_, row) => textAt(row, at));
      const keys =
        parentNames && column.table.parentRelations.length > 0
          ? keysForNames(column, own, parentNames === 'add', typing)
          : undefined;
      return (row: number) =>
        keys?.get(textAt(row, at)) ?? (invariant && isExact(row, at) ? invariant : typed)(textAt(row, at));
    });

    const added: number[] = [];
    for (let row = 0; row < count; row++) {
      reach(row, count);
      const place = isBlock ? (): string => `Row ${row + 1} of the ${isPaste ? 'paste' : 'selection'}` : undefined;
      const cells = targets.map(({ column }, position): Cell => [
        column,
        atCell(row, column, place, () => readers[position](row)),
      ]);
      atCell(row, cells.length === 1 ? cells[0][0] : undefined, place, () => {
        if (row < ids.length) editRow(table, ids[row], cells);
        else added.push(addRowWith(table, cells, parent, before).id);
      });
    }
    return { added };
  },
});
