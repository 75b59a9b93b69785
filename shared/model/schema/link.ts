import type { HashIndex } from '../../storage/indexes/hash-index';
import { sameItems } from '../../storage/lists';
import { HAS_CURRENT, HAS_ORIGINAL, type StoredVersion } from '../../storage/row-state';
import { InvalidConstraintError } from '../../values/errors';
import { describeValue } from '../../values/type-list';
import type { Key, Value } from '../../values/value-type';
import { quoted } from '../../values/wording';
import type { ColumnStore } from '../../storage/column-store';
import { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { requireInstance } from '../../values/arguments';
import { listOf } from '../arguments/options';

const MANY_ROWS = 1000;

/** Gives a row's values, stored or not. */
export type CellReader = (column: DataColumn) => Value;

/** Some columns of one table, by which rows are found. */
export class ColumnKey {
  readonly table: DataTable;
  private readonly stores: readonly ColumnStore[];
  private remembered: { index: HashIndex; revision: number; byFirst: Map<number, Int32Array> } | undefined;

  constructor(readonly columns: readonly DataColumn[]) {
    if (columns.length === 0) throw new InvalidConstraintError('A key needs at least one column.');
    for (const column of columns) requireInstance(column, DataColumn, 'DataColumn', "A key's column");
    this.table = columns[0].table;
    this.stores = columns.map((column) => this.table.columns.get(column).store);
    if (new Set(columns).size < columns.length) throw new InvalidConstraintError('A key cannot name a column twice.');
  }

  index(version: StoredVersion = 'Current'): HashIndex {
    return this.table.store.index(this.stores, version);
  }

  at(row: number, version: StoredVersion = 'Current'): Key[] {
    const { collation } = this.table.store;
    return this.stores.map((store) => store.keyAt(row, version, collation));
  }

  /** `at` for the current version, without a new list for each row. */
  readInto(keys: Key[], row: number): void {
    const { collation } = this.table.store;
    for (let at = 0; at < keys.length; at++) keys[at] = this.stores[at].vector.keyAt(row, collation);
  }

  read(cell: CellReader): Key[] {
    const { collation } = this.table.store;
    return this.columns.map((column) => column.store.keyOf(cell(column), collation));
  }

  /** The rows that have these keys in a version, in table order. A key of nothing but nulls refers to no row. */
  rowsWith(keys: readonly Key[], version: StoredVersion = 'Current'): number[] {
    if (isNullKey(keys)) return [];
    const { store } = this.table;
    const states = version === 'Current' ? HAS_CURRENT : HAS_ORIGINAL;
    const rows = this.index(version).findAll(keys);
    return store.inTableOrder(version === 'Current' ? rows : rows.filter((row) => store.stateOf(row) & states));
  }

  /** `rowsWith` for current rows, as a list that must not be changed. A long one is kept while the index stays the same. */
  currentRowsWith(keys: readonly Key[]): Int32Array {
    const index = this.index();
    if (this.remembered?.index !== index || this.remembered.revision !== index.revision)
      this.remembered = { index, revision: index.revision, byFirst: new Map() };
    const { byFirst } = this.remembered;
    const first = index.find(keys);
    const rows = byFirst.get(first) ?? new Int32Array(this.rowsWith(keys));
    if (rows.length >= MANY_ROWS) byFirst.set(first, rows);
    return rows;
  }

  /** `OrderID 7, Line 2`, with the names of this key and the values of `source`. */
  describe(cell: CellReader, source: ColumnKey = this): string {
    const values = source.columns.map((column) => describeValue(cell(column), column.valueType));
    return this.columns.map((column, at) => `${column.name} ${values[at]}`).join(', ');
  }
}

export function isNullKey(keys: readonly Key[]): boolean {
  return keys[0] === null && keys.every((key) => key === null);
}

/** Child columns that refer to parent columns: what foreign keys and relations have in common. */
export class Link {
  readonly parent: ColumnKey;
  readonly child: ColumnKey;

  constructor(
    readonly parentColumns: readonly DataColumn[],
    readonly childColumns: readonly DataColumn[],
  ) {
    this.parent = new ColumnKey(parentColumns);
    this.child = new ColumnKey(childColumns);
    const fault = this.fault();
    if (fault) throw new InvalidConstraintError(fault);
  }

  equals(other: Link): boolean {
    return sameItems(this.parentColumns, other.parentColumns) && sameItems(this.childColumns, other.childColumns);
  }

  childrenOf(parentRow: number, version: StoredVersion = 'Current'): number[] {
    return this.child.rowsWith(this.parent.at(parentRow, version), version);
  }

  parentsOf(childRow: number, version: StoredVersion = 'Current'): number[] {
    return this.parent.rowsWith(this.child.at(childRow, version), version);
  }

  /** Why these columns cannot be linked, if they cannot. */
  fault(): string | null {
    const parent = this.parent.table;
    const child = this.child.table;
    const tables = `${quoted(parent.name)} and ${quoted(child.name)}`;
    if (parent.dataSet !== child.dataSet) return `${tables} are not in the same data set.`;
    if (parent.caseSensitive !== child.caseSensitive)
      return `${tables} are related, so they must agree on caseSensitive.`;
    if (this.parentColumns.length !== this.childColumns.length) return 'Both sides need the same number of columns.';
    if (sameItems(this.parentColumns, this.childColumns)) return 'The parent and child columns cannot be the same.';
    const at = this.parentColumns.findIndex((column, place) => column.dataType !== this.childColumns[place].dataType);
    if (at < 0) return null;
    const from = this.parentColumns[at];
    const to = this.childColumns[at];
    return `${from.path} is ${from.dataType} but ${to.path} is ${to.dataType}. Related columns must have one type.`;
  }
}

/** One column or several, as objects. */
export type KeyColumns = DataColumn | readonly DataColumn[];

/** @internal */
export function linkOf(parents: unknown, children: unknown): Link {
  return new Link([...listOf(parents as KeyColumns)], [...listOf(children as KeyColumns)]);
}

/** @internal Arguments whose first, a name, may be left out. */
export function withName(given: readonly unknown[]): [name: string, ...others: unknown[]] {
  const [first, ...others] = given;
  return typeof first === 'string' || first === null || first === undefined ? [first ?? '', ...others] : ['', ...given];
}
