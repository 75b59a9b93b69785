import { ADDED, DELETED, DETACHED, HAS_CURRENT, MODIFIED, UNCHANGED } from '../storage/row-state';
import { ArgumentError, InvalidConstraintError, RowNotInTableError } from '../values/errors';
import type { Value } from '../values/value-type';
import { quoted } from '../values/wording';
import type { DataColumn } from './data-column';
import type { DataRelation } from './data-relation';
import type { DataTable } from './data-table';
import type { RowState, RowVersion } from './options';
import { acceptRow, rejectRow } from './rows/accept-reject';
import { assign, deletedRowError, deleteRow, endEdit } from './rows/edit';
import { hasVersion, readVersion } from './rows/read-version';
import { errorsOf, replaceErrors, withError } from './rows/row-errors';
import { cellsOf, type RowValues } from './rows/row-values';
import { runSteps } from './rows/steps';
import type { ColumnKey } from './schema/link';
import { findViolations, type Violation } from './violations';

/** A column as an object, by name or by position. */
export type ColumnRef = DataColumn | string | number;

/** @internal */
export const STATE_NAMES: Readonly<Record<number, RowState>> = {
  [DETACHED]: 'Detached',
  [UNCHANGED]: 'Unchanged',
  [ADDED]: 'Added',
  [MODIFIED]: 'Modified',
  [DELETED]: 'Deleted',
};

/**
 * A handle on one row; its values live in the table's columns. A table always gives the same handle for a row.
 * @example row.set('Qty', 5); row.get('Qty', 'Original')
 */
export class DataRow {
  readonly table: DataTable;
  /** @internal -1 until the row is added. */
  id: number;
  /** @internal The values of a draft, or the changes of an edit under way. */
  proposed: Map<DataColumn, Value> | null = null;

  /** @internal */
  constructor(table: DataTable, id: number) {
    this.table = table;
    this.id = id;
  }

  get rowState(): RowState {
    return STATE_NAMES[this.storedState];
  }

  /** The Default version is the Proposed one during an edit, and otherwise the Current one. */
  get(column: ColumnRef, version: RowVersion = 'Default'): Value {
    return readVersion(this, this.table.columns.get(column), version);
  }

  /** Converts the value to the column's type. Outside an edit it is checked and takes effect at once. */
  set(column: ColumnRef, value: Value): void {
    runSteps(this.table, assign(this, [[this.table.columns.get(column), value]]));
  }

  /**
   * Sets several values as one change. An `undefined` leaves its column as it is.
   * @example row.setValues({ Qty: 2, Price: '9.50' })
   */
  setValues(values: RowValues): void {
    runSteps(this.table, assign(this, cellsOf(this.table, values)));
  }

  isNull(column: ColumnRef, version: RowVersion = 'Default'): boolean {
    return this.get(column, version) === null;
  }

  hasVersion(version: RowVersion): boolean {
    return hasVersion(this, version);
  }

  /** The values in column order. */
  get itemArray(): Value[] {
    return this.table.columns.items.map((column) => this.get(column));
  }

  /** The values by column name. */
  toObject(version: RowVersion = 'Default'): Record<string, Value> {
    return Object.fromEntries(this.table.columns.items.map((column) => [column.name, this.get(column, version)]));
  }

  /** Holds changes back as the Proposed version, unchecked, until `endEdit`. */
  beginEdit(): void {
    if (this.storedState === DELETED) throw deletedRowError(this);
    this.proposed ??= new Map();
  }

  /** Checks and applies the proposed values. As in .NET, a refused edit is cancelled. */
  endEdit(): void {
    if (!this.proposed || !(this.storedState & HAS_CURRENT)) return;
    try {
      runSteps(this.table, endEdit(this));
    } finally {
      this.proposed = null;
    }
  }

  cancelEdit(): void {
    if (this.storedState !== DETACHED) this.proposed = null;
  }

  /** Marks the row Deleted until changes are accepted. An Added row is removed at once. */
  delete(): void {
    runSteps(this.table, deleteRow(this));
  }

  acceptChanges(): void {
    if (this.storedState === DETACHED)
      throw new RowNotInTableError('A row that is in no table has no changes to accept.');
    runSteps(this.table, acceptRow(this));
  }

