import fc from 'fast-check';
import { DataSet, DataTable } from '..';

/** Rows of Team, Name and Score, from so few values that they often repeat. */
export const rowLists = fc.array(
  fc.tuple(fc.constantFrom(1, 2, 3, null), fc.constantFrom('a', 'b', null), fc.option(fc.integer({ min: -9, max: 9 }))),
  { maxLength: 12 },
);

/** The same, with no two rows of one Team and Name. */
export const keyedRowLists = rowLists.map((rows) => [...new Map(rows.map((row) => [keyOf(row), row])).values()]);

export function keyOf(row) {
  return JSON.stringify(row.slice(0, 2));
}

export function tableOf(rows, columns = { Team: 'Int32', Name: 'String', Score: 'Int32' }) {
  const table = new DataSet().tables.add(new DataTable('People'));
  for (const [name, type] of Object.entries(columns)) table.columns.add(name, type);
  table.load(rows, true);
  return table;
}

/** Current rows, with every kind of number as a plain one. */
export function rowsOf(table) {
  const plain = (value) => (value === null || typeof value === 'string' ? value : Number(String(value)));
  return [...table.rows].filter((row) => row.rowState !== 'Deleted').map((row) => row.itemArray.map(plain));
}

export function sum(numbers) {
  return numbers.reduce((total, number) => total + number, 0);
}

export function check(...parts) {
  fc.assert(fc.property(...parts), { seed: 1, numRuns: 200 });
}
