import { NOT_FOUND } from '../../storage/indexes/hash-index';
import { sameItems } from '../../storage/lists';
import { ConstraintError, InvalidConstraintError } from '../../values/errors';
import { quoted } from '../../values/wording';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import {
  ACCEPT_REJECT_RULES,
  type AcceptRejectRule,
  type Annotations,
  listOf,
  oneOf,
  type Rule,
  RULES,
} from '../arguments/options';
import { perSchema } from '../per-schema';
import type { Check } from '../rows/checks';
import type { Workspace } from '../workspace';
import { ExtendedProperties } from './extended-properties';
import { ColumnKey, isNullKey, type KeyColumns, type Link, linkOf, withName } from './link';
import type { Key } from '../../values/value-type';

abstract class BaseConstraint {
  readonly extendedProperties: ExtendedProperties = new ExtendedProperties(this);
  /** @internal */
  readonly key: ColumnKey;
  /** @internal */
  annotations: Annotations = {};
  /** @internal */
  storedName: string;

  /** @internal */
  constructor(name: string, key: ColumnKey) {
    this.storedName = name;
    this.key = key;
  }

  get name(): string {
    return this.storedName;
  }

  set name(name: string) {
    const { constraints } = this.table;
    if (name !== this.name) constraints.rename(this, this as BaseConstraint, 'storedName', constraints.claim(name));
  }

  /** .NET's name for `name`. */
  get constraintName(): string {
    return this.name;
  }

  set constraintName(name: string) {
    this.name = name;
  }

  get table(): DataTable {
    return this.key.table;
  }

  get columns(): readonly DataColumn[] {
    return this.key.columns;
  }

  /** @internal */
  get workspace(): Workspace {
    return this.table.workspace;
  }
}

/** No two rows may have the same values in these columns. As in .NET, two nulls count as the same. */
export class UniqueConstraint extends BaseConstraint {
  /** @internal Until it is added. */
  wantsToBePrimary: boolean;

  /** A constraint for `constraints.add`. */
  constructor(columns: KeyColumns, isPrimaryKey?: boolean);
  constructor(name: string | null, columns: KeyColumns, isPrimaryKey?: boolean);
  constructor(...given: unknown[]) {
    const [name, columns, isPrimaryKey] = withName(given);
    super(name, new ColumnKey([...listOf(columns as KeyColumns)]));
    this.wantsToBePrimary = isPrimaryKey === true;
  }

  get isPrimaryKey(): boolean {
    return this.wantsToBePrimary || this.table.constraints.primary === this;
  }

  /** @internal */
  describe(): string {
    return `the ${this.isPrimaryKey ? 'primary key' : `unique key ${quoted(this.name)}`} of ${this.table.name}`;
  }

  /** @internal */
  check(): Check {
    const { key } = this;
    return {
      columns: this.columns,
      error: ConstraintError,
      holdsEverywhere: () => key.index().duplicates === 0,
      problem(row, cell) {
        const index = key.index();
        const first = index.find(key.read(cell));
        const other = first === row && row !== NOT_FOUND ? index.following(first) : first;
        return other === NOT_FOUND
          ? null
          : `Another row of ${key.table.name} has ${key.describe(cell)}, which must be unique.`;
      },
    };
  }
}

/** Each child row must refer to a parent row, or have nulls in all the key's columns. */
export class ForeignKeyConstraint extends BaseConstraint {
  /** @internal */
  readonly link: Link;
  /** @internal */
  readonly settings = {
    deleteRule: 'Cascade' as Rule,
    updateRule: 'Cascade' as Rule,
    acceptRejectRule: 'None' as AcceptRejectRule,
  };

  /** A constraint for the child table's `constraints.add`. */
  constructor(parentColumns: KeyColumns, childColumns: KeyColumns);
  constructor(name: string | null, parentColumns: KeyColumns, childColumns: KeyColumns);
  constructor(...given: unknown[]) {
    const [name, parents, children] = withName(given);
    const link = linkOf(parents, children);
    super(name, link.child);
    this.link = link;
  }

  /** The parent table. */
  get relatedTable(): DataTable {
    return this.link.parent.table;
  }

  get relatedColumns(): readonly DataColumn[] {
    return this.link.parentColumns;
  }

  get deleteRule(): Rule {
    return this.settings.deleteRule;
  }

  set deleteRule(rule: Rule) {
    this.workspace.assign(this.settings, 'deleteRule', oneOf(RULES, rule, 'A delete rule'));
  }

  get updateRule(): Rule {
    return this.settings.updateRule;
  }

  set updateRule(rule: Rule) {
    this.workspace.assign(this.settings, 'updateRule', oneOf(RULES, rule, 'An update rule'));
  }

  /** With Cascade, accepting or rejecting a parent row does the same to its children. */
  get acceptRejectRule(): AcceptRejectRule {
    return this.settings.acceptRejectRule;
  }

  set acceptRejectRule(rule: AcceptRejectRule) {
    this.workspace.assign(this.settings, 'acceptRejectRule', oneOf(ACCEPT_REJECT_RULES, rule, 'An accept/reject rule'));
  }

  /** @internal */
  describe(): string {
    return `the foreign key ${quoted(this.name)} of ${this.table.name}`;
  }

  /** @internal */
  check(): Check {
    const { parent, child } = this.link;
    return {
      columns: this.columns,
      error: InvalidConstraintError,
      holdsEverywhere() {
        const index = parent.index();
        const keys = child.columns.map((): Key => null);
        return child.index().everyKey((row) => {
          child.readInto(keys, row);
          return isNullKey(keys) || index.find(keys) !== NOT_FOUND;
        });
      },
      problem(_row, cell) {
        const keys = child.read(cell);
        if (parent.index().find(keys) !== NOT_FOUND || isNullKey(keys)) return null;
        const isOwnParent = parent.table === child.table && sameItems(keys, parent.read(cell));
        return isOwnParent
          ? null
          : `No row of ${parent.table.name} has ${parent.describe(cell, child)}, which ${child.table.name} refers to.`;
      },
    };
  }
}

export type Constraint = UniqueConstraint | ForeignKeyConstraint;

/** @internal The foreign keys that have this table as their parent. */
export const foreignKeysTo = perSchema((table: DataTable): readonly ForeignKeyConstraint[] => {
  const children = table.workspace.inOrder(table.referrers);
  return children.flatMap((child) => child.constraints.foreignKeys.filter((key) => key.relatedTable === table));
});
