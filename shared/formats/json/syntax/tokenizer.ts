import { FileFormatError } from '../../../values/errors';
import { LIMITS } from '../../../values/limits';
import { quoted } from '../../../values/wording';
import { ChunkParser } from '../../text/chunk-parser';

export type ScalarKind = 'string' | 'number' | 'boolean' | 'null';

export interface JsonHandler {
  open(kind: 'object' | 'array'): void;
  key(name: string): void;
  /** A number comes as it was written, so that none of its digits is lost. */
  scalar(kind: ScalarKind, text: string): void;
  close(): void;
}

/** What may come next, as flags. */
const VALUE = 1;
const KEY = 2;
const COLON = 4;
const COMMA = 8;
const END = 16;

const UNFINISHED = -1;
const BARE = /[\w.+-]+/y;
/** NaN and Infinity are not JSON, but Python and Json.NET write them. */
const NUMBER = /^(-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|NaN|-?Infinity)$/;
// eslint-disable-next-line no-control-regex -- JSON forbids these in a string
const NEEDS_DECODING = /[\\\0-\x1f]/;

/** A member on one line, with no escapes and no inner object or list, and the sign after it. */
// eslint-disable-next-line no-control-regex -- as above
const SIMPLE_MEMBER = /"[^"\\\0-\x1f]*": ?(?:"[^"\\\0-\x1f]*"|-?(?:0|[1-9]\d*)(?:\.\d+)?|null)[,}\r\n]/y;
const CODES = { space: 32, quote: 34, comma: 44, n: 110 };

/** A streaming JSON parser. Several values may follow one another, as in JSON Lines. */
export class JsonTokenizer extends ChunkParser {
  /** How many values have started at the top level. */
  roots = 0;
  /** The offset and the line at which the last of them started. */
  wholeUpTo = 0;
  lastRootLine = 0;
  /** The text ended within a value that has a line to itself, after whole ones. A log that is still being written does. */
  isCutInLastLine = false;
  private readonly stack: ('object' | 'array')[] = [];
  private due = VALUE;

  constructor(private readonly handler: JsonHandler) {
    super();
  }

  protected scan(isLast: boolean): void {
    const { buffer } = this;
    // Only an unfinished token is left for the last scan, and it may not be a valid one.
    this.isCutInLastLine =
      isLast &&
      this.roots > 1 &&
      this.stack.length > 0 &&
      this.line - this.lastRootLine <= (buffer.slice(this.at).trim() ? 0 : 1) &&
      !/\n\s*\S/.test(buffer.slice(this.at));
    while (this.at < buffer.length && !this.stopped) {
      const code = buffer.charCodeAt(this.at);
      const end =
        code === 32 || code === 10 || code === 13 || code === 9 ? this.at + 1 : this.token(buffer[this.at], isLast);
      if (end === UNFINISHED) break;
      this.at = end;
    }
    if (!isLast || this.stopped) return;
    if (this.stack.length > 0 || this.at < buffer.length)
      throw new FileFormatError('The JSON is unfinished. The file may have been cut short.');
    if (this.roots === 0) throw new FileFormatError('The file is empty: it has no JSON value.');
  }

  private token(first: string, isLast: boolean): number {
    const { due, stack } = this;
    const inside = stack.length > 0 ? stack[stack.length - 1] : undefined;
    if (first === (inside === 'object' ? '}' : ']') && due & END) {
      stack.pop();
      this.handler.close();
      this.valueEnded();
    } else if (due & (COLON | COMMA)) {
      if (first !== (due === COLON ? ':' : ','))
        throw this.unexpected(due === COLON ? 'a colon' : 'a comma or a closing bracket');
      this.due = due === COLON || inside === 'array' ? VALUE : KEY;
    } else if (first === '"') {
      return (due & KEY && this.simpleMember()) || this.string();
    } else if (due & KEY) {
      throw this.unexpected('a name in double quotes');
    } else if (first === '{' || first === '[') {
      if (stack.length === LIMITS.fileDepth)
        throw new FileFormatError(`The JSON is nested more than ${LIMITS.fileDepth} deep.`);
      if (stack.length === 0) {
        this.roots = this.roots + 1;
        this.wholeUpTo = this.offset;
        this.lastRootLine = this.line;
      }
      stack.push(first === '{' ? 'object' : 'array');
      this.due = (first === '{' ? KEY : VALUE) | END;
      this.handler.open(stack[stack.length - 1]);
    } else {
      return this.bare(isLast);
    }
    return this.at + 1;
  }

