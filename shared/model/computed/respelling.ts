import { unlessItFails } from '../../expression/operand';
import { quoteName } from '../../expression/syntax/quoting';
import { sameItems } from '../../storage/lists';
import { DataError } from '../../values/errors';
import type { DataTable } from '../data-table';
import { bindExpression, resolve, type Target } from './binding';

/**
 * Notes what the names in an expression stand for. The function that it returns gives the expression with each name
 * rewritten that would no longer mean the same. An expression that cannot be bound stays as it is.
 */
export function resolveExpression(
  table: DataTable,
  source: string,
  targets = unlessItFails(() => bindExpression(table, source))?.targets ?? [],
): () => string {
  const spellings = targets.map(spelling);
  return () =>
    targets
      .filter((target, at) => spelling(target) !== spellings[at] || !stillMeans(table, target))
      .reduceRight(respelled, source);
}

function spelling({ column, relations, reference }: Target): string {
  return JSON.stringify([column.name, reference.hops.map(({ relation }, at) => relation && relations[at].name)]);
}

function stillMeans(table: DataTable, target: Target): boolean {
  try {
    const now = resolve(table, target.reference);
    return now.column === target.column && sameItems(now.relations, target.relations);
  } catch (error) {
    if (error instanceof DataError) return false;
    throw error;
  }
}

function respelled(source: string, { reference, column, relations }: Target): string {
  const replace = (text: string, start: number, end: number, name: string): string =>
    text.slice(0, start) + name + text.slice(end);
  const result = replace(
    source,
    reference.column.start,
    reference.column.end,
    spacedName(source, reference.column, column.name),
  );
  return reference.hops.reduceRight((text, { reach, relation: name, dot }, at) => {
    const { name: own, childTable, parentTable } = relations[at];
    if (name) return replace(text, name.start, name.end, quoteName(own));
    const rivals = reach === 'parent' ? childTable.parentRelations : parentTable.childRelations;
    return rivals.length > 1 ? replace(text, dot, dot, `(${quoteName(own)})`) : text;
  }, result);
}

/** A name that had brackets keeps them, since it may touch a keyword, as in `NOT[Paid]`. */
function spacedName(source: string, { start }: { start: number }, name: string): string {
  const quotedName = quoteName(name);
  return '[`'.includes(source[start]) && quotedName === name ? `[${name}]` : quotedName;
}
