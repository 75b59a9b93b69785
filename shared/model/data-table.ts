import { IN_TABLE } from '../storage/row-state';
import { RowStore } from '../storage/row-store';
import { Collation } from '../values/collation';
import { InvalidConstraintError } from '../values/errors';
import type { Value } from '../values/value-type';
import { quoted } from '../values/wording';
import type { DataColumn } from './data-column';
import type { DataRelation } from './data-relation';
import { DataRow } from './data-row';
import type { DataSet } from './data-set';
import { Listeners, type TableEvents } from './events';
import { type Annotations, LOAD_OPTIONS, type LoadOption, oneOf } from './options';
import { DataView } from './queries/data-view';
import { compute, select, type ViewRowStates } from './queries/select';
import { acceptTable, rejectTable } from './rows/accept-reject';
import { beginLoadData, endLoadData, loadDataRow, loadRows, withChildTables } from './rows/bulk-load';
import { RowCollection } from './rows/row-collection';
import { errorsAt, type RowErrors } from './rows/row-errors';
import type { RowValues } from './rows/row-values';
import { runSteps } from './rows/steps';
import { ColumnCollection } from './schema/column-collection';
import { type Columns, ConstraintCollection } from './schema/constraint-collection';
import { foreignKeysTo } from './schema/constraints';
import { ExtendedProperties } from './schema/extended-properties';
import { type ChangeStates, cloneTable, copyTable, importRow, stateMask } from './transfer/copy';
import { type MergeOptions, mergeIntoTable } from './transfer/merge';
import { findViolations, requireValid, type Violation } from './violations';
import { namingTexts } from './schema/kept-summaries';
import { Workspace } from './workspace';
import { RowHandles } from './rows/row-handles';

/**
 * Typed columns and their rows, alone or in a DataSet.
 * @example
 * const table = new DataTable('Parts');
 * table.primaryKey = [table.columns.add('Id', 'Int32')];
 * table.rows.add([7]);
 */
export class DataTable {
  readonly columns: ColumnCollection = new ColumnCollection(this);
  readonly rows: RowCollection = new RowCollection(this);
  readonly constraints: ConstraintCollection = new ConstraintCollection(this);
  readonly extendedProperties: ExtendedProperties = new ExtendedProperties(this);
  /** @internal */
  workspace = new Workspace(() => [this]);
  /** @internal */
  readonly store = new RowStore(this.workspace.journal);
  /** @internal */
  readonly listeners = new Listeners();
  /** @internal A null `caseSensitive` follows the set. */
  readonly settings: { name: string; caseSensitive: boolean | null; dataSet: DataSet | null };
  /** @internal */
  annotations: Annotations = {};
  /** @internal */
  handles = new RowHandles();
  /** @internal */
  errors = new Map<number, RowErrors>();
  private view: DataView | undefined;

  constructor(name = '') {
    this.settings = { name, caseSensitive: null, dataSet: null };
  }

  get name(): string {
    return this.settings.name;
  }

  set name(name: string) {
    this.workspace.atomically(() => {
      const uses = this.dataSet ? namingTexts(this.dataSet).tables.filter(({ table }) => table === this.name) : [];
      this.workspace.assign(this.settings, 'name', this.dataSet?.tables.claim(name, this) ?? name);
      for (const use of uses) use.keep(name);
    });
  }

  get dataSet(): DataSet | null {
    return this.settings.dataSet;
  }

  /** Whether case counts when the table's text is compared. It follows the set until it is set here. */
  get caseSensitive(): boolean {
    return this.settings.caseSensitive ?? this.dataSet?.caseSensitive ?? false;
  }

  set caseSensitive(caseSensitive: boolean) {
    this.workspace.atomically(() => {
      this.workspace.assign(this.settings, 'caseSensitive', caseSensitive);
      this.followCaseSetting();
      requireValid([this], `Cannot change caseSensitive on ${quoted(this.name)}`);
    });
  }

  /** Setting it makes the columns unique together, and required. An empty list removes the key. */
  get primaryKey(): readonly DataColumn[] {
    return this.constraints.primary?.columns ?? [];
  }

  set primaryKey(columns: Columns) {
    this.constraints.setPrimaryKey(columns);
  }

  get childRelations(): DataRelation[] {
    return this.dataSet?.relations.items.filter((relation) => relation.parentTable === this) ?? [];
  }

  get parentRelations(): DataRelation[] {
    return this.dataSet?.relations.items.filter((relation) => relation.childTable === this) ?? [];
  }

  get defaultView(): DataView {
    return (this.view ??= new DataView(this));
  }

  /** A draft with the columns' defaults and next numbers. It is Detached until `rows.add` takes it. */
  newRow(): DataRow {
    const row = new DataRow(this, -1);
    row.proposed = new Map(this.columns.items.map((column) => [column, column.takeInitialValue()]));
    return row;
  }

  /** Copies a row of any table by column name, with its state, versions and errors. A Detached row is passed over. */
  importRow(row: DataRow): void {
    importRow(this, row);
  }

  /** Updates the row with the same primary key, or adds one. `true` accepts the result and `false` leaves it pending. */
  loadDataRow(values: RowValues, option: LoadOption | boolean): DataRow {
    return loadDataRow(
      this,
      values,
      typeof option === 'boolean' ? option : oneOf(LOAD_OPTIONS, option, 'A load option'),
    );
  }

  /** Appends many rows quickly: all or none, checked once at the end, without events. They are Unchanged unless told otherwise. */
  load(rows: Iterable<RowValues>, acceptChanges = true): void {
    loadRows(this, rows, acceptChanges);
  }

