import { compile } from '../../expression/compile';
import { condition } from '../../expression/logic';
import { unlessItFails } from '../../expression/operand';
import { bindExpression } from '../computed/binding';
import { TableScope } from '../computed/table-scope';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { perSchema } from '../per-schema';
import { type Colour, colouringOf } from '../settings/column-display';

/** The colours of a row's cells by their columns, and under null that of the whole row. */
export type RowColours = Map<DataColumn | null, Colour>;

/** Throws if the expression is no condition on that table. */
export function colourTest(table: DataTable, when: string): (row: number) => boolean | null {
  const bound = bindExpression(table, when);
  return bound ? condition(compile(bound.tree, new TableScope(table)), 0) : () => false;
}

/** Works a table's colour rules out for one row at a time. A rule that fails colours nothing. Undefined if there are none. */
export const colourerOf = perSchema((table: DataTable): ((row: number) => RowColours) | undefined => {
  const rules = table.columns.items.flatMap((column) =>
    colouringOf(column).rules.flatMap(({ when, colour, isWholeRow }) => {
      const test = unlessItFails(() => colourTest(table, when));
      return test ? { test, colour, place: isWholeRow ? null : column } : [];
    }),
  );
  if (rules.length === 0) return undefined;
  return (row) => {
    const colours: RowColours = new Map();
    for (const { test, colour, place } of rules)
      if (!colours.has(place) && unlessItFails(() => test(row))) colours.set(place, colour);
    return colours;
  };
});
