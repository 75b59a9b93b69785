/** Something that Excel or another language would take, with what this one wants in its place. */
export interface Mistake {
  readonly start: number;
  readonly end: number;
  readonly advice: string;
  readonly mend?: string;
}

/** What is passed over, and then the mistakes in the order of their groups. */
const SCAN =
  /'(?:''|[^'])*'?|\[(?:\\.|[^\]])*\]?|`[^`]*`?|#[^#]*#?|(["“](?:""|[^"”])*["”]?)|(?<![\w.])(\d{4}-\d\d?-\d\d?(?:[ T]\d\d?:\d\d(?::\d\d)?)?|\d\d?\/\d\d?\/\d{4})(?![\w.])|(?<![\w.])(\d+(?:\.\d+)?)%(?=\s*(?:$|[),;*/<>=]|[-+]\s|(?:AND|OR)\b))|(==|!=|&&|\|\||[&|!;^]|^\s*=)/gis;

const OPERATORS: Record<string, [advice: string, mend?: string]> = {
  '==': ["Use '=' to compare", '='],
  '!=': ["Use '<>' for 'not equal'", '<>'],
  '&&': ['Use AND', ' AND '],
  '||': ["Use OR, or '+' to join text", ' OR '],
  '|': ['Use OR', ' OR '],
  '!': ['Use NOT', 'NOT '],
  ';': ['Put commas between arguments', ','],
  '^': ['Use Power(number, exponent)'],
  '=': ["A formula needs no '=' in front", ''],
};

/** @param isColumn Tells a column's name in double quotes from a text. */
export function mistakesIn(source: string, isColumn: (name: string) => boolean = () => false): Mistake[] {
  return [...source.matchAll(SCAN)].flatMap(({ 0: found, 1: text, 2: date, 3: percent, 4: operator, index: start }) => {
    const place = { start, end: start + found.length };
    if (date) return { ...place, advice: 'Put a date between # signs, or it is read as a sum', mend: `#${date}#` };
    if (percent)
      return {
        ...place,
        advice: "'%' gives a remainder. Write a percentage as a fraction",
        mend: String(Number(`${percent}e-2`)),
      };
    if (text) {
      const inner = text.replace(/^.|["”]$/g, '').replaceAll('""', '"');
      const mend = isColumn(inner) ? `[${inner.replace(/[\\\]]/g, '\\$&')}]` : `'${inner.replaceAll("'", "''")}'`;
      return { ...place, advice: "Put text in 'single quotes' and column names in [brackets]", mend };
    }
    if (!operator) return [];
    if (operator !== '&')
      return { ...place, advice: OPERATORS[operator.trim()][0], mend: OPERATORS[operator.trim()][1] };
    const isCondition = /[<>=][^(),]*$/.test(source.slice(0, start).replace(/'[^']*'|"[^"]*"|^\s*=/g, ''));
    return {
      ...place,
      ...(isCondition
        ? { advice: 'Use AND', mend: ' AND ' }
        : { advice: "Join text with '+', or with Concat", mend: '+' }),
    };
  });
}

export function mended(source: string, mistakes: readonly Mistake[]): string {
  return mistakes.reduceRight((text, { start, end, mend }) => {
    if (mend === undefined) return text;
    const [before, after] = [text.slice(0, start), text.slice(end)];
    return (mend.startsWith(' ') ? before.trimEnd() : before) + mend + (mend.endsWith(' ') ? after.trimStart() : after);
  }, source);
}
