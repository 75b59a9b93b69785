import { parseExpression } from '../../expression/syntax/parser';
import type { Token } from '../../expression/syntax/tokens';
import { type Hop, type Node, type Reference, referencesOf } from '../../expression/syntax/tree';
import { ExpressionError } from '../../values/errors';
import { quoted, suggestion } from '../../values/wording';
import type { DataColumn } from '../data-column';
import type { DataRelation } from '../data-relation';
import type { DataTable } from '../data-table';

/** What a name in an expression stands for. */
export interface Target {
  readonly reference: Reference;
  readonly column: DataColumn;
  /** The relation of each hop. */
  readonly relations: readonly DataRelation[];
}

export interface BoundExpression {
  readonly tree: Node;
  readonly targets: readonly Target[];
}

/** Parses an expression and finds the columns that it names. Blank text gives null. */
export function bindExpression(table: DataTable, source: string): BoundExpression | null {
  const tree = parseExpression(source);
  return tree && { tree, targets: referencesOf(tree).map((reference) => resolve(table, reference)) };
}

export function resolve(table: DataTable, reference: Reference): Target {
  let reached = table;
  const relations = reference.hops.map((hop) => {
    const relation = relationOf(reached, hop);
    reached = hop.reach === 'parent' ? relation.parentTable : relation.childTable;
    return relation;
  });
  return { reference, relations, column: columnNamed(reached, reference.column) };
}

function columnNamed({ columns }: DataTable, { text, start }: Token): DataColumn {
  const column = columns.tryGet(text);
  if (column) return column;
  const names = columns.items.map(({ name }) => name);
  const code = suggestion(text, names) ? 'misspelt' : undefined;
  throw new ExpressionError(columns.whyMissing(text).replace(/\.$/, ''), start, code);
}

function relationOf(table: DataTable, { reach, relation: name, dot }: Hop): DataRelation {
  const word = reach === 'parent' ? 'Parent' : 'Child';
  const candidates = reach === 'parent' ? table.parentRelations : table.childRelations;
  const sole = candidates.length === 1 ? candidates[0] : null;
  const found = name ? table.dataSet?.relations.tryGet(name.text) : sole;
  if (found && candidates.includes(found)) return found;
  const choices = candidates.map((candidate) => `${word}(${candidate.name})`).join(' or ');
  const lack = `${quoted(table.name)} has ${name || !choices ? 'no' : 'more than one'} ${word.toLowerCase()} relation`;
  throw new ExpressionError(
    `${lack}${name ? ` ${quoted(name.text)}` : ''}${choices && `. Write ${choices}`}`,
    name?.start ?? dot + 1,
  );
}
