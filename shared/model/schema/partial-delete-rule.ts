import type { DataColumn } from '../data-column';
import type { DataRelation } from '../data-relation';
import type { DataTable } from '../data-table';
import { perSchema } from '../per-schema';

// SQL's `ON DELETE SET NULL (column)` resets only some columns of a key. A foreign key of .NET's would call the result
// broken, so the rule is kept on a relation that has none, as the rule's name and the columns' places: `SetNull 1`.

const PROPERTY = 'Rowhouse_OnDelete';

export interface PartialDeleteRule {
  readonly relation: DataRelation;
  readonly rule: 'SetNull' | 'SetDefault';
  readonly columns: readonly DataColumn[];
}

export function setPartialDeleteRule({ relation, rule, columns }: PartialDeleteRule): void {
  const places = columns.map((column) => relation.childColumns.indexOf(column));
  relation.extendedProperties.set(PROPERTY, [rule, ...places].join(' '));
}

/** The partial delete rules of the relations that have this table as their parent. */
export const partialDeleteRulesOf = perSchema((table: DataTable): readonly PartialDeleteRule[] =>
  table.childRelations.flatMap((relation) => {
    const [rule, ...places] = relation.extendedProperties.get(PROPERTY)?.split(' ') ?? [];
    if ((rule !== 'SetNull' && rule !== 'SetDefault') || relation.childKeyConstraint) return [];
    return { relation, rule, columns: relation.childColumns.filter((_, at) => places.includes(String(at))) };
  }),
);
