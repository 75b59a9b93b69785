import type { DataColumn } from '../../model/data-column';
import type { DataTable } from '../../model/data-table';
import { namesOf } from '../../model/transfer/description';

/** What a sentence calls the two tables. */
export interface SideNames {
  readonly first: string;
  readonly second: string;
  /** The second table, in a sentence that has already named the first. */
  readonly secondAfterFirst: string;
}

export const FIRST_AND_SECOND: SideNames = {
  first: 'the first table',
  second: 'the second table',
  secondAfterFirst: 'the second',
};

/** The columns of both tables that have one of the names. Throws for a name that neither table has. */
export function ignoredColumns(first: DataTable, second: DataTable, names: readonly string[]): Set<DataColumn | null> {
  return new Set(
    names.flatMap((name) => [first.columns.tryGet(name) ?? second.columns.get(name), second.columns.tryGet(name)]),
  );
}

/** How the columns and primary keys of two tables differ, as sentences. */
export function schemaDifferences(
  first: DataTable,
  second: DataTable,
  ignore: readonly string[],
  sides: SideNames,
): string[] {
  const ignored = ignoredColumns(first, second, ignore);
  const contrast = (inFirst: string, inSecond: string): string =>
    `${inFirst} in ${sides.first} and ${inSecond} in ${sides.secondAfterFirst}`;
  const sentences: string[] = [];
  for (const { name, dataType } of first.columns.items.filter((column) => !ignored.has(column))) {
    const other = second.columns.tryGet(name);
    if (!other) sentences.push(`The column ${name} is only in ${sides.first}.`);
    else if (other.dataType !== dataType)
      sentences.push(`The column ${name} is ${contrast(dataType, other.dataType)}.`);
  }
  for (const { name } of second.columns.items.filter((column) => !ignored.has(column))) {
    if (!first.columns.tryGet(name)) sentences.push(`The column ${name} is only in ${sides.second}.`);
  }
  const firstKey = namesOf(first.primaryKey).join(', ');
  const secondKey = namesOf(second.primaryKey).join(', ');
  if (firstKey && secondKey && firstKey.toLowerCase() !== secondKey.toLowerCase())
    sentences.push(`The primary key is ${contrast(firstKey, secondKey)}.`);
  return sentences;
}
