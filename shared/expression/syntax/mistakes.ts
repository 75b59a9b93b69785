/** Syntax that Excel or another language would accept, with advice on what to write here. */
export interface Mistake {
  readonly start: number;
  readonly end: number;
  readonly advice: string;
  /** The text to put from `start` to `end`, if the mistake can be corrected automatically. */
  readonly replacement?: string;
}

type Finding = Pick<Mistake, 'advice' | 'replacement'> | undefined;

/** Matches quoted text, names in brackets, and dates. Text in double quotes, which is a mistake, matches too. */
const ENCLOSED = /'(?:''|[^'])*'?|\[(?:\\.|[^\]])*\]?|`[^`]*`?|#[^#]*#?|["“](?:""|[^"”])*["”]?/gs;
/** What ends an operand of `&`, besides the brackets around it. */
const BOUNDARY = /[(),;<>=]|!=|&&|\|\||\b(?:AND|OR|NOT|LIKE|IN|IS)\b/gi;
const COMPARISON = /[<>=]|\b(?:LIKE|IN|IS)\b/i;

const OPERATORS: Record<string, Finding> = {
  '==': { advice: "Use '=' to compare", replacement: '=' },
  '!=': { advice: "Use '<>' for 'not equal'", replacement: '<>' },
  '&&': { advice: 'Use AND', replacement: ' AND ' },
  '||': { advice: "Use OR, or '+' to join text", replacement: ' OR ' },
  '|': { advice: 'Use OR', replacement: ' OR ' },
  '!': { advice: 'Use NOT', replacement: 'NOT ' },
  ';': { advice: 'Put commas between arguments', replacement: ',' },
  '^': { advice: 'Use Power(number, exponent)' },
  '=': { advice: "A formula needs no '=' in front", replacement: '' },
};

/** Excel's names for functions that take the same arguments here. */
export const SYNONYMS: Readonly<Record<string, string | undefined>> = {
  concatenate: 'Concat',
  average: 'Avg',
  datedif: 'DateDiff',
  isoweeknum: 'IsoWeek',
  trunc: 'RoundDown',
  regextest: 'RegexMatch',
};

/** Patterns of mistakes, which are searched for outside quotes, names in brackets and dates. */
const PATTERNS: [RegExp, (found: string, isColumn: (name: string) => boolean) => Finding][] = [
  [
    /(?<![\w.])(?:\d{4}-\d\d?-\d\d?(?:[ T]\d\d?:\d\d(?::\d\d)?)?|\d\d?\/\d\d?\/\d{4})(?![\w.])/g,
    (date) => ({ advice: 'Put a date between # signs, or it is read as a sum', replacement: `#${date}#` }),
  ],
  [
    /(?<![\w.])\d+(?:\.\d+)?%(?=\s*(?:$|[-+),;*/<>=&]|(?:AND|OR)\b))/gi,
    (percent) => ({
      advice: "'%' gives a remainder. Write a percentage as a fraction",
      replacement: String(Number(`${percent.slice(0, -1)}e-2`)),
    }),
  ],
  [/==|!=|&&|\|\||[|!;^]|^\s*=/g, (operator) => OPERATORS[operator.trim()]],
  [
    new RegExp(String.raw`\b(?:${Object.keys(SYNONYMS).join('|')})(?=\s*\()`, 'gi'),
    (name) => ({ advice: `Use ${SYNONYMS[name.toLowerCase()]}`, replacement: SYNONYMS[name.toLowerCase()] }),
  ],
  [
    /\$?\b[A-Z]{1,2}\$?\d*:\$?[A-Z]{1,2}\$?\d*|(?<![\w.]|(?:Parent|Child)\()\$?[A-Z]{1,2}\$?\d+(?![\w.])/g,
    (cell, isColumn) =>
      isColumn(cell) ? undefined : { advice: 'Cells have no addresses here. Name a column instead' },
  ],
  [
    /(?<=(?:<=?|(?<!<)>=?)\s{0,9}[\w.]{1,99}\s{0,9})(?:<(?!>)|>)=?/g,
    () => ({ advice: 'Compare twice, as in 1 < Qty AND Qty < 5' }),
  ],
];

