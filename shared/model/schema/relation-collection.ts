import { ArgumentError, InvalidConstraintError } from '../../values/errors';
import { quoted } from '../../values/wording';
import { formulasUsing, renameInFormulas } from '../computed/references';
import type { DataColumn } from '../data-column';
import { DataRelation } from '../data-relation';
import type { DataSet } from '../data-set';
import { listOf } from '../options';
import { Link } from './link';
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
    createConstraints = true,
  ): DataRelation {
    const link = new Link([...listOf(parentColumns)], [...listOf(childColumns)]);
    this.owner.tables.get(link.parent.table);
    const twin = this.items.find((other) => other.link.equals(link));
    if (twin) throw new ArgumentError(`Those columns are already joined by ${twin.describe()}.`);
    const computed = [...link.parentColumns, ...link.childColumns].find((column) => column.isComputed);
    if (computed)
      throw new InvalidConstraintError(`${quoted(computed.name)} is computed, so it cannot be part of a relation.`);

    const relation = new DataRelation(this.owner, this.nameFor(name, 'Relation'), link);
    // A bare Parent or Child that this relation would make ambiguous gets its relation's name.
    renameInFormulas(this.owner.workspace, () => {
      const { constraints } = relation.childTable;
      if (createConstraints && !relation.childKeyConstraint) {
        const keyName = constraints.contains(relation.name) ? undefined : relation.name;
        constraints.addForeignKey(link.parentColumns, link.childColumns, { name: keyName });
      }
      this.replace([...this.items, relation]);
    });
    return relation;
  }

  /** @internal */
  dependentsOf(relation: DataRelation): string[] {
    return formulasUsing(relation).map((formula) => formula.description);
  }
}
