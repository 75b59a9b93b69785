import { ArgumentError } from '../../values/errors';
import { quoted } from '../../values/wording';

export interface SortTerm {
  readonly column: string;
  readonly descending: boolean;
}

const TERM = /\s*(?:\[(.*?)\]|([^,]*?))(?:\s+(ASC|DESC))?\s*(?:,|$)/isy;

/** Reads `Name DESC, [Unit Price]`. A name with spaces needs no brackets here; one with a comma does. */
export function parseSort(text: string): SortTerm[] {
  const terms: SortTerm[] = [];
  if (text.trim() === '') return terms;
  for (TERM.lastIndex = 0; TERM.lastIndex < text.length || text.endsWith(',');) {
    const match = TERM.exec(text);
    const column = match?.[1] ?? match?.[2];
    if (!column) throw new ArgumentError(`The sort order ${quoted(text)} has an empty part.`);
    terms.push({ column, descending: match?.[3]?.toUpperCase() === 'DESC' });
  }
  return terms;
}
