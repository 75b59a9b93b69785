import type { ReadableColumn } from '../../model/showing/readable-column';
import { searchedTexts } from '../../model/schema/column-spelling';
import { pulse } from '../../storage/pace';
import { TextVector } from '../../storage/vectors/text-vector';
import type { Typing } from '../../values/reading/typing';

export interface TextSearch {
  readonly text: string;
  readonly matchCase: boolean;
  readonly wholeCell: boolean;
}

/** What the user typed is only ever text to look for, never a pattern. */
export function searchPattern({ text, matchCase, wholeCell }: TextSearch): RegExp {
  const literal = text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(wholeCell ? `^${literal}$` : literal, matchCase ? '' : 'i');
}

/** Tests a column's cells by their text, typed or as shown. Each distinct text is tested once. */
export function cellTest(
  column: ReadableColumn,
  test: (text: string) => boolean,
  typing: Typing,
): (row: number) => boolean {
  const { store, valueType } = column;
  const writers = searchedTexts(column, typing);
  let vector = store.vector;
  let memo = vector instanceof TextVector ? vector.memoized(test) : undefined;
  return (row) => {
    pulse();
    if (store.vector !== vector) {
      vector = store.vector;
      memo = vector instanceof TextVector ? vector.memoized(test) : undefined;
    }
    if (memo) return memo(row) ?? false;
    const value = valueType.name === 'Byte[]' ? null : vector.get(row);
    return value !== null && writers.some((textOf) => test(textOf(value)));
  };
}