  /** The commonest tokens at one stroke. Returns their end, or 0. */
  private simpleMember(): number {
    const { buffer, at } = this;
    SIMPLE_MEMBER.lastIndex = at;
    if (!SIMPLE_MEMBER.test(buffer)) return 0;
    // Finding the parts by place is quicker than capturing them.
    const end = SIMPLE_MEMBER.lastIndex;
    const nameEnd = buffer.indexOf('"', at + 1);
    const start = buffer.charCodeAt(nameEnd + 2) === CODES.space ? nameEnd + 3 : nameEnd + 2;
    const first = buffer.charCodeAt(start);
    this.handler.key(buffer.slice(at + 1, nameEnd));
    if (this.stopped) return end;
    if (first === CODES.quote) this.value('string', buffer.slice(start + 1, end - 2));
    else this.value(first === CODES.n ? 'null' : 'number', buffer.slice(start, end - 1));
    if (buffer.charCodeAt(end - 1) !== CODES.comma) return end - 1;
    this.due = KEY;
    return end;
  }

  private string(): number {
    const { buffer, at } = this;
    let end = buffer.indexOf('"', at + 1);
    while (end >= 0 && isEscaped(buffer, end)) end = buffer.indexOf('"', end + 1);
    if (end < 0) return UNFINISHED;
    const raw = buffer.slice(at + 1, end);
    const text = NEEDS_DECODING.test(raw) ? decoded(raw) : raw;
    if (this.due & KEY) {
      this.due = COLON;
      this.handler.key(text);
    } else {
      this.value('string', text);
    }
    return end + 1;
  }

  private bare(isLast: boolean): number {
    BARE.lastIndex = this.at;
    const text = BARE.test(this.buffer) ? this.buffer.slice(this.at, BARE.lastIndex) : '';
    if (this.at + text.length === this.buffer.length && !isLast) return UNFINISHED;
    if (text === 'null') this.value('null', text);
    else if (text === 'true' || text === 'false') this.value('boolean', text);
    else if (NUMBER.test(text)) this.value('number', text);
    else throw this.unexpected('a value');
    return this.at + text.length;
  }

  private value(kind: ScalarKind, text: string): void {
    if (this.stack.length === 0) this.roots++;
    this.handler.scalar(kind, text);
    this.valueEnded();
  }

  private valueEnded(): void {
    this.due = this.stack.length > 0 ? COMMA | END : VALUE;
  }

  private unexpected(wanted: string): FileFormatError {
    const found = /^(\w+|.)/su.exec(this.buffer.slice(this.at, this.at + 40))?.[0] ?? '';
    const closesEarly =
      ']}'.includes(found) && (this.due === KEY || this.stack.at(-1) === 'array') && !(this.due & END);
    const hint =
      found === '/' ? ' JSON has no comments.' : closesEarly ? ' JSON allows no comma after the last item.' : '';
    return new FileFormatError(`${quoted(found)} stands where JSON needs ${wanted}.${hint}`);
  }
}

function isEscaped(text: string, at: number): boolean {
  let backslashes = 0;
  while (text[at - 1 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 1;
}

function decoded(raw: string): string {
  try {
    return JSON.parse(`"${raw}"`) as string;
  } catch {
    throw new FileFormatError(
      `The text ${quoted(raw)} has a line break or a backslash that JSON does not allow, or lacks its closing quote.`,
    );
  }
}
