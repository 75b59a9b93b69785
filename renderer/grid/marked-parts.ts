import { searchPattern } from '../../shared/operations/parts/cell-test';

/** Splits a text at the words of a search. The parts at odd positions are the matches. */
export function markedParts(text: string, words: readonly string[]): string[] {
  if (words.length === 0) return [text];
  const patterns = words
    .toSorted((a, b) => b.length - a.length)
    .map((word) => searchPattern({ text: word, matchCase: false, wholeCell: false }).source);
  return text.split(new RegExp(`(${patterns.join('|')})`, 'i'));
}
