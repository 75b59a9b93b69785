import type { DataRow } from './data-row';
import type { DataTable } from './data-table';
import { ArgumentError } from '../values/errors';
import { type Annotations, type MissingSchemaAction, oneOf } from './arguments/options';
import { ExtendedProperties } from './schema/extended-properties';
import { RelationCollection } from './collections/relation-collection';
import { TableCollection } from './collections/table-collection';
import { type ChangeStates, changesOfSet, cloneSet, copySet } from './transfer/copy';
import { mergeIntoSet, type MergeOptions, mergeOptionsOf } from './transfer/merge';
import { requireValid, type Violation } from './violations';
import { Workspace } from './workspace';
import { optionalText, requireFunction } from '../values/arguments';
import { Listeners, type MergeFailedEvent } from './events';
import { PREFIX, setPrefix } from './schema/xml-names';
import type { AnyTables } from './typed-rows';

/**
 * Tables and the relations between them. A call that fails changes nothing.
 * @example
 * const set = new DataSet('Shop');
 * const orders = set.tables.add('Orders');
 */
export class DataSet<Tables = AnyTables> {
  readonly tables: TableCollection<Tables> = new TableCollection(this.typed());
  readonly relations: RelationCollection = new RelationCollection(this.typed());
  readonly extendedProperties: ExtendedProperties = new ExtendedProperties(this);
  /** @internal */
  readonly workspace: Workspace = new Workspace(() => this.tables);
  /** @internal */
  annotations: Annotations = {};
  /** @internal */
  readonly listeners = new Listeners<{ mergeFailed: MergeFailedEvent }>();
  /** @internal */
  readonly settings = { name: '', namespace: '', caseSensitive: false };

  constructor(name = 'NewDataSet') {
    this.name = name;
  }

  get name(): string {
    return this.settings.name;
  }

  set name(name: string) {
    if (optionalText(name, "A data set's name") === '') throw new ArgumentError('A data set needs a name.');
    this.workspace.assign(this.settings, 'name', name);
  }

  /** .NET's name for `name`. */
  get dataSetName(): string {
    return this.name;
  }

  set dataSetName(name: string) {
    this.name = name;
  }

  /** The XML prefix of the set's element, used if the set has a namespace. */
  get prefix(): string {
    return this.annotations[PREFIX] ?? '';
  }

  set prefix(prefix: string) {
    setPrefix(this, prefix);
  }

  /** The XML namespace of the set's elements. */
  get namespace(): string {
    return this.settings.namespace;
  }

  set namespace(namespace: string) {
    this.workspace.assign(this.settings, 'namespace', optionalText(namespace, 'A namespace'));
  }

  /** Whether case counts when text is compared in keys, filters and sorts. It has no effect on names. */
  get caseSensitive(): boolean {
    return this.settings.caseSensitive;
  }

  set caseSensitive(caseSensitive: boolean) {
    this.transaction(() => {
      this.workspace.assign(this.settings, 'caseSensitive', caseSensitive);
      for (const table of this.tables) table.followCaseSetting();
      requireValid(this.tables, 'Cannot change caseSensitive');
    });
  }

  /**
   * Whether constraints and rules are checked. Turning it on throws a ViolationsError that lists any violations.
   * Cascades run either way.
   */
  get enforceConstraints(): boolean {
    return this.workspace.enforceConstraints;
  }

  set enforceConstraints(enforce: boolean) {
    if (enforce === this.enforceConstraints) return;
    this.transaction(() => {
      this.workspace.assign(this.workspace, 'enforceConstraints', enforce);
      requireValid(this.tables, 'Cannot enforce the constraints');
    });
  }

  /** Runs synchronous `work` as one change: if it throws, all that it did to the set is taken back. */
  transaction<T>(work: () => T): T {
    return this.workspace.atomically(requireFunction(work, 'The work'));
  }

  /** Makes the pending changes of every table permanent. */
  acceptChanges(): void {
    this.transaction(() => {
      for (const table of this.tables) table.acceptChanges();
    });
  }

  /** Takes back the pending changes of every table. */
  rejectChanges(): void {
    this.onAllTables((table) => table.rejectChanges(), 'Cannot reject the changes');
  }

  /** Whether any row is Added, Modified or Deleted, or else in one of the given states. */
  hasChanges(states?: ChangeStates): boolean {
    return this.tables.items.some((table) => table.hasChanges(states));
  }

  /** A copy with the changed rows and the parents that they need, or null if nothing has changed. */
  getChanges(states?: ChangeStates): DataSet<Tables> | null {
    return this.hasChanges(states) ? changesOfSet(this.typed(), states).typed() : null;
  }

  /** Whether any row or cell has an error text. */
  get hasErrors(): boolean {
    return this.tables.items.some((table) => table.hasErrors);
  }

  /** The constraints and rules that rows break. Rows can break them only while they are not enforced. */
  getViolations(): Violation[] {
    return this.tables.items.flatMap((table) => table.getViolations());
  }

  /** A new set with the same schema and no rows. */
  clone(): DataSet<Tables> {
    return cloneSet(this.typed()).typed();
  }

  /** A new set with the same schema and rows, including their pending changes and errors. */
  copy(): DataSet<Tables> {
    return copySet(this.typed()).typed();
  }

  /**
   * Merges a set, a table or some rows into this set. Tables and columns are matched by name, and rows by primary key.
   * @example set.merge(fresh, { preserveChanges: true })
   */
  merge(
    source: DataSet | DataTable | Iterable<DataRow>,
    options: MergeOptions | boolean = {},
    missingSchema?: MissingSchemaAction,
  ): void {
    mergeIntoSet(this.typed(), source, mergeOptionsOf(options, missingSchema));
  }

  /** Listens for schema conflicts in a merge, which then do not throw. Returns a function that stops listening. */
  on(name: 'mergeFailed', listener: (event: MergeFailedEvent) => void): () => void {
    return this.listeners.add(oneOf(['mergeFailed'], name, 'An event'), listener);
  }

  /** Each table's current rows, under its name. */
  toJSON(): Record<string, Record<string, unknown>[]> {
    return Object.fromEntries(this.tables.items.map((table) => [table.name, table.toJSON()]));
  }

  /** Removes every row. */
  clear(): void {
    this.onAllTables((table) => table.clear(), 'Cannot clear the data set');
  }

  /** Removes every relation and table. */
  reset(): void {
    this.transaction(() => {
      for (const table of this.tables)
        for (const column of table.columns) Object.assign(column, { rules: {}, expression: '' });
      for (const table of this.tables) table.reset();
      for (const table of this.tables) this.tables.remove(table);
    });
  }

  /** @internal Casts the set to another type of tables, with no check. */
  typed<Other = AnyTables>(): DataSet<Other> {
    return this as unknown as DataSet<Other>;
  }

  /** Constraints are checked once all tables are done, since they need not hold in between. */
  private onAllTables(work: (table: DataTable) => void, refusal: string): void {
    this.transaction(() => {
      this.workspace.withoutRowChecks(() => this.tables.items.forEach(work));
      requireValid(this.tables, refusal);
    });
  }
}
