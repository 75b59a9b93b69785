import { sameItems } from '../../storage/lists';
import { ArgumentError, InvalidConstraintError } from '../../values/errors';
import { quoted } from '../../values/wording';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { ACCEPT_REJECT_RULES, type AcceptRejectRule, listOf, oneOf, type Rule, RULES } from '../arguments/options';
import { requireCheck } from '../violations';
import { type Constraint, ForeignKeyConstraint, foreignKeysTo, UniqueConstraint } from '../schema/constraints';
import type { KeyColumns, Link } from '../schema/link';
import { NamedCollection } from './named-collection';
import { optionsOf } from '../../values/arguments';
import { Workspace } from '../workspace';

/** One column or several, as objects or by name. */
export type Columns = DataColumn | string | readonly (DataColumn | string)[];

export interface ForeignKeyOptions {
  name?: string;
  /** Cascade unless given. */
  deleteRule?: Rule;
  /** Cascade unless given. */
  updateRule?: Rule;
  acceptRejectRule?: AcceptRejectRule;
}

export class ConstraintCollection extends NamedCollection<Constraint> {
  /** @internal */
  primary: UniqueConstraint | null = null;
  /** @internal */
  protected readonly noun = 'constraint';
  /** @internal */
  protected readonly owner: DataTable;

  /** @internal */
  constructor(owner: DataTable) {
    super();
    this.owner = owner;
  }

  /** The unique constraints, the primary key among them. */
  get uniques(): UniqueConstraint[] {
    return this.items.filter((constraint) => constraint instanceof UniqueConstraint);
  }

  get foreignKeys(): ForeignKeyConstraint[] {
    return this.items.filter((constraint) => constraint instanceof ForeignKeyConstraint);
  }

  /** Adds one that was made with `new`, or makes it as .NET's overloads do. */
  add<T extends Constraint>(constraint: T): T;
  add(name: string | null, columns: KeyColumns, isPrimaryKey: boolean): UniqueConstraint;
  add(name: string | null, parentColumns: KeyColumns, childColumns: KeyColumns): ForeignKeyConstraint;
  add(given: Constraint | string | null, columns: KeyColumns = [], last: boolean | KeyColumns = false): Constraint {
    const constraint =
      given instanceof UniqueConstraint || given instanceof ForeignKeyConstraint
        ? given
        : typeof last === 'boolean'
          ? new UniqueConstraint(given, columns, last)
          : new ForeignKeyConstraint(given, columns, last);
    this.storedColumns(constraint.columns);
    const existing =
      constraint instanceof UniqueConstraint ? this.uniqueOn(constraint.columns) : this.foreignKeyOn(constraint.link);
    if (existing) throw new ArgumentError(`Those columns are already ${existing.describe()}.`);
    if (constraint instanceof UniqueConstraint) return this.addMadeUnique(constraint);
    const { link } = constraint;
    const fault = link.fault();
    if (fault) throw new InvalidConstraintError(fault);
    shareWorkspace(link.parent.table, this.owner);
    return this.owner.workspace.atomically(() => {
      const { constraints } = link.parent.table;
      if (!constraints.uniqueOn(link.parentColumns)) constraints.addUnique(link.parentColumns);
      return this.enlist(constraint);
    });
  }

  /** @example table.constraints.addUnique(['Isbn', 'LastName']) */
  addUnique(columns: Columns, name?: string): UniqueConstraint {
    return this.add(new UniqueConstraint(name ?? null, this.storedColumns(columns)));
  }

  /**
   * Makes columns of this table refer to a parent's, which become unique if they are not yet.
   * @example orders.constraints.addForeignKey(customers.primaryKey, 'CustomerId', { deleteRule: 'None' })
   */
  addForeignKey(
    parentColumns: DataColumn | readonly DataColumn[],
    childColumns: Columns,
    options: ForeignKeyOptions = {},
  ): ForeignKeyConstraint {
    const { name = null, ...rules } = optionsOf(options);
    const key = new ForeignKeyConstraint(name, parentColumns, this.storedColumns(childColumns));
    key.settings.deleteRule = oneOf(RULES, rules.deleteRule ?? 'Cascade', 'A delete rule');
    key.settings.updateRule = oneOf(RULES, rules.updateRule ?? 'Cascade', 'An update rule');
    key.settings.acceptRejectRule = oneOf(
      ACCEPT_REJECT_RULES,
      rules.acceptRejectRule ?? 'None',
      'An accept/reject rule',
    );
    return this.add(key);
  }

