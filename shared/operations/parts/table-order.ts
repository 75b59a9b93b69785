import type { DataTable } from '../../model/data-table';

/** Each table after those that it refers to. In a cycle, one of them has to come first. */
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
