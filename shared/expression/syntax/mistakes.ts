/** Something that Excel or another language would take, with what this one wants in its place. */
export interface Mistake {
  readonly start: number;
  readonly end: number;
  readonly advice: string;
  readonly mend?: string;
}

type Finding = Pick<Mistake, 'advice' | 'mend'> | undefined;

/** Text, names in brackets and dates. One in double quotes is a mistake too. */
const ENCLOSED = /'(?:''|[^'])*'?|\[(?:\\.|[^\]])*\]?|`[^`]*`?|#[^#]*#?|["“](?:""|[^"”])*["”]?/gs;
/** These end the operands of `&`, as do the brackets around them. */
const BOUNDARY = /[(),;<>=]|!=|&&|\|\||\b(?:AND|OR|NOT|LIKE|IN|IS)\b/gi;
const COMPARISON = /[<>=]|\b(?:LIKE|IN|IS)\b/i;

const OPERATORS: Record<string, Finding> = {
  '==': { advice: "Use '=' to compare", mend: '=' },
  '!=': { advice: "Use '<>' for 'not equal'", mend: '<>' },
  '&&': { advice: 'Use AND', mend: ' AND ' },
  '||': { advice: "Use OR, or '+' to join text", mend: ' OR ' },
  '|': { advice: 'Use OR', mend: ' OR ' },
  '!': { advice: 'Use NOT', mend: 'NOT ' },
  ';': { advice: 'Put commas between arguments', mend: ',' },
  '^': { advice: 'Use Power(number, exponent)' },
  '=': { advice: "A formula needs no '=' in front", mend: '' },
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

/** Each is looked for outside all that is enclosed. */
const PATTERNS: [RegExp, (found: string, isColumn: (name: string) => boolean) => Finding][] = [
  [
    /(?<![\w.])(?:\d{4}-\d\d?-\d\d?(?:[ T]\d\d?:\d\d(?::\d\d)?)?|\d\d?\/\d\d?\/\d{4})(?![\w.])/g,
    (date) => ({ advice: 'Put a date between # signs, or it is read as a sum', mend: `#${date}#` }),
  ],
  [
    /(?<![\w.])\d+(?:\.\d+)?%(?=\s*(?:$|[-+),;*/<>=&]|(?:AND|OR)\b))/gi,
    (percent) => ({
      advice: "'%' gives a remainder. Write a percentage as a fraction",
      mend: String(Number(`${percent.slice(0, -1)}e-2`)),
    }),
  ],
  [/==|!=|&&|\|\||[|!;^]|^\s*=/g, (operator) => OPERATORS[operator.trim()]],
  [
    new RegExp(String.raw`\b(?:${Object.keys(SYNONYMS).join('|')})(?=\s*\()`, 'gi'),
    (name) => ({ advice: `Use ${SYNONYMS[name.toLowerCase()]}`, mend: SYNONYMS[name.toLowerCase()] }),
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

/** In their order. @param isColumn Tells a column's name from a text in double quotes, or from a cell's address. */
export function mistakesIn(source: string, isColumn: (name: string) => boolean = () => false): Mistake[] {
  const bare = withoutEnclosed(source);
  const at = ({ 0: found, index }: RegExpExecArray, finding: Finding): Mistake[] =>
    finding ? [{ ...finding, start: index, end: index + found.length }] : [];
  return inOrder([
    ...joinings(bare),
    ...[...source.matchAll(ENCLOSED)].flatMap((match) => at(match, doubleQuoted(match[0], isColumn))),
    ...PATTERNS.flatMap(([pattern, find]) =>
      [...bare.matchAll(pattern)].flatMap((match) => at(match, find(match[0], isColumn))),
    ),
  ]);
}

export function inOrder(mistakes: Mistake[]): Mistake[] {
  return mistakes.sort((a, b) => a.start - b.start || a.end - b.end);
}

/** Of the same length, so that positions hold. */
export function withoutEnclosed(source: string): string {
  return source.replace(ENCLOSED, (enclosed) => '_'.repeat(enclosed.length));
}

function doubleQuoted(text: string, isColumn: (name: string) => boolean): Finding {
  if (!/^["“]/.test(text)) return undefined;
  const inner = text.replace(/^.|["”]$/g, '').replaceAll('""', '"');
  const mend = isColumn(inner) ? `[${inner.replace(/[\\\]]/g, '\\$&')}]` : `'${inner.replaceAll("'", "''")}'`;
  return { advice: "Put text in 'single quotes' and column names in [brackets]", mend };
}

/** `a & b` becomes Concat and not `+`, which would add numbers and give null for a null. */
function joinings(bare: string): Mistake[] {
  const advice = 'Join text with Concat';
  const wrapped = new Set<number>();
  return [...bare.matchAll(/(?<!&)&(?!&)/g)].flatMap(({ index }) => {
    const own = levelAround(bare, index);
    const boundaries = [...own.matchAll(BOUNDARY)];
    const before = boundaries.findLast((one) => one.index < index);
    const from = before ? before.index + before[0].length : 0;
    const to = boundaries.find((one) => one.index > index);
    const place = { start: index, end: index + 1 };
    if (before && before.index > 0 && to && COMPARISON.test(before[0]) && COMPARISON.test(to[0]))
      return { ...place, advice: 'Use AND', mend: ' AND ' };
    const operands = bare.slice(from, to?.index);
    const start = from + operands.length - operands.trimStart().length;
    const end = from + operands.trimEnd().length;
    const comma = { ...place, advice, mend: ', ' };
    if (wrapped.has(start)) return comma;
    wrapped.add(start);
    return [{ start, end: start, advice, mend: 'Concat(' }, comma, { start: end, end, advice, mend: ')' }];
  });
}

/** With each pair of brackets blanked out that the position is not in. */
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

export function mended(source: string, mistakes: readonly Mistake[]): string {
  return mistakes.reduceRight((text, { start, end, mend }) => {
    if (mend === undefined) return text;
    const before = text.slice(0, start);
    const after = text.slice(end);
    return (/^[ ,]/.test(mend) ? before.trimEnd() : before) + mend + (mend.endsWith(' ') ? after.trimStart() : after);
  }, source);
}

/** With the brackets that are still open at its end closed. */
export function closed(source: string): string {
  const bare = withoutEnclosed(source);
  return source + ')'.repeat(Math.max(0, bare.split('(').length - bare.split(')').length));
}
