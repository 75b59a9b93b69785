import * as z from 'zod';
import { COLOURS, SHADINGS, storeColouring, storeFormat, storeLabels } from '../../model/settings/column-display';
import type { NamedList } from '../../model/settings/named-lists';
import { NAMED_VIEW, NAMED_VIEWS } from '../../pages/grids/named-views';
import { storeTotalsRow, TOTALS_ROW } from '../../pages/grids/totals';
import { PAGE_LISTS, type PageListName } from '../../pages/page-list';
import { ArgumentError } from '../../values/errors';
import { defineCommand } from './command';

const table = z.string();
const column = z.string();
const COLOUR_RULE = z.object({ when: z.string(), colour: z.enum(COLOURS), isWholeRow: z.boolean() });

export const setFormats = defineCommand({
  input: z.object({ formats: z.array(z.object({ table, column, format: z.string() })) }),
  label: () => 'Format',
  run(set, { formats }) {
    for (const { table, column, format } of formats) storeFormat(set.tables.get(table).columns.get(column), format);
  },
});

export const setLabels = defineCommand({
  input: z.object({ table, columns: z.array(column) }),
  label: () => 'Names',
  run(set, { table, columns }) {
    const owner = set.tables.get(table);
    const labels = columns.map((name) => owner.columns.get(name));
    storeLabels(owner, labels);
  },
});

export const setColours = defineCommand({
  input: z.object({ table, column, rules: z.array(COLOUR_RULE).readonly(), shading: z.enum(SHADINGS) }),
  label: () => 'Colours',
  run: (set, { table, column, ...colouring }) => storeColouring(set.tables.get(table).columns.get(column), colouring),
});

export const setTotals = defineCommand({
  input: z.object({ table, totals: TOTALS_ROW }),
  label: () => 'Totals',
  run: (set, { table, totals }) => storeTotalsRow(set.tables.get(table), totals),
});

/** Adds or changes the view of that name, or without `view` deletes it. */
export const saveView = defineCommand({
  input: z.object({ table, name: z.string(), view: NAMED_VIEW.optional() }),
  label: ({ view }) => (view ? 'Keep View' : 'Remove View'),
  run: (set, { table, name, view }) => NAMED_VIEWS.replace(set.tables.get(table), name, view),
});

/** Adds or changes the page of that name, such as a summary, or without `page` deletes it. */
export const savePage = defineCommand({
  input: z.object({
    kind: z.enum(Object.keys(PAGE_LISTS) as PageListName[]),
    name: z.string(),
    page: z.unknown().optional(),
  }),
  label: ({ kind, page }) => (page ? PAGE_LISTS[kind].saveLabel : PAGE_LISTS[kind].deleteLabel),
  run(set, { kind, name, page }) {
    const list: NamedList<{ name: string }> = PAGE_LISTS[kind].list;
    const checked = list.schema.safeParse(page).data;
    if (page !== undefined && !checked) throw new ArgumentError(`That is not a valid ${list.singular}.`);
    list.replace(set, name, checked);
  },
});
