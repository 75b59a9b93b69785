import { Utf8Buffer } from '../../text/utf8-buffer';

/** The white space of a plain JSON file, which a save keeps so that an edit changes only its own lines. */
export interface JsonSpacing {
  /** Objects and lists that lie less deep than this have a line for each member. */
  readonly brokenDepth: number;
  readonly indent: string;
  readonly newline: string;
  /** Whether a space follows a colon, in an object that has a line for each member and in one that has not. */
  readonly spacesColon: { readonly broken: boolean; readonly inline: boolean };
  readonly spacesComma: boolean;
  readonly endsWithNewline: boolean;
  readonly byteOrderMark: boolean;
}

/** Deeper than any file may be nested. */
const EVERY_DEPTH = 1000;
/** A text, or a sign with the white space after it and the sign after that. */
const TOKEN = /"(?:[^"\\]|\\.)*"?|([[\]{},:])(\s*)(?=(.?))/g;

const code = (sign: string): number => sign.charCodeAt(0);
const [QUOTE, BACKSLASH, COMMA, COLON, SPACE] = ['"', '\\', ',', ':', ' '].map(code);
const [OPEN_LIST, OPEN_OBJECT, CLOSE_LIST, CLOSE_OBJECT] = ['[', '{', ']', '}'].map(code);

/** Learns it from the beginning and the end of a file. */
export function spacingOf(head: string, tail: string, byteOrderMark: boolean): JsonSpacing {
  const isBroken: boolean[] = [];
  const spacesColon: { broken?: boolean; inline?: boolean } = {};
  let spacesComma: boolean | undefined;
  let indent: string | undefined;
  let brokenDepth = 0;
  let hasInline = false;
  for (const [, sign = '', space, next] of head.matchAll(TOKEN)) {
    if (sign === '[' || sign === '{') {
      const breaks = space.includes('\n');
      isBroken.push(breaks);
      if (breaks) brokenDepth = Math.max(brokenDepth, isBroken.length);
      if (breaks) indent ??= space.slice(space.lastIndexOf('\n') + 1);
      hasInline ||= !breaks && next !== ']' && next !== '}';
    }
    if (sign === ']' || sign === '}') isBroken.pop();
    if (sign === ':') spacesColon[isBroken.at(-1) ? 'broken' : 'inline'] ??= space !== '';
    if (sign === ',' && !space.includes('\n')) spacesComma ??= space !== '';
  }
  return {
    brokenDepth: brokenDepth > 0 && !hasInline ? EVERY_DEPTH : brokenDepth,
    indent: indent ?? '',
    newline: head.includes('\r\n') ? '\r\n' : '\n',
    spacesColon: { broken: spacesColon.broken ?? true, inline: spacesColon.inline ?? false },
    spacesComma: spacesComma ?? spacesColon.inline ?? false,
    endsWithNewline: tail.endsWith('\n'),
    byteOrderMark,
  };
}

/** Whether it is what the writers give by themselves: a row on each line, with no spaces in it. */
export function isUsualSpacing(spacing: JsonSpacing, rowDepth: number): boolean {
  const { brokenDepth, indent, newline, spacesColon, spacesComma, endsWithNewline, byteOrderMark } = spacing;
  const hasUsualLines = brokenDepth === rowDepth && (rowDepth === 0 || indent === '  ') && newline === '\n';
  const hasUsualSpaces = spacesColon.broken && !spacesColon.inline && !spacesComma;
  return hasUsualLines && hasUsualSpaces && endsWithNewline && !byteOrderMark;
}

/** The same JSON with other white space. Values that follow one another get a line each. */
export function* respaced(chunks: Iterable<Uint8Array>, spacing: JsonSpacing): Generator<Uint8Array> {
  const spacer = new Spacer(spacing);
  for (const chunk of chunks) yield spacer.respace(chunk);
  if (spacing.endsWithNewline && spacer.hasValue) yield new TextEncoder().encode(spacing.newline);
}

class Spacer {
  hasValue = false;
  private readonly out = new Utf8Buffer();
  private depth = 0;
  private isInText = false;
  private isEscaped = false;
  /** The last byte outside a text, or 0 once a value at the top has ended. */
  private previous = 0;

  constructor(private readonly spacing: JsonSpacing) {
    if (spacing.byteOrderMark) this.out.text('\ufeff');
  }

  respace(chunk: Uint8Array): Uint8Array {
    const { out } = this;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (this.isInText) {
        this.isInText = this.isEscaped || byte !== QUOTE;
        this.isEscaped = !this.isEscaped && byte === BACKSLASH;
        out.byte(byte);
      } else if (byte > SPACE) {
        this.sign(byte);
      } else if (this.depth === 0) {
        this.previous = 0;
      }
    }
    return out.take();
  }

  private sign(byte: number): void {
    const { spacing, previous } = this;
    const isBroken = this.depth <= spacing.brokenDepth;
    const isFirst = previous === OPEN_LIST || previous === OPEN_OBJECT;
    if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
      this.depth--;
      if (isBroken && !isFirst) this.newLine();
    } else if (previous === 0) {
      if (this.hasValue) this.newLine();
      this.hasValue = true;
    } else if (previous === COLON) {
      if (isBroken ? spacing.spacesColon.broken : spacing.spacesColon.inline) this.out.byte(SPACE);
    } else if (isFirst || previous === COMMA) {
      if (isBroken) this.newLine();
      else if (!isFirst && spacing.spacesComma) this.out.byte(SPACE);
    }
    if (byte === OPEN_LIST || byte === OPEN_OBJECT) this.depth++;
    this.isInText = byte === QUOTE;
    this.previous = byte;
    this.out.byte(byte);
  }

  private newLine(): void {
    this.out.text(this.spacing.newline + this.spacing.indent.repeat(this.depth));
  }
}
