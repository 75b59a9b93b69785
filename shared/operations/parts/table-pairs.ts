import type { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';

export type TablePair = readonly [first: DataTable | null, second: DataTable | null];

/** The tables of two sets by name, with null where one lacks a table. Lone tables pair whatever their names. */
export function pairedTables(first: DataSet, second: DataSet): TablePair[] {
  if (first.tables.count === 1 && second.tables.count === 1) return [[first.tables.get(0), second.tables.get(0)]];
  const extra = second.tables.items.filter(({ name }) => !first.tables.contains(name));
  return [
    ...first.tables.items.map((table): TablePair => [table, second.tables.tryGet(table.name)]),
    ...extra.map((table): TablePair => [null, table]),
  ];
}

/** The key to use for a table. Among several tables, a given key applies only to those that have all its columns. */
export function keyFor(table: DataTable, key: readonly string[] | undefined, tableCount: number): string[] | undefined {
  return key?.length && (tableCount === 1 || key.every((name) => table.columns.contains(name))) ? [...key] : undefined;
}
