import { ADDED } from '../../storage/row-state';
import type { Value } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { perSchema } from '../per-schema';

// In a column that counts down, a new row's negative number is a temporary key, until a database gives the real one.
// But a row that was copied from elsewhere may really have such a key, as an "Unknown" row often has -1.

const PROPERTY = 'Rowhouse_GivenKeys';

const givenKeysOf = perSchema(
  (column: DataColumn): ReadonlySet<string> => new Set(column.extendedProperties.get(PROPERTY)?.split(' ')),
);

function countsDown(column: DataColumn): boolean {
  return column.autoIncrement && column.autoIncrementStep < 0;
}

/** Whether a new row has this number as its real key. */
export function isGivenKey(column: DataColumn, value: Value): boolean {
  return givenKeysOf(column).has(String(value));
}

/** Records that new rows have these values as real keys, and not as temporary ones. */
export function noteGivenKeys(column: DataColumn, values: Iterable<Value>): void {
  if (!countsDown(column)) return;
  const negatives = Array.from(values, String).filter((text) => text.startsWith('-'));
  if (negatives.length > 0)
    column.extendedProperties.set(PROPERTY, [...new Set([...givenKeysOf(column), ...negatives])].join(' '));
}

/** Once a table has no new rows, the recorded numbers may serve as temporary keys again. */
export function forgetGivenKeys(table: DataTable): void {
  if (table.store.count(ADDED) > 0) return;
  for (const column of table.columns) column.extendedProperties.delete(PROPERTY);
}
