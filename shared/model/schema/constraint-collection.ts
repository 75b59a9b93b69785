import { sameItems } from '../../storage/lists';
import { ArgumentError, InvalidConstraintError } from '../../values/errors';
import { quoted } from '../../values/wording';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { type AcceptRejectRule, listOf, type Rule } from '../options';
import { requireCheck } from '../violations';
import { type Constraint, ForeignKeyConstraint, foreignKeysTo, UniqueConstraint } from './constraints';
import { ColumnKey, Link } from './link';
import { NamedCollection } from './named-collection';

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

  /** @example table.constraints.addUnique(['Isbn', 'LastName']) */
  addUnique(columns: Columns, name?: string): UniqueConstraint {
    const key = new ColumnKey(this.storedColumns(columns));
    const existing = this.uniqueOn(key.columns);
    if (existing) throw new ArgumentError(`Those columns are already ${existing.describe()}.`);
    return this.enlist(new UniqueConstraint(this.nameFor(name, 'Constraint'), key));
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
    const link = new Link([...listOf(parentColumns)], this.storedColumns(childColumns));
    const existing = this.foreignKeyOn(link);
    if (existing) throw new ArgumentError(`Those columns are already ${existing.describe()}.`);
    return this.owner.workspace.atomically(() => {
      const { constraints } = link.parent.table;
      if (!constraints.uniqueOn(link.parentColumns)) constraints.addUnique(link.parentColumns);
      const key = this.enlist(new ForeignKeyConstraint(this.nameFor(options.name, 'Constraint'), link));
      key.deleteRule = options.deleteRule ?? key.deleteRule;
      key.updateRule = options.updateRule ?? key.updateRule;
      key.acceptRejectRule = options.acceptRejectRule ?? key.acceptRejectRule;
      return key;
    });
  }

  /** @internal The old key stops being unique, unless a foreign key needs it. */
  setPrimaryKey(given: Columns): void {
    const columns = this.storedColumns(given);
    const { workspace } = this.owner;
    const old = this.primary;
    if (sameItems(old?.columns ?? [], columns)) return;
    workspace.atomically(() => {
      workspace.assign(this as ConstraintCollection, 'primary', null);
      if (old && this.canRemove(old)) this.discard(old);
      if (columns.length === 0) return;
      const known = this.uniques.find((unique) => sameItems(unique.columns, columns));
      const key = known ?? this.enlist(new UniqueConstraint(this.nameFor(null, 'Constraint'), new ColumnKey(columns)));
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
    super.discard(constraint);
  }

  private enlist<T extends Constraint>(constraint: T): T {
    requireCheck(this.owner, constraint.check(), `Cannot add ${constraint.describe()}`);
    this.replace([...this.items, constraint]);
    return constraint;
  }

  private storedColumns(given: Columns): DataColumn[] {
    const columns = listOf(given).map((column) => this.owner.columns.get(column));
    const computed = columns.find((column) => column.isComputed);
    if (computed)
      throw new InvalidConstraintError(`${quoted(computed.name)} is computed, so it cannot be part of a key.`);
    return columns;
  }
}
