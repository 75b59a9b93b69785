import type { TableInfo } from '../../shared/protocol/messages/document-state';
import type { ToolRequest } from '../../shared/tools/parts/schema';
import type { Tool } from '../../shared/tools/parts/tool';
import { counted } from '../../shared/values/wording';
import { type GridModel, leavesOutRows } from '../grid/grid-model';
import { useApp } from '../state/app-state';
import { formatCount } from '../ui/fields';

/** The rows or tables that a tool works on. */
export interface Scope extends Omit<ToolRequest, 'call'> {
  readonly label: string;
  readonly allTables?: boolean;
  /** The scope leaves out some of the table's rows. */
  readonly isPart?: boolean;
}

/** The scopes that a tool's dialog offers. It starts with the first. */
export function scopesFor({ worksOn }: Tool, table: TableInfo, grid: GridModel | null): Scope[] {
  const { schema, status } = useApp.getState();
  const count = status?.counts[schema?.tables.findIndex(({ id }) => id === table.id) ?? -1]?.rows ?? 0;
  const whole = { label: `The whole table, ${counted(count, 'row')}` };
  if (worksOn === 'tables') return [{ label: 'All tables', allTables: true }, { label: `Only ${table.name}` }];
  if (worksOn === 'table' || !grid) return [whole];

  const { view } = grid.setup;
  const { start, end } = grid.span;
  const isNarrowed = leavesOutRows(view) || !!view.parent;
  const isSorted = view.sort.length > 0 && worksOn !== 'rows';
  const inView: Scope[] = [];
  if (isNarrowed)
    inView.push({
      label: `The rows in view: ${formatCount(grid.total)} of ${counted(count, 'row')}`,
      view,
      isPart: true,
    });
  else if (isSorted) inView.push({ label: `All ${counted(count, 'row')}, as sorted`, view });
  const hasSelection = end - start > (worksOn === 'selection' ? 0 : 1) && end - start < grid.total;
  const selected: Scope[] = hasSelection
    ? [
        {
          label: `The selection: ${formatCount(end - start)} of ${counted(count, 'row')}`,
          view,
          stretch: [start, end],
          isPart: true,
        },
      ]
    : [];
  // A single active cell does not mean that the user chose its row.
  const startsOnSelection = worksOn === 'selection' && (end - start > 1 || grid.selectedColumns.length > 1);
  return startsOnSelection ? [...selected, ...inView, whole] : [...inView, whole, ...selected];
}