/**
 * The mistakes in a formula, from left to right.
 * @param isColumn Tells a column's name from a text in double quotes, or from a cell's address.
 */
export function mistakesIn(source: string, isColumn: (name: string) => boolean = () => false): Mistake[] {
  const bare = withoutEnclosed(source);
  const at = ({ 0: found, index }: RegExpExecArray, finding: Finding): Mistake[] =>
    finding ? [{ ...finding, start: index, end: index + found.length }] : [];
  return inOrder([
    ...ampersandMistakes(bare),
    ...[...source.matchAll(ENCLOSED)].flatMap((match) => at(match, doubleQuoted(match[0], isColumn))),
    ...PATTERNS.flatMap(([pattern, find]) =>
      [...bare.matchAll(pattern)].flatMap((match) => at(match, find(match[0], isColumn))),
    ),
  ]);
}

export function inOrder(mistakes: Mistake[]): Mistake[] {
  return mistakes.sort((a, b) => a.start - b.start || a.end - b.end);
}

/** Masks quoted text, names in brackets and dates with underscores, so that positions stay the same. */
export function withoutEnclosed(source: string): string {
  return source.replace(ENCLOSED, (enclosed) => '_'.repeat(enclosed.length));
}

function doubleQuoted(text: string, isColumn: (name: string) => boolean): Finding {
  if (!/^["“]/.test(text)) return undefined;
  const inner = text.replace(/^.|["”]$/g, '').replaceAll('""', '"');
  const replacement = isColumn(inner) ? `[${inner.replace(/[\\\]]/g, '\\$&')}]` : `'${inner.replaceAll("'", "''")}'`;
  return { advice: "Put text in 'single quotes' and column names in [brackets]", replacement };
}

/** `a & b` becomes Concat and not `+`, which would add numbers and give null for a null. */
function ampersandMistakes(bare: string): Mistake[] {
  const advice = 'Join text with Concat';
  const wrapped = new Set<number>();
  return [...bare.matchAll(/(?<!&)&(?!&)/g)].flatMap(({ index }) => {
    const level = levelAround(bare, index);
    const boundaries = [...level.matchAll(BOUNDARY)];
    const before = boundaries.findLast((boundary) => boundary.index < index);
    const from = before ? before.index + before[0].length : 0;
    const to = boundaries.find((boundary) => boundary.index > index);
    const place = { start: index, end: index + 1 };
    if (before && before.index > 0 && to && COMPARISON.test(before[0]) && COMPARISON.test(to[0]))
      return { ...place, advice: 'Use AND', replacement: ' AND ' };
    const operands = bare.slice(from, to?.index);
    const start = from + operands.length - operands.trimStart().length;
    const end = from + operands.trimEnd().length;
    const comma = { ...place, advice, replacement: ', ' };
    if (wrapped.has(start)) return comma;
    wrapped.add(start);
    return [
      { start, end: start, advice, replacement: 'Concat(' },
      comma,
      { start: end, end, advice, replacement: ')' },
    ];
  });
}

/** Masks every pair of brackets that does not contain the position. */
function levelAround(bare: string, position: number): string {
  const characters = bare.split('');
  const open = [] as number[];
  characters.forEach((character, at) => {
    if (character === '(') open.push(at);
    const start = character === ')' ? open.pop() : undefined;
    if (start !== undefined && (at < position || start > position)) characters.fill('_', start, at + 1);
  });
  return characters.join('');
}

export function applyCorrections(source: string, mistakes: readonly Mistake[]): string {
  return mistakes.reduceRight((text, { start, end, replacement }) => {
    if (replacement === undefined) return text;
    const before = text.slice(0, start);
    const after = text.slice(end);
    return (
      (/^[ ,]/.test(replacement) ? before.trimEnd() : before) +
      replacement +
      (replacement.endsWith(' ') ? after.trimStart() : after)
    );
  }, source);
}

/** Closes the brackets that are still open at the end of a formula. */
export function closeBrackets(source: string): string {
  const bare = withoutEnclosed(source);
  return source + ')'.repeat(Math.max(0, bare.split('(').length - bare.split(')').length));
}