  rejectChanges(): void {
    runSteps(this.table, rejectRow(this));
  }

  /** For an Unchanged row only. */
  setAdded(): void {
    this.restate(ADDED);
  }

  /** For an Unchanged row only. */
  setModified(): void {
    this.restate(MODIFIED);
  }

  /** In table order. */
  getChildRows(relation: DataRelation | string, version: RowVersion = 'Default'): DataRow[] {
    const { link } = this.relationAt(relation, 'parentTable');
    return this.follow(link.parent, link.child, version);
  }

  getParentRows(relation: DataRelation | string, version: RowVersion = 'Default'): DataRow[] {
    const { link } = this.relationAt(relation, 'childTable');
    return this.follow(link.child, link.parent, version);
  }

  getParentRow(relation: DataRelation | string, version: RowVersion = 'Default'): DataRow | null {
    const parents = this.getParentRows(relation, version);
    if (parents.length > 1)
      throw new InvalidConstraintError(`This row of ${this.table.name} has several parents. Use getParentRows.`);
    return parents[0] ?? null;
  }

  /** Copies the parent's key into this row, or nulls for no parent. */
  setParentRow(parent: DataRow | null, relation: DataRelation | string): void {
    const { parentColumns, childColumns } = this.relationAt(relation, 'childTable');
    const cells = childColumns.map((column, at) => [column, parent?.get(parentColumns[at])] as const);
    runSteps(this.table, assign(this, cells));
  }

  /** Empty text for none. */
  get rowError(): string {
    return errorsOf(this).get(null) ?? '';
  }

  set rowError(text: string) {
    replaceErrors(this, withError(errorsOf(this), null, text));
  }

  getColumnError(column: ColumnRef): string {
    return errorsOf(this).get(this.table.columns.get(column)) ?? '';
  }

  setColumnError(column: ColumnRef, text: string): void {
    replaceErrors(this, withError(errorsOf(this), this.table.columns.get(column), text));
  }

  getColumnsInError(): DataColumn[] {
    return [...errorsOf(this).keys()].filter((column) => column !== null);
  }

  get hasErrors(): boolean {
    return errorsOf(this).size > 0;
  }

  clearErrors(): void {
    replaceErrors(this, new Map());
  }

  /** The constraints and rules that the row breaks, which it can only while they are not enforced. */
  getViolations(): Violation[] {
    return this.storedState & HAS_CURRENT ? findViolations(this.table, [this.id]) : [];
  }

  /** @internal `clear` starts the ids afresh, so an id counts only while the table knows this handle by it. */
  get storedState(): number {
    return this.table.handles.get(this.id) === this ? this.table.store.stateOf(this.id) : DETACHED;
  }

  /** @internal Cancels an edit as part of a larger change, which brings it back if it fails. */
  dropEdit(): void {
    const { proposed } = this;
    if (!proposed) return;
    this.proposed = null;
    this.table.workspace.journal.onFailure(() => (this.proposed = proposed));
  }

  private restate(state: number): void {
    if (this.storedState !== UNCHANGED)
      throw new ArgumentError(`Only an Unchanged row can be set ${STATE_NAMES[state]}.`);
    const { listeners, store, workspace } = this.table;
    workspace.atomically(() => {
      const event = { row: this, action: state === ADDED ? 'Add' : 'Change' } as const;
      listeners.emit('rowChanging', event);
      store.setState(this.id, state);
      listeners.emit('rowChanged', event);
    });
  }

  private relationAt(which: DataRelation | string, end: 'parentTable' | 'childTable'): DataRelation {
    const { dataSet, name } = this.table;
    if (!dataSet) throw new ArgumentError(`${quoted(name)} is in no data set, so it has no relations.`);
    const relation = dataSet.relations.get(which);
    if (relation[end] === this.table) return relation;
    throw new InvalidConstraintError(
      `${quoted(name)} is not the ${end === 'parentTable' ? 'parent' : 'child'} in ${relation.describe()}.`,
    );
  }

  private follow(from: ColumnKey, to: ColumnKey, version: RowVersion): DataRow[] {
    const keys = from.read((column) => this.get(column, version));
    return to.rowsWith(keys, version === 'Original' ? 'Original' : 'Current').map((id) => to.table.rowWithId(id));
  }
}
