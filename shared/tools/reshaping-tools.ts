import * as z from 'zod';
import { append } from '../operations/append';
import { distinct, duplicates } from '../operations/distinct';
import { addGroupTotals, group } from '../operations/group';
import { join, JOIN_KINDS } from '../operations/join';
import { addRunningTotal, numberRows } from '../operations/number-rows';
import { counted } from '../values/wording';
import { defineTool, extending, giving, NAMES, OTHER_TABLE, otherTable } from './tool';

export const groupTool = defineTool({
  input: z.object({ by: NAMES, aggregates: NAMES, pivot: z.string().optional(), writesBack: z.boolean() }),
  label: 'Group',
  run({ table }, { by, aggregates, pivot, writesBack }) {
    if (!writesBack) return giving(group(table, by, aggregates, { pivot }));
    return extending(
      table,
      `${counted(addGroupTotals(table, by, aggregates).length, 'column')} added to ${table.name}.`,
    );
  },
});

export const numberTool = defineTool({
  input: z.object({
    name: z.string(),
    by: NAMES,
    sort: z.string(),
    style: z.enum(['numbers', 'letters', 'total']),
    prefix: z.boolean(),
    /** The column to add up, for a running total. */
    summed: z.string(),
  }),
  label: 'Number Rows',
  run({ table }, { name, by, sort, style, prefix, summed }) {
    const added =
      style === 'total'
        ? addRunningTotal(table, name, summed, { by, sort })
        : numberRows(table, name, { by, sort, style, prefix });
    return extending(table, `The column ${added.name} added to ${table.name}.`);
  },
});

export const distinctTool = defineTool({
  input: z.object({ by: NAMES, keep: z.enum(['duplicates', 'first', 'last', 'columns']) }),
  label: 'Distinct',
  run({ table }, { by, keep }) {
    if (keep !== 'duplicates') return giving(distinct(table, by, keep));
    const result = duplicates(table, by);
    return {
      result,
      message:
        result.rows.count === 0 ? 'There are no duplicates.' : `${counted(result.rows.count, 'row')} have a duplicate.`,
    };
  },
});

export const joinTool = defineTool({
  input: z.object({ other: OTHER_TABLE, on: z.array(z.tuple([z.string(), z.string()])), kind: z.enum(JOIN_KINDS) }),
  label: 'Join',
  run: (context, { other, on, kind }) => giving(join(context.table, otherTable(context, other), on, kind)),
});

export const appendTool = defineTool({
  input: z.object({ others: NAMES }),
  label: 'Append',
  run: ({ table, set }, { others }) => giving(append([table, ...others.map((name) => set.tables.get(name))])),
});
