import { type Collation, withoutTrailingSpaces } from '../values/collation';
import { ExpressionError } from '../values/errors';
import { BOOLEAN } from '../values/types/boolean';
import { STRING } from '../values/types/text';
import type { ValueType } from '../values/value-type';
import { quoted } from '../values/wording';
import { type Operation, failingOperation } from './operation';

const PATTERN = /^([*%]*)((?:\[[^]\]|[^*%[])*)([*%]*)$/;

export function like(left: ValueType, right: ValueType, collation: Collation, at: number): Operation {
  if (left !== STRING || right !== STRING) {
    const advice = "Convert the value first: Convert(x, 'System.String') LIKE …";
    return failingOperation(
      `LIKE works on text, not on ${left === STRING ? right.name : left.name}. ${advice}`,
      at,
      BOOLEAN,
    );
  }
  let last: { pattern: string; matches: (text: string) => boolean } | undefined;
  return {
    type: BOOLEAN,
    apply(text, pattern) {
      if (last?.pattern !== pattern)
        last = { pattern: pattern as string, matches: matcher(pattern as string, collation, at) };
      return last.matches(collation.key(text as string));
    },
  };
}

/** A pattern's literal text, and whether a wildcard stands before it and after it. */
export function likeParts(pattern: string, at: number): [before: boolean, text: string, after: boolean] {
  const match = PATTERN.exec(withoutTrailingSpaces(pattern));
  if (!match) {
    const rule = 'A wildcard may stand only at the start or end; write a plain *, % or [ in [brackets]';
    throw new ExpressionError(`The pattern ${quoted(pattern)} is not valid. ${rule}`, at);
  }
  const [, before, body, after] = match;
  return [before !== '', body.replace(/\[([^])\]/g, '$1'), after !== ''];
}

function matcher(pattern: string, collation: Collation, at: number): (text: string) => boolean {
  const [before, body, after] = likeParts(pattern, at);
  const wanted = collation.fold(body);
  if (before && after) return (text) => text.includes(wanted);
  if (before) return (text) => text.endsWith(wanted);
  return after ? (text) => text.startsWith(wanted) : (text) => text === wanted;
}
