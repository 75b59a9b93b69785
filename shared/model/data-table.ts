import { HAS_CURRENT, IN_TABLE } from '../storage/row-state';
import { RowStore } from '../storage/row-store';
import { Collation } from '../values/collation';
import { InvalidConstraintError } from '../values/errors';
import type { Value } from '../values/value-type';
import { quoted } from '../values/wording';
import type { DataColumn } from './data-column';
import type { DataRelation } from './data-relation';
import { DataRow } from './data-row';
import type { DataSet } from './data-set';
import { Listeners, TABLE_EVENTS, type DataTableEvents } from './events';
import { type Annotations, LOAD_OPTIONS, type LoadOption, type MissingSchemaAction, oneOf } from './arguments/options';
import { DataView } from './queries/data-view';
import { compute, select, type ViewRowStates } from './queries/select';
import { acceptTable, rejectTable } from './rows/accept-reject';
import { beginLoadData, endLoadData, loadRows, withChildTables } from './rows/bulk-load';
import { RowCollection } from './rows/row-collection';
import { isInError, type RowErrors } from './rows/row-errors';
import type { RowValues } from './rows/row-values';
import { runSteps } from './rows/steps';
import { ColumnCollection } from './collections/column-collection';
import { type Columns, ConstraintCollection } from './collections/constraint-collection';
import { foreignKeysTo } from './schema/constraints';
import { ExtendedProperties } from './schema/extended-properties';
import { type ChangeStates, cloneTable, copyTable, importRow, stateMask } from './transfer/copy';
import { type MergeOptions, mergeIntoTable, mergeOptionsOf } from './transfer/merge';
import { findViolations, requireValid, type Violation } from './violations';
import { changeNames } from './computed/references';
import { ownSettings } from './settings/setting-list';
import { newId } from './schema/ids';
import { Workspace } from './workspace';
import { RowHandles } from './rows/row-handles';
import { optionalText, requireInstance, requireText } from '../values/arguments';
import { loadObjects } from './rows/from-objects';
import { loadDataRow } from './rows/load-row';
import { NAMESPACE, PREFIX, setNamespace, setPrefix } from './schema/xml-names';
import type { AnyRow, RowInput, RowObject, StoredRow } from './typed-rows';

/**
 * Typed columns and their rows, alone or in a DataSet.
 * @example
 * const table = new DataTable('Parts');
 * table.primaryKey = [table.columns.add('Id', 'Int32')];
 * table.rows.add([7]);
 */
export class DataTable<Row = AnyRow> {
  readonly columns: ColumnCollection = new ColumnCollection(this.typed());
  readonly rows: RowCollection<Row> = new RowCollection(this.typed());
  readonly constraints: ConstraintCollection = new ConstraintCollection(this.typed());
  readonly extendedProperties: ExtendedProperties = new ExtendedProperties(this, undefined, () => this.noteSettings());
  /** @internal */
  id = newId();
  /** @internal */
  workspace: Workspace = new Workspace(() => [this.typed()]);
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
  /** @internal The tables that have had a foreign key to it, and the relations that it has been in. */
  readonly referrers = new Set<DataTable>();
  /** @internal */
  readonly relationsMet = new Set<DataRelation>();
  private view: DataView<Row> | undefined;

  constructor(name: string | null = '', namespace?: string) {
    this.settings = { name: optionalText(name, "A table's name"), caseSensitive: null, dataSet: null };
    if (namespace !== undefined) this.namespace = namespace;
  }

  /** A table with copies of some rows of another table, and with its columns' names and types. */
  static from<Row>(rows: Iterable<DataRow<Row>>, name?: string): DataTable<Row>;
  /**
   * A table with a column for each property, of the type that its values have. The rows are Unchanged.
   * @example DataTable.from([{ Name: 'Chai', Price: Decimal.parse('18.00') }], 'Products')
   */
  static from<T extends object>(objects: Iterable<T>, name?: string): DataTable<StoredRow<T>>;
  static from(objects: Iterable<object>, name = ''): DataTable {
    const table = new DataTable(name);
    loadObjects(table, objects);
    return table.typed();
  }

  get name(): string {
    return this.settings.name;
  }

  set name(name: string) {
    requireText(name, "A table's name");
    changeNames(this.workspace, [], () => {
      const tables = this.dataSet?.tables;
      if (tables) tables.rename(this.typed(), this.settings, 'name', tables.claim(name, this.typed()));
      else this.workspace.assign(this.settings, 'name', name);
    });
  }

  /** .NET's name for `name`. */
  get tableName(): string {
    return this.name;
  }

