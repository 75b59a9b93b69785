import { quoted } from '../values/wording';
import { changeNames } from './computed/references';
import type { DataColumn } from './data-column';
import type { DataSet } from './data-set';
import type { DataTable } from './data-table';
import type { Annotations } from './arguments/options';
import type { ForeignKeyConstraint, UniqueConstraint } from './schema/constraints';
import { ExtendedProperties } from './schema/extended-properties';
import { type KeyColumns, type Link, linkOf } from './schema/link';
import type { Workspace } from './workspace';
import { optionalText, requireText } from '../values/arguments';
import { ArgumentError } from '../values/errors';

/**
 * A named way from parent rows to their children and back.
 * @example set.relations.add('CustomerOrders', customers.columns.get('Id'), orders.columns.get('CustomerId'))
 */
export class DataRelation {
  readonly extendedProperties: ExtendedProperties = new ExtendedProperties(this);
  /** @internal */
  readonly link: Link;
  /** @internal */
  readonly settings: { name: string; nested: boolean };
  /** @internal */
  annotations: Annotations = {};

  /** @internal */
  readonly createsConstraints: boolean;

  /** A relation for `relations.add`. */
  constructor(name: string | null, parentColumns: KeyColumns, childColumns: KeyColumns, createConstraints = true) {
    this.link = linkOf(parentColumns, childColumns);
    this.settings = { name: optionalText(name, "A relation's name"), nested: false };
    this.createsConstraints = createConstraints;
  }

  /** The data set of the relation's tables. */
  get dataSet(): DataSet {
    const { dataSet, name } = this.parentTable;
    if (!dataSet) throw new ArgumentError(`${quoted(name)} is in no data set.`);
    return dataSet;
  }

  /** A rename rewrites the expressions that use the relation. */
  get name(): string {
    return this.settings.name;
  }

  set name(name: string) {
    requireText(name, "A relation's name");
    const relations = this.parentTable.dataSet?.relations;
    const near = [this, ...(relations?.alike(relations.claim(name, this)) ?? [])].map((one) => one.parentTable);
    changeNames(this.workspace, near, () =>
      relations
        ? relations.rename(this, this.settings, 'name', name)
        : this.workspace.assign(this.settings, 'name', name),
    );
  }

  /** .NET's name for `name`. */
  get relationName(): string {
    return this.name;
  }

  set relationName(name: string) {
    this.name = name;
  }

  /** Whether XML has the child rows inside their parent's element. */
  get nested(): boolean {
    return this.settings.nested;
  }

  set nested(nested: boolean) {
    this.workspace.assign(this.settings, 'nested', nested);
  }

  get parentTable(): DataTable {
    return this.link.parent.table;
  }

  get childTable(): DataTable {
    return this.link.child.table;
  }

  get parentColumns(): readonly DataColumn[] {
    return this.link.parentColumns;
  }

  get childColumns(): readonly DataColumn[] {
    return this.link.childColumns;
  }

  get parentKeyConstraint(): UniqueConstraint | null {
    return this.parentTable.constraints.uniqueOn(this.parentColumns) ?? null;
  }

  /** The foreign key on the same columns, which holds the delete and update rules. */
  get childKeyConstraint(): ForeignKeyConstraint | null {
    return this.childTable.constraints.foreignKeyOn(this.link) ?? null;
  }

  /** @internal */
  get workspace(): Workspace {
    return this.parentTable.workspace;
  }

  /** @internal */
  describe(): string {
    return `the relation ${quoted(this.name)}`;
  }
}
