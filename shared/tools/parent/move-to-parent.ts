import type { DataColumn } from '../../model/data-column';
import type { DataRelation } from '../../model/data-relation';
import { DataTable } from '../../model/data-table';
import { appendRows } from '../../model/rows/bulk-load';
import { addColumn } from '../../model/transfer/build';
import { allocateCopies } from '../../model/transfer/copy';
import { describeColumn } from '../../model/transfer/description';
import { reach } from '../../storage/pace';
import { DELETED, UNCHANGED } from '../../storage/row-state';
import { ArgumentError } from '../../values/errors';
import { nameBeside } from '../../values/names';
import { describeValue } from '../../values/type-list';
import { INT32 } from '../../values/types/integers';
import { quoted } from '../../values/wording';
import { Grouping } from '../../operations/parts/groups';
import { exactKey, sameValue } from '../../operations/parts/matching';
import { addFilledColumn, columnsNamed } from '../../operations/parts/result-table';
import { currentRows } from '../../operations/parts/rows';
import { checkArguments } from '../../model/arguments/check-arguments';

export interface MoveToParentOptions {
  /** A column that identifies the parent. It stays in the table too. Without one, the parents are numbered. */
  key?: string;
}

/**
 * Moves columns whose values repeat into a new parent table, with a row for each different set of them,
 * and relates the two tables. Values that differ in any letter stay different.
 * @example moveToParent(orders, ['Customer', 'City'], 'Customers').parentTable
 */
export function moveToParent(
  table: DataTable,
  columns: readonly string[],
  name: string,
  options: MoveToParentOptions = {},
): DataRelation {
  checkArguments({ table, columns, name, options }, 'table', 'texts', 'text', 'object');
  const { key } = options;
  const set = table.dataSet;
  if (!set) throw new ArgumentError(`${quoted(table.name)} is in no data set, so it cannot have a parent.`);
  const ownKey = key ? table.columns.get(key) : undefined;
  const moved = [...new Set(columnsNamed(table, columns))].filter((column) => column !== ownKey);
  if (moved.length === 0 && !ownKey) throw new ArgumentError('Choose the columns to move.');
  for (const column of moved) column.refuseIf(column.isComputed, 'is computed, so it cannot be moved');

  return set.transaction(() => {
    const parent = new DataTable(name);
    if (table.caseSensitive !== set.caseSensitive) parent.caseSensitive = table.caseSensitive;
    const { firsts, reference } = ownKey ? byKey(ownKey, moved) : byNumber(moved, name);
    const pairs = (ownKey ? [ownKey, ...moved] : moved).map(
      (column) => [column, addColumn(parent, describeColumn(column))] as const,
    );
    parent.workspace.atomically(() => appendRows(parent, UNCHANGED, () => allocateCopies(firsts, parent, pairs)));
    const parentKey = ownKey
      ? parent.columns.get(0)
      : parent.columns.add(reference.name, 'Int32', { autoIncrement: true, autoIncrementSeed: 1 });
    parentKey.setOrdinal(0);
    parent.primaryKey = parentKey;
    set.tables.add(parent);
    for (const column of moved) table.columns.remove(column);
    const relationName = nameBeside(set.relations.items, `${parent.name}_${table.name}`.replace(/\W+/gu, '_'));
    return set.relations.add(relationName, parentKey, reference);
  });
}

interface Parents {
  /** For each parent, the first row that has its values. */
  readonly firsts: readonly number[];
  readonly reference: DataColumn;
}

/**
 * Numbers the parents. A row with only nulls gets no parent. A deleted row creates none, but may refer to an existing
 * one.
 */
function byNumber(moved: readonly DataColumn[], parentName: string): Parents {
  const [{ table }] = moved;
  const current = currentRows(table);
  const rows = Int32Array.from([...current, ...table.store.rowsIn(DELETED)]);
  const numbers = new Map<string, number>();
  const firsts = [] as number[];
  const references = Array.from(rows, (row, at) => {
    reach(at, rows.length, moved.length);
    const values = moved.map(({ store }) => store.vector.get(row));
    if (values.every((value) => value === null)) return null;
    const key = exactKey(moved, values);
    if (!numbers.has(key) && at < current.length) numbers.set(key, firsts.push(row));
    return numbers.get(key) ?? null;
  });
  const name = `${parentName
    .replace(/\s+/g, '')
    .replace(/ies$/, 'y')
    .replace(/(?<=ss)es$|(?<![su])s$/, '')}Id`;
  const reference = addFilledColumn(table, rows, { name, type: INT32, valueAt: (at) => references[at] });
  reference.setOrdinal(Math.min(...moved.map(({ ordinal }) => ordinal)));
  return { firsts, reference };
}

/**
 * Uses a column as the parents' key. Refuses if one key has two different values in a moved column, since one would be
 * lost.
 */
function byKey(key: DataColumn, moved: readonly DataColumn[]): Parents {
  const { table } = key;
  const rows = currentRows(table);
  const { firsts, groupOf } = new Grouping(rows, [key]);
  const place = (row: number): number => table.store.positionOf(row) + 1;
  const text = (column: DataColumn, row: number): string =>
    describeValue(column.store.vector.get(row), column.valueType);
  rows.forEach((row, at) => {
    reach(at, rows.length, moved.length);
    const first = firsts[groupOf[at]];
    const hasKey = !key.store.vector.isNull(row);
    const other = moved.find(
      (column) => !sameValue(column, column.store.vector.get(row), hasKey ? column.store.vector.get(first) : null),
    );
    if (!other) return;
    throw new ArgumentError(
      hasKey
        ? `Rows ${place(first)} and ${place(row)} both have ${key.name} ${text(key, row)}, but ${other.name} is ${text(other, first)} in one and ${text(other, row)} in the other. Make them agree, or use a new number as the key.`
        : `Row ${place(row)} has no ${key.name}, so its ${other.name} ${text(other, row)} would be lost. Give it one, or use a new number as the key.`,
    );
  });
  return { firsts: firsts.filter((row) => !key.store.vector.isNull(row)), reference: key };
}
