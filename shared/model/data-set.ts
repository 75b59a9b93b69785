import type { DataRow } from './data-row';
import type { DataTable } from './data-table';
import { ArgumentError } from '../values/errors';
import type { Annotations } from './options';
import { ExtendedProperties } from './schema/extended-properties';
import { RelationCollection } from './schema/relation-collection';
import { TableCollection } from './schema/table-collection';
import { type ChangeStates, changesOfSet, cloneSet, copySet } from './transfer/copy';
import { mergeIntoSet, type MergeOptions } from './transfer/merge';
import { requireValid, type Violation } from './violations';
import { Workspace } from './workspace';

/**
 * Tables and the relations between them. A call that fails changes nothing.
 * @example
 * const set = new DataSet('Shop');
 * const orders = set.tables.add('Orders');
 */
export class DataSet {
  readonly tables: TableCollection = new TableCollection(this);
  readonly relations: RelationCollection = new RelationCollection(this);
  readonly extendedProperties: ExtendedProperties = new ExtendedProperties(this);
  /** @internal */
  readonly workspace: Workspace = new Workspace(() => this.tables);
  /** @internal */
  annotations: Annotations = {};
  private readonly settings = { name: '', namespace: '', caseSensitive: false };

  constructor(name = 'NewDataSet') {
    this.name = name;
  }

  get name(): string {
    return this.settings.name;
  }

  set name(name: string) {
    if (name === '') throw new ArgumentError('A data set needs a name.');
    this.workspace.assign(this.settings, 'name', name);
  }

  /** The XML namespace of the set's elements. */
  get namespace(): string {
    return this.settings.namespace;
  }

  set namespace(namespace: string) {
    this.workspace.assign(this.settings, 'namespace', namespace);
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

  /** Turning it on throws a ViolationsError that lists every violation, if there are any. Cascades run either way. */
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
    return this.workspace.atomically(work);
  }

  acceptChanges(): void {
    this.transaction(() => {
      for (const table of this.tables) table.acceptChanges();
    });
  }

  rejectChanges(): void {
    this.onAllTables((table) => table.rejectChanges(), 'Cannot reject the changes');
  }

  hasChanges(states?: ChangeStates): boolean {
    return this.tables.items.some((table) => table.hasChanges(states));
  }

  /** A copy with the changed rows and the parents that they need, or null if nothing has changed. */
  getChanges(states?: ChangeStates): DataSet | null {
    return this.hasChanges(states) ? changesOfSet(this, states) : null;
  }

  get hasErrors(): boolean {
    return this.tables.items.some((table) => table.hasErrors);
  }

  getViolations(): Violation[] {
    return this.tables.items.flatMap((table) => table.getViolations());
  }

  /** The same schema with no rows. */
  clone(): DataSet {
    return cloneSet(this);
  }

  copy(): DataSet {
    return copySet(this);
  }

  /**
   * Takes in a set, a table or some rows. Tables and columns are matched by name, and rows by primary key.
   * @example set.merge(fresh, { preserveChanges: true })
   */
  merge(source: DataSet | DataTable | Iterable<DataRow>, options: MergeOptions = {}): void {
    mergeIntoSet(this, source, options);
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

  /** Constraints are checked once all tables are done, since they need not hold in between. */
  private onAllTables(work: (table: DataTable) => void, refusal: string): void {
    this.transaction(() => {
      this.workspace.withoutRowChecks(() => this.tables.items.forEach(work));
      requireValid(this.tables, refusal);
    });
  }
}
