import { ExpressionError } from '../../values/errors';
import { quoted } from '../../values/wording';
import { mistakesIn } from './mistakes';

export interface Token {
  /** A `word` is a bare name or keyword; a `name` was in brackets or backticks, so it is never a keyword. */
  readonly kind: 'word' | 'name' | 'number' | 'text' | 'date' | 'symbol' | 'end';
  /** The token's text, with quotes and escapes removed. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

// eslint-disable-next-line no-control-regex -- .NET skips control characters as it does spaces
const SPACE = /[\u0000- ]*/y;
const NUMBER = /(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?/y;
export const WORD = /[A-Za-z_$\u0080-\uffff][\w$\u0080-\uffff]*/y;
const SYMBOL = /<\s*[>=]|>\s*=|[-+*/%(),.<>]|=(?!=)/y;

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; ; at = tokens[tokens.length - 1].end) {
    const start = at + (matchAt(SPACE, source, at)?.length ?? 0);
    if (start === source.length) return [...tokens, { kind: 'end', text: '', start, end: start }];
    tokens.push(tokenAt(source, start));
  }
}

function tokenAt(source: string, start: number): Token {
  const token = (kind: Token['kind'], text: string, length = text.length): Token => ({
    kind,
    text,
    start,
    end: start + length,
  });
  const first = source[start];
  if (first === "'") return enclosed(source, start, 'text', "'", (at) => source.startsWith("''", at));
  if (first === '#') return enclosed(source, start, 'date', '#', () => false);
  if (first === '[' || first === '`') {
    const closer = first === '[' ? ']' : '`';
    return enclosed(
      source,
      start,
      'name',
      closer,
      (at) => source[at] === '\\' && `\\${closer}`.includes(source[at + 1]),
    );
  }
  const number = matchAt(NUMBER, source, start);
  if (number && matchAt(WORD, source, start + number.length)) {
    throw new ExpressionError('A name that starts with a digit needs [brackets]', start);
  }
  if (number) return token('number', number);
  const word = matchAt(WORD, source, start);
  if (word) return token('word', word);
  const symbol = matchAt(SYMBOL, source, start);
  if (symbol) return token('symbol', symbol.replace(/\s/g, ''), symbol.length);

  const { advice, replacement } =
    mistakesIn(source).find((mistake) => mistake.start === start && mistake.end > start) ?? {};
  const found = /^([=!]=|&&|\|\|)/.exec(source.slice(start, start + 2))?.[0] ?? first;
  throw new ExpressionError(
    `${quoted(found)} is not an operator${advice ? `. ${advice}` : ''}${first === '"' ? `, as in ${replacement}` : ''}`,
    start,
  );
}

/** @param escapes Whether the character at an offset is an escape for the character after it. */
function enclosed(
  source: string,
  start: number,
  kind: Token['kind'],
  closer: string,
  escapes: (at: number) => boolean,
): Token {
  let text = '';
  for (let at = start + 1; at < source.length; at++) {
    if (escapes(at)) at++;
    else if (source[at] === closer) return { kind, text, start, end: at + 1 };
    text += source[at];
  }
  throw new ExpressionError(`This ${kind} has no closing ${closer}`, start, 'unclosed');
}

export function matchAt(pattern: RegExp, source: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(source)?.[0];
}
