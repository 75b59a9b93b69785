import type { Rule } from '../../../shared/model/arguments/options';
import type { ForeignKeyConstraint } from '../../../shared/model/schema/constraints';
import { namesOf } from '../../../shared/model/transfer/description';
import type { SourceForeignKey, Statement } from './provider';

// What every database spells alike.

const ACTIONS: Record<Rule, string> = {
  Cascade: 'CASCADE',
  SetNull: 'SET NULL',
  SetDefault: 'SET DEFAULT',
  None: 'NO ACTION',
};

/** A statement's named parameters, and whatever could be taken for one. */
export const PARAMETERS_AND_TEXTS = /'[^']*'|"[^"]*"|--.*|\/\*[^]*?\*\/|::|[:@$][A-Za-z_][\p{L}\p{N}_]*/gu;

export function quoteIdentifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function identifiers(names: readonly string[]): string {
  return names.map(quoteIdentifier).join(', ');
}

export function foreignKeyClause({
  columns,
  relatedTable,
  relatedColumns,
  deleteRule,
  updateRule,
}: ForeignKeyConstraint): string {
  return `FOREIGN KEY (${identifiers(namesOf(columns))}) REFERENCES ${quoteIdentifier(relatedTable.name)} (${identifiers(namesOf(relatedColumns))}) ON DELETE ${ACTIONS[deleteRule]} ON UPDATE ${ACTIONS[updateRule]}`;
}

/** Selects from the rows that refer to some parents. The parent's column comes first, so that its collation counts. */
export function selectReferring(
  tables: { readonly parent: string; readonly child: string },
  key: Pick<SourceForeignKey, 'columns' | 'parentColumns'>,
  parents: Statement,
  columns: readonly string[],
): Statement {
  const wanted = columns.map((name) => `c.${quoteIdentifier(name)}`).join(', ') || '1';
  const matches = key.columns.map(
    (name, at) => `p.${quoteIdentifier(key.parentColumns[at])} = c.${quoteIdentifier(name)}`,
  );
  const chosen = `SELECT ${identifiers(key.parentColumns)} FROM ${tables.parent} WHERE ${parents.sql}`;
  return {
    sql: `SELECT ${wanted} FROM (${chosen}) p JOIN ${tables.child} c ON ${matches.join(' AND ')}`,
    parameters: parents.parameters,
  };
}

export function* chunksOf<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
