import type { DataRow } from '../../model/data-row';
import { DataTable } from '../../model/data-table';
import { displayText } from '../../values/value-type';
import type { Comparison } from './compare';

function textOf(row: DataRow | null, name: string): string | null {
  const value = row?.get(name) ?? null;
  return row && value !== null ? displayText(row.table.columns.get(name).valueType, value) : null;
}

function described(row: DataRow, names: readonly string[]): string {
  return names.map((name) => `${name}=${textOf(row, name) ?? 'null'}`).join(', ');
}

/** Comparisons as one table of text: a line for each changed cell, each added or removed row, and each difference of schema. */
export function differenceList(
  comparisons: readonly (readonly [table: string, Omit<Comparison, 'warnings'>])[],
): DataTable {
  const list = new DataTable('Differences');
  for (const name of ['Table', 'Change', 'Key', 'Column', 'Before', 'After']) list.columns.add(name);
  function* lines(): Generator<(string | null)[]> {
    for (const [table, { key, differences, schemaDifferences }] of comparisons) {
      for (const sentence of schemaDifferences) yield [table, 'Schema', null, null, null, sentence];
      for (const { kind, first, second, columns } of differences) {
        const start = [table, kind, described((first ?? second) as DataRow, key) || null];
        const whole = (row: DataRow | null): string | null =>
          row &&
          described(
            row,
            row.table.columns.items.map(({ name }) => name).filter((name) => !key.includes(name)),
          );
        if (kind !== 'Changed') yield [...start, null, whole(first), whole(second)];
        for (const name of columns) yield [...start, name, textOf(first, name), textOf(second, name)];
      }
    }
  }
  list.load(lines(), true);
  return list;
}
