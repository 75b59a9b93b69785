import { BOOLEAN } from '../types/boolean';
import { inCaseOf } from './dates/months';
import { invariantSpelling, type Spelling } from './spelling';

/** The words for true and false. The second group is what spreadsheets write in their users' languages. */
const PAIRS = [
  ...['true false', 'yes no', 'y n', 'ja nein', 'ja nee', 'ja nej', 'oui non', 'sí no', 'sì no', 'sim não', 'tak nie'],
  ...['wahr falsch', 'vrai faux', 'verdadero falso', 'vero falso', 'verdadeiro falso', 'waar onwaar'],
].map((pair) => pair.split(' '));

export function readBoolean(text: string): boolean | undefined {
  const word = text.toLowerCase();
  if (PAIRS.find((pair) => pair.includes(word))?.[0] === word) return true;
  return PAIRS.some(([, no]) => no === word) ? false : undefined;
}

/** Follows a column's values to see whether they are all of one pair of words. */
export class BooleanEvidence {
  private pairs = PAIRS;
  private readonly words: [yes?: string, no?: string] = [];

  get fits(): boolean {
    return this.pairs.length > 0;
  }

  get isTrueOrFalse(): boolean {
    return this.pairs[0] === PAIRS[0];
  }

  accepts(text: string): boolean {
    return readBoolean(text) !== undefined;
  }

  see(text: string): void {
    if (this.words.includes(text)) return;
    const word = text.length > 10 ? '' : text.toLowerCase();
    this.pairs = this.pairs.filter((pair) => pair.includes(word));
    if (this.fits) this.words[this.pairs[0].indexOf(word)] ??= text;
  }

  spelling(): Spelling | undefined {
    const [yes, no] = this.words;
    // One word alone, such as "no" or "Y", may be a country or an initial.
    const isSure = (yes && no) || /^(true|false|yes|wahr|falsch|vrai|faux)$/i.test(yes ?? no ?? '');
    return this.fits && isSure ? this.spellingAnyway() : undefined;
  }

  spellingAnyway(): Spelling {
    const pair = this.pairs.at(0) ?? PAIRS[0];
    const sample = this.words[0] ?? this.words[1] ?? '';
    const [yes, no] = pair.map((word, at) => this.words[at] ?? inCaseOf(sample, word));
    return booleanSpelling(pair === PAIRS[0] ? inCaseOf(sample, 'true') : JSON.stringify({ yes, no }));
  }
}

/** @param notation `true` in the column's capitals, or its own two words as JSON. */
export function booleanSpelling(notation: string): Spelling {
  const { yes, no } = notation.startsWith('{')
    ? (JSON.parse(notation) as { yes: string; no: string })
    : { yes: notation, no: inCaseOf(notation, 'false') };
  const { read } = invariantSpelling(BOOLEAN);
  return {
    type: BOOLEAN,
    notation,
    read: (text) => readBoolean(text) ?? read(text),
    write: (value) => (value ? yes : no),
  };
}
