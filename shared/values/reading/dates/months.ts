/** The names of the months, each with its usual abbreviation where that is not its first three letters. English comes first. */
const LANGUAGES = [
  'january february march april may june july august september october november december',
  'januar februar märz:mrz april mai juni juli august september oktober november dezember',
  'janvier:janv février:févr mars:mars avril mai juin:juin juillet:juil août:août septembre:sept octobre novembre décembre',
  'enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre',
  'gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre',
  'janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro',
  'januari februari maart:mrt april mei juni juli augustus september oktober november december',
  'januari februari mars april maj juni juli augusti september oktober november december',
  'januar februar marts april maj juni juli august september oktober november december',
  'januar februar mars april mai juni juli august september oktober november desember',
  'stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia',
].map((names) =>
  names.split(' ').map((name) => {
    const [long, short = long.slice(0, 3)] = name.split(':');
    return { long, short };
  }),
);

type Language = (typeof LANGUAGES)[number];

const MONTHS = new Map<string, number>();
for (const language of LANGUAGES) {
  language.forEach(({ long, short }, at) => {
    const starts = Array.from({ length: long.length - 2 }, (_, more) => long.slice(0, 3 + more));
    // "jui" begins two months, and so means neither.
    for (const word of [...starts, short].map(folded))
      MONTHS.set(word, (MONTHS.get(word) ?? at + 1) === at + 1 ? at + 1 : 0);
  });
}

/** The month's number from 1, or 0 if the word names no month. */
export function monthNamed(word: string): number {
  return MONTHS.get(word.toLowerCase()) ?? MONTHS.get(folded(word)) ?? 0;
}

/** The names of all twelve months, in the language and style of the names that were seen. */
export function monthWords(seen: ReadonlyMap<number, string>): string[] {
  const words = [...seen];
  const fits = (language: Language): boolean =>
    words.every(([month, word]) =>
      [language[month - 1].long, language[month - 1].short].some((name) => folded(name).startsWith(folded(word))),
    );
  const language = LANGUAGES.find(fits) ?? LANGUAGES[0];
  const isLong = words.some(([month, word]) => word.length > 4 && folded(word) === folded(language[month - 1].long));
  const hasDots = words.some(([, word]) => word.endsWith('.'));
  const sample = words[0]?.[1] ?? 'Jan';
  return language.map(({ long, short }, at) => {
    const name = isLong || short === long ? long : short + (hasDots ? '.' : '');
    return seen.get(at + 1) ?? inCaseOf(sample, name);
  });
}

/** Gives a lower-case word the capitalisation of a sample. */
export function inCaseOf(sample: string, word: string): string {
  if (/^\p{Lu}{2}/u.test(sample)) return word.toUpperCase();
  return /^\p{Lu}/u.test(sample) ? word[0].toUpperCase() + word.slice(1) : word;
}

function folded(word: string): string {
  return word
    .toLowerCase()
    .normalize('NFD')
    .replace(/\p{M}|\./gu, '');
}
