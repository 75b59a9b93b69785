import { ADDED, DELETED, DETACHED, HAS_CURRENT, MODIFIED, UNCHANGED } from '../storage/row-state';
import { ArgumentError, unlessRefused, InvalidConstraintError, RowNotInTableError } from '../values/errors';
import type { Value } from '../values/value-type';
import { quoted } from '../values/wording';
import type { DataColumn } from './data-column';
import type { DataRelation } from './data-relation';
import type { DataTable } from './data-table';
import type { DataRowState, DataRowVersion } from './arguments/options';
import { acceptRow, rejectRow } from './rows/accept-reject';
import { assign, deletedRowError, deleteRow, endEdit, refuseInRowChanging } from './rows/edit';
import { hasVersion, readVersion } from './rows/read-version';
import { errorsOf, replaceErrors, withError } from './rows/row-errors';
import { cellsOf } from './rows/row-values';
import { runSteps } from './rows/steps';
import type { ColumnKey } from './schema/link';
import { findViolations, type Violation } from './violations';
import { optionalText, requireInstance, requireIterable } from '../values/arguments';
import { jsonObject } from '../values/json-value';
import { forgetOriginals } from './rows/versions';
import type { AnyRow, Input, KnownName, OtherRef, RowInput, RowObject, Stated } from './typed-rows';

/** A column as an object, by name or by position. */
export type ColumnRef = DataColumn | string | number;