  set tableName(name: string) {
    this.name = name;
  }

  /** The XML namespace of its rows. It follows the set until it is set here. */
  get namespace(): string {
    return this.annotations[NAMESPACE] ?? this.dataSet?.namespace ?? '';
  }

  set namespace(namespace: string | null) {
    setNamespace(this, namespace);
  }

  /** What XML has before the names of its rows, if they have a namespace. */
  get prefix(): string {
    return this.annotations[PREFIX] ?? '';
  }

  set prefix(prefix: string) {
    setPrefix(this, prefix);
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
      requireValid([this.typed()], `Cannot change caseSensitive on ${quoted(this.name)}`);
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
    return (
      this.dataSet?.relations.among(this.relationsMet).filter((relation) => relation.parentTable === this.typed()) ?? []
    );
  }

  get parentRelations(): DataRelation[] {
    return (
      this.dataSet?.relations.among(this.relationsMet).filter((relation) => relation.childTable === this.typed()) ?? []
    );
  }

  get defaultView(): DataView<Row> {
    return (this.view ??= new DataView<Row>(this));
  }

  /** A draft with the columns' defaults and next numbers. It is Detached until `rows.add` takes it. */
  newRow(): DataRow<Row> {
    const row = new DataRow(this.typed(), -1);
    row.proposed = new Map(this.columns.items.map((column) => [column, column.takeInitialValue()]));
    this.listeners.emit('tableNewRow', { row });
    return row.typed();
  }

  /** Copies a row of any table by column name, with its state, versions and errors. A Detached row is passed over. */
  importRow(row: DataRow): void {
    importRow(this.typed(), requireInstance(row, DataRow, 'DataRow'));
  }

  /** Updates the row with the same primary key, or adds one. `true` accepts the result and `false` leaves it pending. */
  loadDataRow(values: RowInput<Row>, option: LoadOption | boolean): DataRow<Row> {
    return loadDataRow(
      this.typed(),
      values as RowValues,
      typeof option === 'boolean' ? option : oneOf(LOAD_OPTIONS, option, 'A load option'),
    ).typed();
  }

  /** Appends many rows quickly: all or none, checked once at the end, without events. They are Unchanged unless told otherwise. */
  load(rows: Iterable<RowInput<Row>>, acceptChanges = true): void {
    loadRows(this.typed(), rows as Iterable<RowValues>, acceptChanges);
  }

  /** Puts off the set's constraint checks until `endLoadData`. */
  beginLoadData(): void {
    beginLoadData(this.typed());
  }

  /** Checks the constraints. If they fail, all that was done since `beginLoadData` is taken back. */
  endLoadData(): void {
    endLoadData(this.typed());
  }

  /** @example orders.select("Qty > 5 AND Item LIKE 'Ch*'", 'Price DESC') */
  select(
    filter: string | null = '',
    sort: string | null = '',
    rowStates: ViewRowStates = 'CurrentRows',
  ): DataRow<Row>[] {
    const rows: unknown = select(
      this.typed(),
      optionalText(filter, 'A filter'),
      optionalText(sort, 'A sort'),
      rowStates,
    );
    return rows as DataRow<Row>[];
  }

  /** The current rows, in table order. */
  toObjects(): RowObject<Row>[] {
    return Array.from(this.store.rowsIn(HAS_CURRENT), (id) => this.rowWithId(id).typed<Row>().toObject('Current'));
  }

  toJSON(): Record<string, unknown>[] {
    return Array.from(this.store.rowsIn(HAS_CURRENT), (id) => this.rowWithId(id).toJSON());
  }

  /** @example orders.compute('Sum(Price)', 'Paid = true') */
  compute(expression: string, filter: string | null = ''): Value {
    return compute(this.typed(), optionalText(expression, 'An expression'), optionalText(filter, 'A filter'));
  }

  acceptChanges(): void {
    runSteps(this.typed(), acceptTable(this.typed()));
  }

  rejectChanges(): void {
    runSteps(this.typed(), rejectTable(this.typed()));
  }

  hasChanges(states?: ChangeStates): boolean {
    return this.store.count(stateMask(states)) > 0;
  }

  /** A copy with just the changed rows, or null if there are none. */
  getChanges(states?: ChangeStates): DataTable<Row> | null {
    return this.hasChanges(states) ? copyTable(this.typed(), stateMask(states)).typed() : null;
  }

  get hasErrors(): boolean {
    for (const id of this.errors.keys()) if (isInError(this.typed(), id)) return true;
    return false;
  }

