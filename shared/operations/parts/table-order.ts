import type { DataTable } from '../../model/data-table';

/** Sorts each table after the tables that it refers to. A cycle is broken at an arbitrary table. */
export function parentsFirst(tables: readonly DataTable[]): DataTable[] {
  const seen = new Set<DataTable>();
  const ordered = [] as DataTable[];
  const visit = (table: DataTable): void => {
    if (seen.has(table)) return;
    seen.add(table);
    for (const { relatedTable } of table.constraints.foreignKeys) visit(relatedTable);
    for (const { parentTable } of table.parentRelations) visit(parentTable);
    ordered.push(table);
  };
  tables.forEach(visit);
  return ordered.filter((table) => tables.includes(table));
}
