import { quoteName } from '../../../shared/expression/syntax/quoting';
import { typeNamed } from '../../../shared/values/type-list';
import { isNumeric } from '../../../shared/values/value-type';
import type { CheckedColumn } from './provider';

const TOKEN =
  /--.*|\/\*[^]*?\*\/|'(?:''|[^'])*'|"(?:""|[^"])*"|`[^`]*`|\[[^\]]*\]|\d+(?:\.\d+)?(?![\w.])|[\p{L}\p{N}_$]+|[<>!=]=|<>|\|\||\S/gu;

/** The tokens that mean the same in SQL and in an expression. Division, LIKE and the order of text do not. */
const SHARED = new Map([
  ...['AND', 'OR', 'NOT', 'IN', 'IS', 'NULL', '(', ')', ',', '+', '-', '*', '=', '<>', '<', '<=', '>', '>='].map(
    (token) => [token, token] as const,
  ),
  ['==', '='],
  ['!=', '<>'],
]);

/** SQLite counts an emoji as one character, and Len counts it as two. */
const LENGTH = 'Characters';

function tokensOf(sql: string): RegExpExecArray[] {
  return [...sql.matchAll(TOKEN)].filter(([token]) => !/^(--|\/\*)/.test(token));
}

/** The conditions of the CHECK constraints in a CREATE TABLE statement. */
export function checksIn(sql: string): string[] {
  const tokens = tokensOf(sql);
  return tokens.flatMap(([token], at) => {
    if (token.toUpperCase() !== 'CHECK' || tokens[at + 1]?.[0] !== '(') return [];
    let end = at + 1;
    let depth = 1;
    while (depth > 0 && end < tokens.length - 1) {
      end++;
      if (tokens[end][0] === '(') depth++;
      if (tokens[end][0] === ')') depth--;
    }
    return sql.slice(tokens[at + 1].index + 1, tokens[end].index).trim();
  });
}

export function translateCheck(sql: string, columnNamed: (name: string) => CheckedColumn | undefined): string | null {
  const tokens = tokensOf(sql).map(([token]) => token);
  const nullable = new Set<string>();
  let hasText = false;
  let hasOtherCase = false;
  const parts = tokens.map((token, at) => {
    const word = token.toUpperCase();
    const before = tokens[at - 1] ?? '';
    const after = (tokens[at + 1] ?? '').toUpperCase();
    if (word === 'LENGTH' && after === '(') return LENGTH;
    hasText ||= token.startsWith("'");
    if (word === 'BETWEEN') return word;
    if (/^['\d]/.test(token)) return token;
    if (SHARED.has(word)) return word === 'IS' && !['NULL', 'NOT'].includes(after) ? null : SHARED.get(word);
    const column =
      after === '(' ? undefined : columnNamed(/^["`[]/.test(token) ? token.slice(1, -1).replaceAll('""', '"') : token);
    if (!column) return null;
    const isText = column.dataType === 'String';
    const isMeasured = before === '(' && tokens[at - 2]?.toUpperCase() === 'LENGTH';
    if (after !== 'IS' && !isText && (isMeasured || !isNumeric(typeNamed(column.dataType)))) return null;
    hasText ||= isText && !isMeasured && after !== 'IS';
    hasOtherCase ||= !isMeasured && after !== 'IS' && ['ignoresCase', 'unknown'].includes(column.textRule ?? '');
    if (column.allowNull && after !== 'IS') nullable.add(quoteName(column.name));
    return quoteName(column.name);
  });
  if (
    parts.includes(null) ||
    hasOtherCase ||
    (hasText && parts.some((part) => /^([<>]=?|[-+*]|BETWEEN)$/.test(part ?? '')))
  )
    return null;

  const operand = String.raw`(?:${LENGTH} \( [^()]+ \)|\[[^\]]*\]|(?:- )?[\w.]+)`;
  const between = new RegExp(
    String.raw`(?<=^|\( |AND |OR )(${operand}) BETWEEN (${operand}) AND (${operand})(?=$| \)| AND| OR)`,
    'g',
  );
  const expression = withoutBlankTests(parts as string[])
    .join(' ')
    .replace(between, '($1 >= $2 AND $1 <= $3)');
  // In an expression 'a ' equals 'a'. That only lets more rows pass, unless the comparison is negated.
  const bare = expression.replace(/'(''|[^'])*'/g, "''").replaceAll('IS NOT NULL', '');
  if (hasText && /<>|\bNOT\b/.test(bare)) return null;
  if (parts.includes('BETWEEN') && expression.includes(' BETWEEN ')) return null;
  // SQL passes a row whose condition is unknown, but in an expression `null OR false` is false.
  return parts.includes('OR') || parts.includes('NOT')
    ? [expression, ...Array.from(nullable, (name) => `${name} IS NULL`)].join(' OR ')
    : expression;
}

/** `u <> ''` becomes a test of the length, since in an expression a space equals empty text. */
function withoutBlankTests(parts: readonly string[]): string[] {
  const result = [...parts];
  for (let at = result.length - 2; at > 0; at--) {
    if (result[at] === '<>' && result[at + 1] === "''" && result[at - 1] !== ')')
      result.splice(at - 1, 3, LENGTH, '(', result[at - 1], ')', '>', '0');
  }
  return result;
}
