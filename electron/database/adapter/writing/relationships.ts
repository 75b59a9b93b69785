import type { DataRow } from '../../../../shared/model/data-row';
import type { Rule } from '../../../../shared/model/arguments/options';
import { Link } from '../../../../shared/model/schema/link';
import type { StoredVersion } from '../../../../shared/storage/row-state';
import { InvalidConstraintError } from '../../../../shared/values/errors';
import { type ColumnMapping, columnsFor, parentColumnsOf, leadsTo, type TableMapping } from '../mapping';

/** A foreign key of the database, or a relation that only the data set has. */
export interface Relationship {
  readonly link: Link;
  readonly parent: TableMapping;
  readonly child: TableMapping;
  /** The columns that the database has on both sides. */
  readonly pairs: readonly { readonly parent: ColumnMapping; readonly child: ColumnMapping }[];
  /** What the database does to the children by itself. */
  readonly deleteRule: Rule;
  readonly updateRule: Rule;
  /** The columns that a deletion resets, if not all. */
  readonly deleteColumns?: readonly string[];
}

type Rules = Pick<Relationship, 'deleteRule' | 'updateRule' | 'deleteColumns'>;

export function relationshipsAmong(mappings: readonly TableMapping[]): Relationship[] {
  const relationships: Relationship[] = [];
  const add = (link: Link | undefined, { deleteRule, updateRule, deleteColumns }: Rules): void => {
    const parent = mappings.find(({ table }) => table === link?.parent.table);
    const child = mappings.find(({ table }) => table === link?.child.table);
    if (!link || !parent || !child || relationships.some((relationship) => relationship.link.equals(link))) return;
    const pairs = link.parentColumns.flatMap((column, at) => {
      const above = parent.columns.find((one) => one.column === column);
      const below = child.columns.find((one) => one.column === link.childColumns[at]);
      return above && below ? { parent: above, child: below } : [];
    });
    relationships.push({ link, parent, child, pairs, deleteRule, updateRule, deleteColumns });
  };
  for (const child of mappings) {
    for (const key of child.source.foreignKeys) {
      const parent = mappings.find((one) => leadsTo(key, one));
      add(parent && linkOf(parentColumnsOf(parent, key), columnsFor(child, key.columns)), key);
    }
    for (const { link } of child.table.parentRelations) add(link, { deleteRule: 'None', updateRule: 'None' });
  }
  return relationships;
}

export function childrenOf({ link, child }: Relationship, row: DataRow, version: StoredVersion): DataRow[] {
  return link.childrenOf(row.id, version).map((id) => child.table.rowWithId(id));
}

export function parentsOf({ link, parent }: Relationship, row: DataRow): DataRow[] {
  return link.parentsOf(row.id).map((id) => parent.table.rowWithId(id));
}

/** Undefined where the set lacks a column, or has two types for one key. */
function linkOf(...columns: ConstructorParameters<typeof Link>): Link | undefined {
  try {
    return new Link(...columns);
  } catch (error) {
    if (error instanceof InvalidConstraintError) return undefined;
    throw error;
  }
}