  /** @internal The old key stops being unique, unless a foreign key needs it. */
  setPrimaryKey(given: Columns): void {
    const columns = this.storedColumns(given ?? []);
    const { workspace } = this.owner;
    const old = this.primary;
    if (sameItems(old?.columns ?? [], columns)) return;
    workspace.atomically(() => {
      workspace.assign(this as ConstraintCollection, 'primary', null);
      if (old && this.canRemove(old)) this.discard(old);
      if (columns.length === 0) return;
      const known = this.uniques.find((unique) => sameItems(unique.columns, columns));
      const key = known ?? this.enlist(new UniqueConstraint(columns));
      workspace.assign(this as ConstraintCollection, 'primary', key);
      for (const column of columns) column.allowNull = false;
    });
  }

  /** @internal The order of the columns makes no difference to uniqueness. */
  uniqueOn(columns: readonly DataColumn[]): UniqueConstraint | undefined {
    return this.uniques.find(
      (unique) =>
        unique.columns.length === columns.length && columns.every((column) => unique.columns.includes(column)),
    );
  }

  /** @internal */
  foreignKeyOn(link: Link): ForeignKeyConstraint | undefined {
    return this.foreignKeys.find((key) => key.link.equals(link));
  }

  /** @internal */
  dependentsOf(constraint: Constraint): string[] {
    const users = foreignKeysTo(this.owner).filter((key) => this.uniqueOn(key.relatedColumns) === constraint);
    return users.map((key) => key.describe());
  }

  /** @internal */
  override discard(constraint: Constraint): void {
    if (constraint === this.primary) this.owner.workspace.assign(this as ConstraintCollection, 'primary', null);
    const parent = constraint instanceof ForeignKeyConstraint && constraint.relatedTable;
    if (parent && this.foreignKeys.every((key) => key === constraint || key.relatedTable !== parent))
      this.owner.workspace.journal.exclude(parent.referrers, this.owner);
    super.discard(constraint);
  }

  private addMadeUnique(key: UniqueConstraint): UniqueConstraint {
    if (!key.wantsToBePrimary) return this.enlist(key);
    if (this.primary) throw new ArgumentError(`${quoted(this.owner.name)} has a primary key already.`);
    return this.owner.workspace.atomically(() => {
      this.setPrimaryKey(this.enlist(key).columns);
      this.owner.workspace.assign(key, 'wantsToBePrimary', false);
      return key;
    });
  }

  private enlist<T extends Constraint>(constraint: T): T {
    return this.owner.workspace.atomically(() => {
      this.owner.workspace.assign(constraint as Constraint, 'storedName', this.nameFor(constraint.name, 'Constraint'));
      requireCheck(this.owner, constraint.check(), `Cannot add ${constraint.describe()}`);
      if (constraint instanceof ForeignKeyConstraint) constraint.relatedTable.referrers.add(this.owner);
      this.append(constraint);
      this.announce('Add', constraint);
      return constraint;
    });
  }

  private storedColumns(given: Columns): DataColumn[] {
    const columns = listOf(given).map((column) => this.owner.columns.get(column));
    const computed = columns.find((column) => column.isComputed);
    if (computed)
      throw new InvalidConstraintError(`${quoted(computed.name)} is computed, so it cannot be part of a key.`);
    return columns;
  }
}

/** Tables in no set that a key ties together need one journal, since a change may cascade from one to the other. */
function shareWorkspace(a: DataTable, b: DataTable): void {
  if (a.workspace === b.workspace) return;
  const members = [...a.workspace.tables(), ...b.workspace.tables()];
  const workspace: Workspace = new Workspace(() => members.filter((table) => table.workspace === workspace));
  for (const table of members) table.moveTo(null, workspace);
}