/** @internal */
export const STATE_NAMES: Readonly<Record<number, DataRowState>> = {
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
export class DataRow<Row = AnyRow> {
  readonly table: DataTable;
  /** @internal The row's id in its table's store, or -1 until the row is added. */
  id: number;
  /** @internal The values of a draft, or the changes of an edit under way. */
  proposed: Map<DataColumn, Value> | null = null;

  /** @internal */
  constructor(table: DataTable, id: number) {
    this.table = table;
    this.id = id;
  }

  get rowState(): DataRowState {
    return STATE_NAMES[this.storedState];
  }

  /** Reads a cell. The Default version is the Proposed one during an edit, and otherwise the Current one. */
  get<K extends KnownName<Row>>(column: K, version?: DataRowVersion): Row[K];
  get<T extends Value = Value>(column: OtherRef<Row, DataColumn>, version?: DataRowVersion): Stated<T>;
  get(column: ColumnRef, version: DataRowVersion = 'Default'): unknown {
    return readVersion(this.typed(), this.table.columns.get(column), version);
  }

  /**
   * Sets a cell, converting the value to the column's type. Outside an edit the change is checked and takes effect at
   * once.
   */
  set<K extends KnownName<Row>>(column: K, value: Input<Row[K]>): void;
  set(column: OtherRef<Row, DataColumn>, value: Value): void;
  set(column: ColumnRef, value: unknown): void {
    runSteps(this.table, assign(this.typed(), [[this.table.columns.get(column), value as Value]]));
  }

  /**
   * Sets several values as one change. An `undefined` leaves its column as it is. Passing a list also ends an edit, as
   * setting `itemArray` does.
   * @example row.setValues({ Qty: 2, Price: '9.50' })
   */
  setValues(values: RowInput<Row>): void {
    const endsEdit = Array.isArray(values) && this.storedState !== DETACHED;
    runSteps(this.table, assign(this.typed(), cellsOf(this.table, values), endsEdit));
  }

  /** Whether a cell is null. */
  isNull(column: KnownName<Row> | OtherRef<Row, DataColumn>, version: DataRowVersion = 'Default'): boolean {
    return this.typed().get(column, version) === null;
  }

  /** Whether the row has a version. An Added row has no Original version, and a Deleted row no Current one. */
  hasVersion(version: DataRowVersion): boolean {
    return hasVersion(this.typed(), version);
  }

  /** The values in column order. */
  get itemArray(): Value[] {
    return this.table.columns.items.map((column) => this.get(column));
  }

  set itemArray(values: readonly (Value | undefined)[]) {
    this.typed().setValues([...requireIterable(values, 'itemArray')]);
  }

  /** The values by column name. */
  toObject(version: DataRowVersion = 'Default'): RowObject<Row> {
    const cells = this.table.columns.items.map((column) => [column.name, this.get(column, version)]);
    return Object.fromEntries(cells) as RowObject<Row>;
  }

  /**
   * The values by column name, with text for any that a JSON number would change. A Deleted row gives its original
   * values.
   */
  toJSON(): Record<string, unknown> {
    return jsonObject(this.typed().toObject(this.storedState === DELETED ? 'Original' : 'Default'));
  }

  /** Holds changes back as the Proposed version, unchecked, until `endEdit`. */
  beginEdit(): void {
    if (this.storedState === DELETED) throw deletedRowError(this.typed());
    this.proposed ??= new Map();
  }

  /** Checks and applies the proposed values. As in .NET, a refused edit is cancelled. */
  endEdit(): void {
    refuseInRowChanging(this.typed());
    if (!this.proposed || !(this.storedState & HAS_CURRENT)) return;
    try {
      runSteps(this.table, endEdit(this.typed()));
    } finally {
      this.proposed = null;
    }
  }

  /** Drops the values that were proposed since `beginEdit`. */
  cancelEdit(): void {
    if (this.storedState !== DETACHED) this.proposed = null;
  }

  /** Marks the row Deleted until changes are accepted. An Added row is removed at once. */
  delete(): void {
    if (!this.proposed) return runSteps(this.table, deleteRow(this.typed()));
    this.table.workspace.atomically(() => {
      const { proposed } = this;
      this.table.workspace.journal.onFailure(() => {
        this.proposed = proposed;
      });
      // An edit that is refused need not stop the deletion.
      unlessRefused(() => this.endEdit());
      runSteps(this.table, deleteRow(this.typed()));
    });
  }

  /** Makes the row's changes permanent: it becomes Unchanged, or leaves the table if it was Deleted. */
  acceptChanges(): void {
    if (this.storedState === DETACHED)
      throw new RowNotInTableError('A row that is in no table has no changes to accept.');
    runSteps(this.table, acceptRow(this.typed()));
  }

  /** Takes back the row's changes: it gets its original values again, or leaves the table if it was Added. */
  rejectChanges(): void {
    runSteps(this.table, rejectRow(this.typed()));
  }

  /** Marks an Unchanged row as Added. Any other row is refused. */
  setAdded(): void {
    this.markAs(ADDED);
  }

  /** Marks an Unchanged row as Modified. Any other row is refused. */
  setModified(): void {
    this.markAs(MODIFIED);
  }

  /** The row's children in a relation, in table order. */
  getChildRows<Child = AnyRow>(
    relation: DataRelation | string,
    version: DataRowVersion = 'Default',
  ): DataRow<Stated<Child>>[] {
    const { link } = this.relationAt(relation, 'parentTable');
    return this.follow(link.parent, link.child, version);
  }

  /** The row's parents in a relation. There can be several only if the parent columns are not unique. */
  getParentRows<Parent = AnyRow>(
    relation: DataRelation | string,
    version: DataRowVersion = 'Default',
  ): DataRow<Stated<Parent>>[] {
    const { link } = this.relationAt(relation, 'childTable');
    return this.follow(link.child, link.parent, version);
  }

  /** The row's parent in a relation, or null. Throws if there are several. */
  getParentRow<Parent = AnyRow>(
    relation: DataRelation | string,
    version: DataRowVersion = 'Default',
  ): DataRow<Stated<Parent>> | null {
    const parents = this.getParentRows<Parent>(relation, version);
    if (parents.length > 1)
      throw new InvalidConstraintError(`This row of ${this.table.name} has several parents. Use getParentRows.`);
    return parents[0] ?? null;
  }

  /**
   * Copies a parent's key into this row, or nulls if `parent` is null. Without `relation`, it does so for every
   * relation to the parent's table.
   */
  setParentRow(parent: DataRow | null, relation?: DataRelation | string): void {
    if (parent !== null) requireInstance(parent, DataRow, 'DataRow', 'The parent');
    const relations =
      relation === undefined
        ? this.table.parentRelations.filter(({ parentTable }) => !parent || parentTable === parent.table)
        : [this.relationAt(relation, 'childTable')];
    const cells = relations.flatMap(({ parentColumns, childColumns }) =>
      childColumns.map((column, at) => [column, parent?.get(parentColumns[at])] as const),
    );
    runSteps(this.table, assign(this.typed(), cells));
  }

  /** The error text of the row as a whole, or empty text if there is none. */
  get rowError(): string {
    return errorsOf(this.typed()).get(null) ?? '';
  }

  set rowError(text: string) {
    replaceErrors(this.typed(), withError(errorsOf(this.typed()), null, optionalText(text, 'An error')));
  }

  /** The error text of a cell, or empty text if there is none. */
  getColumnError(column: ColumnRef): string {
    return errorsOf(this.typed()).get(this.table.columns.get(column)) ?? '';
  }

  /** Gives a cell an error text. Empty text clears it. */
  setColumnError(column: ColumnRef, text: string): void {
    replaceErrors(
      this.typed(),
      withError(errorsOf(this.typed()), this.table.columns.get(column), optionalText(text, 'An error')),
    );
  }

  getColumnsInError(): DataColumn[] {
    return [...errorsOf(this.typed()).keys()].filter((column) => column !== null);
  }

  /** Whether the row or any of its cells has an error text. */
  get hasErrors(): boolean {
    return errorsOf(this.typed()).size > 0;
  }

  /** Removes the error texts of the row and of its cells. */
  clearErrors(): void {
    replaceErrors(this.typed(), new Map());
  }

  /** The constraints and rules that the row breaks. A row can break them only while they are not enforced. */
  getViolations(): Violation[] {
    return this.storedState & HAS_CURRENT ? findViolations(this.table, [this.id]) : [];
  }

  /** @internal Casts the row to another row type, with no check. */
  typed<Other = AnyRow>(): DataRow<Other> {
    return this as unknown as DataRow<Other>;
  }

  /** @internal `clear` reuses row ids, so `id` is valid only while the table has this handle under it. */
  get storedState(): number {
    return this.table.handles.get(this.id) === this.typed() ? this.table.store.stateOf(this.id) : DETACHED;
  }

  /** @internal Cancels an edit as part of a larger change, which brings it back if it fails. */
  dropEdit(): void {
    const { proposed } = this;
    if (!proposed) return;
    this.proposed = null;
    this.table.workspace.journal.onFailure(() => {
      this.proposed = proposed;
    });
  }

  private markAs(state: number): void {
    if (this.storedState !== UNCHANGED)
      throw new ArgumentError(`Only an Unchanged row can be set ${STATE_NAMES[state]}.`);
    const { listeners, store, workspace } = this.table;
    workspace.atomically(() => {
      if (state === ADDED) {
        if (this.proposed) runSteps(this.table, endEdit(this.typed()));
        forgetOriginals(this.table, this.id);
        return store.setState(this.id, state);
      }
      const event = { row: this.typed(), action: 'Change' } as const;
      this.dropEdit();
      listeners.emit('rowChanging', event);
      store.setState(this.id, state);
      listeners.emit('rowChanged', event);
    });
  }

  /** @internal */
  relationAt(which: DataRelation | string, end: 'parentTable' | 'childTable'): DataRelation {
    const { dataSet, name } = this.table;
    if (!dataSet) throw new ArgumentError(`${quoted(name)} is in no data set, so it has no relations.`);
    const relation = dataSet.relations.get(which);
    if (relation[end] === this.table) return relation;
    throw new InvalidConstraintError(
      `${quoted(name)} is not the ${end === 'parentTable' ? 'parent' : 'child'} in ${relation.describe()}.`,
    );
  }

  private follow<Other>(from: ColumnKey, to: ColumnKey, version: DataRowVersion): DataRow<Other>[] {
    const keys = from.read((column) => this.get(column, version));
    return to
      .rowsWith(keys, version === 'Original' ? 'Original' : 'Current')
      .map((id) => to.table.rowWithId(id).typed());
  }
}