  /** Puts off the set's constraint checks until `endLoadData`. */
  beginLoadData(): void {
    beginLoadData(this);
  }

  /** Checks the constraints. If they fail, all that was done since `beginLoadData` is taken back. */
  endLoadData(): void {
    endLoadData(this);
  }

  /** @example orders.select("Qty > 5 AND Item LIKE 'Ch*'", 'Price DESC') */
  select(filter = '', sort = '', rowStates: ViewRowStates = 'CurrentRows'): DataRow[] {
    return select(this, filter, sort, rowStates);
  }

  /** @example orders.compute('Sum(Price)', 'Paid = true') */
  compute(expression: string, filter = ''): Value {
    return compute(this, expression, filter);
  }

  acceptChanges(): void {
    runSteps(this, acceptTable(this));
  }

  rejectChanges(): void {
    runSteps(this, rejectTable(this));
  }

  hasChanges(states?: ChangeStates): boolean {
    return this.store.count(stateMask(states)) > 0;
  }

  /** A copy with just the changed rows, or null if there are none. */
  getChanges(states?: ChangeStates): DataTable | null {
    return this.hasChanges(states) ? copyTable(this, stateMask(states)) : null;
  }

  get hasErrors(): boolean {
    return this.getErrors().length > 0;
  }

  /** The rows with a row error or a column error. */
  getErrors(): DataRow[] {
    const rows = [...this.errors.keys()].filter(
      (id) => this.store.stateOf(id) & IN_TABLE && errorsAt(this, id).size > 0,
    );
    return this.store.inTableOrder(rows).map((id) => this.rowWithId(id));
  }

  /** Every way in which rows break the constraints and rules, which they can only while those are not enforced. */
  getViolations(): Violation[] {
    return findViolations(this);
  }

  /** The same schema with no rows, in no set. */
  clone(): DataTable {
    return cloneTable(this);
  }

  copy(): DataTable {
    return copyTable(this, IN_TABLE);
  }

  /** Takes in the rows of a table, matching them by primary key. */
  merge(source: DataTable | Iterable<DataRow>, options: MergeOptions = {}): void {
    mergeIntoTable(this, source, options);
  }

  /** Removes every row without a trace. Refused while rows of another table refer to them. */
  clear(): void {
    this.workspace.atomically(() => {
      this.store.clear();
      this.workspace.journal.assign(this as DataTable, 'handles', new RowHandles());
      this.workspace.journal.assign(this as DataTable, 'errors', new Map());
      this.workspace.derivations.tableChanged(this);
      requireValid(withChildTables([this]), `Cannot clear ${quoted(this.name)}`);
    });
  }

  /** Removes the rows, columns and constraints, and the relations and foreign keys that involve the table. */
  reset(): void {
    this.workspace.atomically(() => {
      const own = this.columns.items;
      for (const column of own) column.rules = {};
      for (const column of own) column.expression = '';
      for (const relation of new Set([...this.childRelations, ...this.parentRelations]))
        this.dataSet?.relations.remove(relation);
      for (const key of foreignKeysTo(this)) key.table.constraints.remove(key);
      for (const constraint of this.constraints) this.constraints.discard(constraint);
      this.columns.replace([]);
      this.clear();
    });
  }

  /**
   * Listens to an event, and returns the function that stops listening.
   * @example table.on('columnChanging', (event) => { if (event.proposedValue === '') event.veto('is blank'); })
   */
  on<K extends keyof TableEvents>(name: K, listener: (event: TableEvents[K]) => void): () => void {
    return this.listeners.add(name, listener);
  }

  /** @internal */
  rowWithId(id: number): DataRow {
    return this.handles.get(id) ?? this.handles.remember(new DataRow(this, id));
  }

  /** @internal Makes a draft the handle of a newly stored row. */
  adopt(row: DataRow, id: number): void {
    const { id: oldId } = row;
    row.dropEdit();
    if (this.handles.get(oldId) === row) this.handles.forget(oldId, oldId + 1);
    row.id = id;
    this.handles.remember(row);
  }

  /** @internal */
  freeNewRowsOnFailure(): void {
    this.store.freeNewRowsOnFailure((first, end) => this.handles.forget(first, end));
  }

  /** @internal */
  rowsInEdit(): DataRow[] {
    return this.handles.filter((row) => row.proposed !== null && (row.storedState & IN_TABLE) !== 0);
  }

  /** @internal Joins a set or leaves one, as part of a change to that set. */
  moveTo(dataSet: DataSet | null): void {
    const owner = (dataSet ?? this).workspace;
    const workspace = dataSet?.workspace ?? new Workspace(() => [this]);
    if (this.workspace.bulkLoad?.tables.has(this))
      throw new InvalidConstraintError(`${quoted(this.name)} is still loading.`);
    this.workspace.derivations.refreshValues();
    owner.assign(this.settings, 'dataSet', dataSet);
    owner.assign(this.store, 'journal', workspace.journal);
    owner.assign(this as DataTable, 'workspace', workspace);
  }

  /** @internal Applies a change of `caseSensitive`, the table's own or its set's. */
  followCaseSetting(): void {
    const collation = Collation.of(this.caseSensitive);
    if (collation === this.store.collation) return;
    for (const { link } of [
      ...foreignKeysTo(this),
      ...this.constraints.foreignKeys,
      ...this.childRelations,
      ...this.parentRelations,
    ]) {
      const fault = link.fault();
      if (fault) throw new InvalidConstraintError(fault);
    }
    this.store.setCollation(collation);
    this.workspace.schemaChanged();
    this.workspace.derivations.tableChanged(this);
  }
}
