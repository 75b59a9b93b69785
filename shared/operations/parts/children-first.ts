import type { DataTable } from '../../model/data-table';
import { pulse } from '../../storage/pace';

/**
 * The rows in an order in which they can be deleted. Where a table refers to itself and refuses to lose a parent,
 * a parent may still go together with its children, if those go first.
 */
export function childrenFirst(table: DataTable, rows: readonly number[]): readonly number[] {
  const keys = table.constraints.foreignKeys.filter((key) => key.relatedTable === table && key.deleteRule === 'None');
  if (keys.length === 0) return rows;
  const unseen = new Set(rows);
  const ordered: number[] = [];
  const stack = rows.toReversed().map((row) => ({ row, isReady: false }));
  for (let next = stack.pop(); next; next = stack.pop()) {
    pulse();
    const { row, isReady } = next;
    if (isReady) ordered.push(row);
    if (!unseen.delete(row)) continue;
    stack.push({ row, isReady: true });
    for (const child of keys.flatMap(({ link }) => link.childrenOf(row, 'Current')))
      stack.push({ row: child, isReady: false });
  }
  return ordered;
}
