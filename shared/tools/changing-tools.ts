import * as z from 'zod';
import { rowData } from '../messages/row-text';
import type { DataTable } from '../model/data-table';
import { applyDifferences } from '../operations/apply-differences';
import { deleteWhere, updateRows } from '../operations/change-where';
import { compare, type Difference } from '../operations/compare';
import { differenceList } from '../operations/difference-list';
import { mergeByKey, type MergeReport } from '../operations/merge-by-key';
import { currentRows } from '../operations/parts/result-table';
import { HAS_CURRENT } from '../storage/row-state';
import { counted } from '../values/wording';
import { defineTool, gridOf, headingsOf, NAMES, OTHER_TABLE, otherTable, PREVIEW_ROWS, type PreviewLine } from './tool';

export const updateTool = defineTool({
  input: z.object({ filter: z.string(), column: z.string(), expression: z.string() }),
  label: 'Update Rows',
  run({ table, resolver }, { filter, column, expression }) {
    const rows = currentRows(table, filter);
    const { count, notes } = updateRows(
      table,
      filter,
      column,
      expression,
      resolver.conversion ? (destination) => resolver.reader(column, destination) : null,
    );
    return {
      message: [`${column} set in ${counted(count, 'row')}.`, ...notes].join(' '),
      grid: () => gridOf(table, rows),
    };
  },
});

export const deleteTool = defineTool({
  input: z.object({ filter: z.string() }),
  label: 'Delete Rows',
  run({ table, set }, { filter }) {
    const grid = gridOf(table, currentRows(table, filter));
    const before = set.tables.items.map(({ store }) => store.count(HAS_CURRENT));
    const count = deleteWhere(table, filter);
    const notes = set.tables.items.flatMap((one, at) => {
      const further = before[at] - one.store.count(HAS_CURRENT) - (one === table ? count : 0);
      return further > 0 ? `With them go ${counted(further, 'row')} of ${one.name}.` : [];
    });
    return { message: `${counted(count, 'row')} of ${table.name} deleted.`, notes, grid: () => grid };
  },
});

export function mergeSummary({ added, updated, deleted, conflicts, newColumns }: MergeReport): string {
  const columns = newColumns.length > 0 ? ` New columns: ${newColumns.map(({ name }) => name).join(', ')}.` : '';
  return `${counted(added.length, 'row')} added, ${updated.length} updated, ${deleted.length} deleted; ${counted(conflicts.length, 'conflict')}.${columns}`;
}

export const mergeTool = defineTool({
  input: z.object({ other: OTHER_TABLE, key: NAMES, preserveChanges: z.boolean() }),
  label: 'Merge',
  run(context, { other, key, preserveChanges }) {
    const report = mergeByKey(context.table, otherTable(context, other), { key, preserveChanges });
    const kinds = { Conflict: report.conflicts, Updated: report.updated, Deleted: report.deleted, Added: report.added };
    const labels = new Map<number, string>();
    for (const [label, rows] of Object.entries(kinds))
      for (const { id } of rows) if (!labels.has(id)) labels.set(id, label);
    const ids = [...labels.keys()];
    return {
      message: mergeSummary(report),
      grid: () => gridOf(context.table, ids, (at) => labels.get(ids[at]) as string),
    };
  },
});

export const compareTool = defineTool({
  input: z.object({
    other: OTHER_TABLE,
    key: NAMES,
    ignore: NAMES,
    /** The differences to take over: those at these positions, or with `allBut` every other. */
    apply: z.object({ positions: z.array(z.int().min(0)), allBut: z.boolean() }).optional(),
  }),
  label: 'Apply Differences',
  run(context, { other, key, ignore, apply }) {
    const { table } = context;
    const comparison = compare(table, otherTable(context, other), { key, ignore });
    const { differences, schemaDifferences, warnings } = comparison;
    if (apply) {
      const positions = new Set(apply.positions);
      const chosen = differences.filter((_, at) => positions.has(at) !== apply.allBut);
      applyDifferences(table, chosen);
      return { message: `${counted(chosen.length, 'difference')} taken over as pending changes.` };
    }
    const [added, removed, changed] = ['Added', 'Removed', 'Changed'].map(
      (wanted) => differences.filter(({ kind }) => kind === wanted).length,
    );
    return {
      message:
        differences.length === 0
          ? 'The rows are the same.'
          : `The other table has ${counted(added, 'row')} added, ${removed} removed and ${changed} changed.`,
      notes: [...schemaDifferences, ...warnings],
      result: differenceList([[table.name, comparison]]),
      grid: () => ({
        columns: headingsOf(table),
        lines: differences.slice(0, PREVIEW_ROWS).map((one) => lineOf(table, one)),
        lineCount: differences.length,
      }),
    };
  },
});

function lineOf(table: DataTable, { kind, first, second, columns }: Difference): PreviewLine {
  const [mine, theirs] = [first, second].map((row) => row && rowData(row.table, row.id).cells);
  const theirCell = (name: string): string | null => theirs?.[second?.table.columns.indexOf(name) ?? -1] ?? null;
  const cells = table.columns.items.map(({ name }, at) =>
    mine && !columns.includes(name) ? mine[at] : theirCell(name),
  );
  const originals = Object.fromEntries(
    columns.map((name) => table.columns.indexOf(name)).map((at) => [at, mine?.[at] ?? null]),
  );
  return { label: kind, cells, originals };
}
