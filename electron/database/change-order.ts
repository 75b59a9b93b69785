import type { DataRow } from '../../shared/model/data-row';
import type { DataTable } from '../../shared/model/data-table';
import { ADDED, DELETED, MODIFIED } from '../../shared/storage/row-state';

/** The rows that must reach the database before this one. */
function prerequisites(row: DataRow): DataRow[] {
  const { table, id } = row;
  if (row.storedState === DELETED) {
    return table.childRelations.flatMap(({ link, childTable }) =>
      link.childrenOf(id, 'Original').map((child) => childTable.rowWithId(child)),
    );
  }
  return table.parentRelations.flatMap(({ link, parentTable }) =>
    link.parentsOf(id).map((parent) => parentTable.rowWithId(parent)),
  );
}

/** Deletes come first, since they free keys, unless a row's parents or children call for another order. */
export function changesInOrder(tables: readonly DataTable[]): DataRow[] {
  const changed = [DELETED, MODIFIED, ADDED].flatMap((state) =>
    tables.flatMap((table) => Array.from(table.store.rowsIn(state), (id) => table.rowWithId(id))),
  );
  const waiting = new Set(changed);
  const ordered: DataRow[] = [];
  for (const root of changed) {
    if (!waiting.delete(root)) continue;
    for (const path = [{ row: root, before: prerequisites(root).reverse() }]; path.length > 0;) {
      const next = path[path.length - 1].before.pop();
      if (!next) ordered.push(path.pop()?.row as DataRow);
      else if (waiting.delete(next)) path.push({ row: next, before: prerequisites(next).reverse() });
    }
  }
  return ordered;
}
