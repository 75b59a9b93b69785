import type { DataColumn } from '../../model/data-column';
import type { DataRow } from '../../model/data-row';
import type { DataTable } from '../../model/data-table';
import { oneOf } from '../../model/arguments/options';
import { ArgumentError, LimitError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import { counted } from '../../values/wording';
import { tryConvertExactly, rowFinder } from '../../operations/parts/matching';
import {
  NO_ROW,
  columnFromRows,
  type ResultColumn,
  resultTable,
  tableOfRows,
} from '../../operations/parts/result-table';
import { currentRows, type Rows, tableOf } from '../../operations/parts/rows';
import { checkArguments } from '../../model/arguments/check-arguments';

const JOIN_KINDS = ['inner', 'left', 'full', 'anti'] as const;
/** Which rows a join keeps: matched rows, all left rows, all rows of both tables, or left rows without a match. */
export type JoinKind = (typeof JOIN_KINDS)[number];

/** The columns to join on. Each is a name that both tables have, or a pair of the left and the right table's names. */
export type JoinKeys = readonly (string | readonly [left: string, right: string])[];

interface Matching {
  readonly leftKeys: DataColumn[];
  readonly rightKeys: DataColumn[];
  matchesOf(leftRow: number, most?: number): number[];
}

function matching(left: DataTable, right: DataTable, on: JoinKeys): Matching {
  if (on.length === 0) throw new ArgumentError('Choose the columns to join on.');
  const leftKeys = on.map((key) => left.columns.get(typeof key === 'string' ? key : key[0]));
  const rightKeys = on.map((key) => right.columns.get(typeof key === 'string' ? key : key[1]));
  const find = rowFinder(rightKeys, currentRows(right), leftKeys);
  return {
    leftKeys,
    rightKeys,
    matchesOf: (row, most) => (leftKeys.some(({ store }) => store.vector.isNull(row)) ? [] : find(row, most)),
  };
}

/**
 * Joins two tables. As in SQL, a null key matches nothing. `anti` gives the left rows that have no match.
 * @example join(orders, customers, ['CustomerID'], 'left')
 */
export function join(source: Rows, right: DataTable, on: JoinKeys, kind: JoinKind = 'inner'): DataTable {
  checkArguments({ source, right, on }, 'rows', 'table', 'keys');
  return joinRows(source, right, on, kind).table;
}

/** @internal */
export interface Joined {
  readonly table: DataTable;
  /** How many left rows have several matches, and so come more than once. */
  readonly repeatedRows: number;
  /** How many rows of the result come from those left rows. */
  readonly repetitions: number;
}

/** @internal */
export function joinRows(source: Rows, right: DataTable, on: JoinKeys, kind: JoinKind): Joined {
  const left = tableOf(source);
  const { leftKeys, rightKeys, matchesOf } = matching(left, right, on);
  const rows = currentRows(source);
  if (oneOf(JOIN_KINDS, kind, 'The kind of join') === 'anti') {
    const unmatched = rows.filter((row) => matchesOf(row, 1).length === 0);
    return { table: tableOfRows(left, unmatched), repeatedRows: 0, repetitions: 0 };
  }
  const lefts: number[] = [];
  const rights: number[] = [];
  const add = (leftRow: number, rightRow: number): void => {
    lefts.push(leftRow);
    if (lefts.length > LIMITS.rowsPerTable)
      throw new LimitError(`The join gives more than ${counted(LIMITS.rowsPerTable, 'row')}. Join on more columns.`);
    rights.push(rightRow);
  };
  const isMatched = new Uint8Array(right.store.idCount);
  let repeatedRows = 0;
  let repetitions = 0;
  for (const row of rows) {
    const matches = matchesOf(row);
    if (matches.length > 1) {
      repeatedRows++;
      repetitions += matches.length;
    }
    for (const match of matches) {
      add(row, match);
      isMatched[match] = 1;
    }
    if (matches.length === 0 && kind !== 'inner') add(row, NO_ROW);
  }
  const rightOnly = kind === 'full' ? currentRows(right).filter((row) => !isMatched[row]) : new Int32Array();
  for (const row of rightOnly) add(NO_ROW, row);

  // A pair of key columns becomes one column, unless the left column cannot hold a key that only the right side has.
  const fits = (key: DataColumn, at: number): boolean =>
    rightOnly.every((row) => tryConvertExactly(leftKeys[at], key, key.store.vector.get(row)) !== undefined);
  const merged = new Map(rightKeys.flatMap((key, at) => (fits(key, at) ? [[leftKeys[at], key] as const] : [])));
  const leftColumns = left.columns.items.map((column): ResultColumn => {
    const fromLeft = columnFromRows(column, lefts);
    const key = merged.get(column);
    return {
      ...fromLeft,
      valueAt: (at) =>
        key && lefts[at] === NO_ROW
          ? (tryConvertExactly(column, key, key.store.vector.get(rights[at])) ?? null)
          : fromLeft.valueAt(at),
    };
  });
  const others = right.columns.items.filter((column) => ![...merged.values()].includes(column));
  const nameOf = ({ name }: DataColumn): string => (left.columns.tryGet(name) ? `${right.name}.${name}` : name);
  const columns = [...leftColumns, ...others.map((column) => columnFromRows(column, rights, nameOf(column)))];
  return { table: resultTable(left, lefts.length, columns), repeatedRows, repetitions };
}

/**
 * Maps each row of the left table to the rows of the right table that match it.
 * @example for (const [customer, theirs] of groupJoin(customers, orders, ['CustomerID'])) …
 */
export function groupJoin(left: DataTable, right: DataTable, on: JoinKeys): Map<DataRow, DataRow[]> {
  checkArguments({ left, right, on }, 'table', 'table', 'keys');
  const { matchesOf } = matching(left, right, on);
  return new Map(
    Array.from(currentRows(left), (row) => [
      left.rowWithId(row),
      matchesOf(row).map((match) => right.rowWithId(match)),
    ]),
  );
}