  /** The rows with a row error or a column error. */
  getErrors(): DataRow<Row>[] {
    const rows = [...this.errors.keys()].filter((id) => isInError(this.typed(), id));
    return this.store.inTableOrder(rows).map((id) => this.rowWithId(id).typed());
  }

  /** Every way in which rows break the constraints and rules, which they can only while those are not enforced. */
  getViolations(): Violation[] {
    return findViolations(this.typed());
  }

  /** The same schema with no rows, in no set. */
  clone(): DataTable<Row> {
    return cloneTable(this.typed()).typed();
  }

  copy(): DataTable<Row> {
    return copyTable(this.typed(), IN_TABLE).typed();
  }

  /** Takes in the rows of a table, matching them by primary key. */
  merge(
    source: DataTable | Iterable<DataRow>,
    options: MergeOptions | boolean = {},
    missingSchema?: MissingSchemaAction,
  ): void {
    mergeIntoTable(this.typed(), source, mergeOptionsOf(options, missingSchema));
  }

  /** Removes every row without a trace. Refused while rows of another table refer to them. */
  clear(): void {
    this.workspace.atomically(() => {
      const event = this.rows.count > 0 && { table: this.typed() };
      if (event) this.listeners.emit('tableClearing', event);
      for (const row of this.rowsInEdit()) row.dropEdit();
      this.store.clear();
      this.workspace.journal.assign(this.typed(), 'handles', new RowHandles());
      this.workspace.journal.assign(this.typed(), 'errors', new Map());
      this.workspace.derivations.tableChanged(this.typed());
      requireValid(withChildTables([this.typed()]), `Cannot clear ${quoted(this.name)}`);
      if (event) this.listeners.emit('tableCleared', event);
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
      for (const key of foreignKeysTo(this.typed())) key.table.constraints.remove(key);
      for (const constraint of this.constraints) this.constraints.discard(constraint);
      this.columns.replace([]);
      this.clear();
    });
  }

  /**
   * Listens to an event, and returns the function that stops listening.
   * @example table.on('columnChanging', (event) => { if (event.proposedValue === '') event.veto('is blank'); })
   */
  on<K extends keyof DataTableEvents>(name: K, listener: (event: DataTableEvents<Row>[K]) => void): () => void {
    return this.listeners.add(oneOf(TABLE_EVENTS, name, 'An event'), listener as (event: unknown) => void);
  }

  /** @internal The same table. Its type is only what the compiler has been told. */
  typed<Other = AnyRow>(): DataTable<Other> {
    return this as unknown as DataTable<Other>;
  }

  /** @internal */
  rowWithId(id: number): DataRow {
    return this.handles.get(id) ?? this.handles.remember(new DataRow(this.typed(), id));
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
  moveTo(dataSet: DataSet | null, workspace = dataSet?.workspace ?? new Workspace(() => [this.typed()])): void {
    const owner = (dataSet ?? this).workspace;
    if (this.workspace.bulkLoad?.tables.has(this.typed()))
      throw new InvalidConstraintError(`${quoted(this.name)} is still loading.`);
    this.workspace.derivations.refreshValues();
    owner.assign(this.settings, 'dataSet', dataSet);
    owner.assign(this.store, 'journal', workspace.journal);
    for (const watcher of this.workspace.journal.watchers) workspace.journal.watchers.add(watcher);
    const left = this.workspace;
    const noted = this.columns.items.filter((one) => this.workspace.notedColumns.has(one));
    for (const column of noted) workspace.notedColumns.add(column);
    owner.assign(this.typed(), 'workspace', workspace, () => {
      for (const { derivations } of [left, workspace]) derivations.graph.forget(noted);
    });
    this.noteSettings();
  }

  private noteSettings(): void {
    if (ownSettings(this).length > 0) this.workspace.tablesWithSettings.add(this.typed());
  }

  /** @internal Applies a change of `caseSensitive`, the table's own or its set's. */
  followCaseSetting(): void {
    const collation = Collation.of(this.caseSensitive);
    if (collation === this.store.collation) return;
    for (const { link } of [
      ...foreignKeysTo(this.typed()),
      ...this.constraints.foreignKeys,
      ...this.childRelations,
      ...this.parentRelations,
    ]) {
      const fault = link.fault();
      if (fault) throw new InvalidConstraintError(fault);
    }
    this.store.setCollation(collation);
    this.workspace.schemaChanged();
    this.workspace.derivations.rebind(this.columns.items);
    this.workspace.derivations.tableChanged(this.typed());
  }
}
