import * as z from 'zod';
import { listed } from '../../../formats/losses';
import { destinationOf, searchedTexts } from '../../../model/schema/column-spelling';
import { textReader } from '../../../values/reading/typed-text';
import type { Present } from '../../../values/value-type';
import { counted } from '../../../values/wording';
import { atCell, type Cell, editRow } from './cell-writes';
import { defineCommand, ROW_RUNS, rowsOf } from '../command';
import { cellTest, searchPattern } from '../../../operations/parts/cell-test';
import { TEXT_SEARCH } from './text-search';

export const replaceText = defineCommand({
  input: z.object({
    table: z.string(),
    rows: ROW_RUNS,
    columns: z.array(z.string()),
    search: TEXT_SEARCH,
    replacement: z.string(),
  }),
  label: () => 'Replace',
  run(set, { table: name, rows, columns: names, search, replacement }, typing) {
    const table = set.tables.get(name);
    const pattern = searchPattern(search);
    const everywhere = new RegExp(pattern, `${pattern.flags}g`);
    const columns = names.map((column) => table.columns.get(column)).filter((column) => !column.readOnly);
    const tests = columns.map((column) => cellTest(column, (text) => pattern.test(text), typing));
    // Found before any is changed, since a changed key may cascade into cells that would then match again.
    const edits = rowsOf(table, rows).flatMap((id, at) => {
      const cells = columns
        .filter((_, place) => tests[place](id))
        .map((column): Cell => {
          const texts = searchedTexts(column, typing).map((textOf) => textOf(column.store.vector.get(id) as Present));
          const text = (texts.find((one) => pattern.test(one)) as string).replace(everywhere, () => replacement);
          return [
            column,
            atCell(
              at,
              column,
              () => `Row ${at + 1}`,
              () =>
                textReader(
                  destinationOf(column, () => [text]),
                  typing,
                )(text),
            ),
          ];
        });
      return cells.length > 0 ? { id, at, cells } : [];
    });
    for (const { id, at, cells } of edits)
      atCell(
        at,
        undefined,
        () => `Row ${at + 1}`,
        () => editRow(table, id, cells),
      );
    const changed = edits.flatMap(({ cells }) => cells.map(([column]) => column.name));
    const place = changed.length > 0 ? ` of ${listed([...new Set(changed)])}` : '';
    return { message: `Replaced in ${counted(changed.length, 'cell')}${place}.` };
  },
});
