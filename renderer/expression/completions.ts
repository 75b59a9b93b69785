import { FUNCTIONS } from '../../shared/expression/functions/function-list';
import { parseExpression } from '../../shared/expression/parser';
import { quoteName } from '../../shared/expression/quoting';
import { AGGREGATE_NAMES } from '../../shared/expression/tree';
import type { SchemaInfo, TableInfo } from '../../shared/messages/document-state';
import type { Failure } from '../../shared/messages/failure';
import { ExpressionError } from '../../shared/values/errors';

export interface Completion {
  readonly text: string;
  readonly hint: string;
  /** Where the word that it replaces starts. */
  readonly start: number;
}

type Candidate = [text: string, hint: string];

const KEYWORDS = ['AND', 'OR', 'NOT', 'LIKE', 'IN', 'IS', 'NULL', 'true', 'false'];
const WORD_AT_END = /(\[[^\]]*|[\p{L}_][\p{L}\p{N}_]*)?$/u;
const REACH_AT_END = /(Parent|Child)(?:\(\[?([^\])]+)\]?\))?\.$/i;
const MOST_SHOWN = 8;

/** What could finish the word before the caret. With `always`, also where no word has been begun. */
export function completionsAt(
  text: string,
  caret: number,
  table: TableInfo,
  schema: SchemaInfo,
  always: boolean,
): Completion[] {
  const before = text.slice(0, caret);
  if (before.replace(/\[[^\]]*\]/g, '').split("'").length % 2 === 0) return [];
  const word = WORD_AT_END.exec(before.slice(-200))?.[0] ?? '';
  const start = caret - word.length;
  const reach = REACH_AT_END.exec(before.slice(0, start));
  if (!word && !reach && !always) return [];

  const parents = schema.relations.filter(({ childTable }) => childTable === table.name);
  const children = schema.relations.filter(({ parentTable }) => parentTable === table.name);
  const columnsOf = (name: string | undefined): Candidate[] =>
    schema.tables.find((one) => one.name === name)?.columns.map((column) => [quoteName(column.name), column.type]) ??
    [];
  const isUp = reach?.[1].toLowerCase() === 'parent';
  const relation = (isUp ? parents : children).find(
    ({ name }) => !reach?.[2] || name.toLowerCase() === reach[2].toLowerCase(),
  );
  const candidates: Candidate[] = reach
    ? columnsOf(isUp ? relation?.parentTable : relation?.childTable)
    : [
        ...columnsOf(table.name),
        ...parents.map(({ name, parentTable }): Candidate => [`Parent(${quoteName(name)}).`, parentTable]),
        ...children.map(({ name, childTable }): Candidate => [`Child(${quoteName(name)}).`, childTable]),
        ...FUNCTIONS.map(({ name, parameters }): Candidate => [`${name}(`, parameters.join(', ')]),
        ...AGGREGATE_NAMES.map((name): Candidate => [`${name}(`, 'column']),
        ...KEYWORDS.map((keyword): Candidate => [keyword, '']),
      ];
  const bare = (name: string): string => name.replace(/^\[|\]$/g, '').toLowerCase();
  // A word that is already whole needs no help, and Enter should then apply the expression.
  if (word && candidates.some(([candidate]) => candidate.toLowerCase() === word.toLowerCase())) return [];
  return candidates
    .filter(([candidate]) => bare(candidate).startsWith(bare(word)))
    .slice(0, MOST_SHOWN)
    .map(([candidate, hint]) => ({ text: candidate, hint, start }));
}

/** A fault of syntax. One in the last word is left alone, since the rest may be about to be typed. */
export function syntaxFault(text: string): Failure | undefined {
  try {
    parseExpression(text);
    return undefined;
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    const isUnfinished =
      /closing|never closed/.test(error.reason) || !/\s/.test(text.slice(error.position).trimStart());
    return isUnfinished ? undefined : { kind: error.name, message: error.message, position: error.position };
  }
}
