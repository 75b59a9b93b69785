import { type Mistake, mistakesIn } from '../../shared/expression/mistakes';
import { parseExpression } from '../../shared/expression/parser';
import type { SchemaInfo, TableInfo } from '../../shared/messages/document-state';
import type { Failure } from '../../shared/messages/failure';
import { ExpressionError } from '../../shared/values/errors';
import { pathsIn } from './paths';

/** Those that can be told from the text and the schema, in their order. */
export function mistakesFor(text: string, table: TableInfo, schema: SchemaInfo | null): Mistake[] {
  const isColumn = (name: string): boolean => table.columns.some((column) => column.name === name);
  const ways = (schema ? pathsIn(text, table.name, schema) : []).flatMap(({ start, end, path, namesTable }) =>
    path && namesTable ? { start, end, advice: `Reach ${path.table} along its relation`, mend: path.text } : [],
  );
  return [...mistakesIn(text, isColumn), ...ways].sort((a, b) => a.start - b.start);
}

/** A fault of syntax. One in the last word is left alone, since the rest may be about to be typed. */
export function syntaxFault(text: string): Failure | undefined {
  try {
    parseExpression(text);
    return undefined;
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    return isUnfinished(text, error)
      ? undefined
      : { kind: error.name, message: error.message, position: error.position };
  }
}

export function isUnfinished(text: string, { message, position }: Pick<Failure, 'message' | 'position'>): boolean {
  return /closing|never closed/.test(message) || (position !== undefined && !/\s/.test(text.slice(position).trim()));
}

/** The word or sign at a position, or at the end the last one. */
export function spanAt(text: string, position: number): { start: number; end: number } {
  const word = /^(\[[^\]]*\]|[\p{L}\p{N}_]+|[^\s\w]{1,2})/u.exec(text.slice(position))?.[0];
  const end = text.trimEnd().length;
  return word ? { start: position, end: position + word.length } : { start: Math.max(0, end - 1), end };
}
