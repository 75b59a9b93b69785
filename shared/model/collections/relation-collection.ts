import { ArgumentError, InvalidConstraintError } from '../../values/errors';
import { quoted } from '../../values/wording';
import { formulasUsing, changeNames } from '../computed/references';
import type { DataColumn } from '../data-column';
import { DataRelation } from '../data-relation';
import type { DataSet } from '../data-set';
import { type KeyColumns, withName } from '../schema/link';
import { NamedCollection } from './named-collection';

export class RelationCollection extends NamedCollection<DataRelation> {
  /** @internal */
  protected readonly noun = 'relation';
  /** @internal */
  protected readonly owner: DataSet;

  /** @internal */
  constructor(owner: DataSet) {
    super();
    this.owner = owner;
  }

  /**
   * Relates two tables. Unless told not to, it also adds the unique key and a cascading foreign key.
   * Removing the relation leaves those in place, as in .NET.
   */
  add(
    name: string | null,
    parentColumns: DataColumn | readonly DataColumn[],
    childColumns: DataColumn | readonly DataColumn[],
    createConstraints?: boolean,
  ): DataRelation;
  add(parentColumns: KeyColumns, childColumns: KeyColumns): DataRelation;
  /** Adds one that was made with `new DataRelation`. */
  add(relation: DataRelation): DataRelation;
  add(...given: unknown[]): DataRelation {
    const relation =
      given[0] instanceof DataRelation
        ? given[0]
        : new DataRelation(...(withName(given) as ConstructorParameters<typeof DataRelation>));
    const { link } = relation;
    for (const { table } of [link.parent, link.child]) this.owner.tables.get(table);
    const fault = link.fault();
    if (fault) throw new InvalidConstraintError(fault);
    const twin = relation.childTable.parentRelations.find((other) => other.link.equals(link));
    if (twin) throw new ArgumentError(`Those columns are already joined by ${twin.describe()}.`);
    const computed = [...link.parentColumns, ...link.childColumns].find((column) => column.isComputed);
    if (computed)
      throw new InvalidConstraintError(`${quoted(computed.name)} is computed, so it cannot be part of a relation.`);

    const name = this.nameFor(relation.name, 'Relation');
    // A bare Parent or Child that this relation would make ambiguous gets its relation's name.
    const near = [relation, ...this.alike(name)].flatMap(({ parentTable, childTable }) => [parentTable, childTable]);
    changeNames(this.owner.workspace, near, () => {
      const { constraints } = relation.childTable;
      this.owner.workspace.assign(relation.settings, 'name', name);
      if (relation.createsConstraints && !relation.childKeyConstraint) {
        const keyName = constraints.contains(relation.name) ? undefined : relation.name;
        constraints.addForeignKey(link.parentColumns, link.childColumns, { name: keyName });
      }
      for (const { table } of [link.parent, link.child]) table.relationsMet.add(relation);
      this.append(relation);
      this.announce('Add', relation);
    });
    return relation;
  }

  /** @internal */
  override discard(relation: DataRelation): void {
    for (const { relationsMet } of [relation.parentTable, relation.childTable])
      this.owner.workspace.journal.exclude(relationsMet, relation);
    super.discard(relation);
  }

  /** @internal */
  dependentsOf(relation: DataRelation): string[] {
    return formulasUsing(relation);
  }
}
