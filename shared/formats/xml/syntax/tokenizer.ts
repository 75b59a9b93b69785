import { FileFormatError } from '../../../values/errors';
import { LIMITS } from '../../../values/limits';
import { quoted } from '../../../values/wording';
import { ChunkParser } from '../../text/chunk-parser';
import { isBlank } from './escape';
import { expandEntities, NamespaceScope, parseTag, type Tag } from './tags';
import { leafPatternOf, TagPattern } from './tag-pattern';

export interface XmlHandler {
  open(tag: Tag): void;
  /** One run of text, or one CDATA section. Line ends are as written, as .NET's DataSet reads them. */
  text(text: string, isCData: boolean): void;
  close(): void;
  /** A fast path for an element without attributes that holds only text. Return false to get the three usual calls. */
  leaf?(tag: Tag, source: string, start: number, end: number): boolean;
  /**
   * A fast path for whole elements, which the handler finds in the text itself. Returns their end, or `start` for none.
   */
  elements?(source: string, start: number): number;
  /** Whether text that is only white space means nothing here, and need not be given. */
  skipsBlanks?(): boolean;
  /** A comment, a processing instruction or the DOCTYPE, by its offsets in the text. */
  remark?(start: number, end: number): void;
}

const LESS_THAN = 60;
const GREATER_THAN = 62;
const SPACE = 32;
const SLASH = 47;
const BANG = 33;
const QUESTION_MARK = 63;
/** One in this many tags with attributes becomes the pattern for the tags to come, which soon finds the commonest. */
const PATTERN_EVERY = 499;
const MOST_PATTERNED = 64;
const UNFINISHED = -1;
const START_TAG = /<[^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*>/y;
const DOCTYPE_PART = /<!--[^]*?-->|"[^"]*"|'[^']*'|<!--|["'<>]/g;

/**
 * A streaming XML parser. A library would refuse the control characters that .NET writes, and would change line ends.
 * A DOCTYPE is passed over, and nothing outside the file is ever read.
 */
export class XmlTokenizer extends ChunkParser {
  /** The offset just past the tag at hand. */
  tagEnd = 0;
  private readonly stack: Tag[] = [];
  private hasRoot = false;
  private pattern: TagPattern | undefined;
  private unpatterned = 0;
  private previous: Pick<Tag, 'successor'> | undefined;
  /** Records which tag followed the last tag with attributes, since those tags are not cached one by one. */
  private readonly withAttributes: Pick<Tag, 'successor'> = { successor: undefined };
  /** Records which tag followed the last end tag at each depth. */
  private readonly endTags: Pick<Tag, 'successor'>[] = [];

  constructor(
    public handler: XmlHandler,
    private readonly rootScope = new NamespaceScope(),
  ) {
    super();
  }

  protected scan(isLast: boolean): void {
    const { buffer } = this;
    while (this.at < buffer.length && !this.stopped) {
      const end = buffer.charCodeAt(this.at) === LESS_THAN ? this.markup() : this.characters(isLast);
      if (end === UNFINISHED) break;
      this.at = end;
    }
    if (!isLast || this.stopped) return;
    const inside = this.stack.length > 0 ? ` inside <${this.stack[this.stack.length - 1].name}>` : '';
    if (inside || this.at < buffer.length)
      throw new FileFormatError(`The file ends${inside || ' inside a tag'}. It may have been cut short.`);
    if (!this.hasRoot) throw new FileFormatError('The file is empty: it has no XML element.');
  }

  private characters(isLast: boolean): number {
    const { buffer, at } = this;
    const blankEnd = this.afterBlanks(at);
    if (buffer.charCodeAt(blankEnd) === LESS_THAN && this.handler.skipsBlanks?.()) return blankEnd;
    const next = this.buffer.indexOf('<', this.at);
    if (next < 0 && !isLast) return UNFINISHED;
    const end = next < 0 ? this.buffer.length : next;
    const text = this.buffer.slice(this.at, end);
    if (this.stack.length > 0) this.handler.text(this.expanded(text), false);
    // Files saved from a fixed buffer end in zero bytes, and old DOS tools add Ctrl-Z.
    else if (!isBlank(text.replaceAll('\0', '').replace('\x1a', ''))) {
      this.at += text.search(/\S/);
      throw new FileFormatError(`This is not XML: ${quoted(text.trim())} stands outside any element.`);
    }
    return end;
  }

  private expanded(text: string): string {
    try {
      return expandEntities(text);
    } catch (error) {
      this.at += Math.max(0, text.search(/&(?!(lt|gt|amp|quot|apos|#x?[\da-fA-F]+);)/));
      throw error;
    }
  }

  private markup(): number {
    const second = this.buffer.charCodeAt(this.at + 1);
    if (second === SLASH) return this.endTag();
    if (second === QUESTION_MARK) return this.skipped('?>', 2);
    return second === BANG ? this.declaration() : this.startTag();
  }

  private startTag(): number {
    const { buffer, at, stack } = this;
    const taken = this.handler.elements?.(buffer, at) ?? at;
    if (taken > at) return taken;
    const scope = stack.length > 0 ? stack[stack.length - 1].scope : this.rootScope;
    let tag = this.previous?.successor;
    let end = at + (tag?.name.length ?? 0) + 2;
    if (!tag || tag.scope !== scope || buffer.charCodeAt(end - 1) !== GREATER_THAN || !this.hasNameAt(tag, at + 1)) {
      const { pattern } = this;
      tag = pattern?.model.scope === scope ? pattern.read(buffer, at) : undefined;
      if (pattern && tag) {
        this.previous = this.withAttributes;
        return this.opened(tag, pattern.end);
      }
      end = buffer.indexOf('>', at) + 1;
      if (end === 0) return UNFINISHED;
      tag = scope.bareTags.get(buffer.slice(at + 1, end - 1));
      if (this.previous && tag?.scope === scope) this.previous.successor = tag;
    }
    this.previous = tag ?? this.withAttributes;
    const leafEnd = tag && stack.length > 0 && stack.length < LIMITS.fileDepth ? this.leaf(tag, at) : UNFINISHED;
    if (leafEnd !== UNFINISHED) return this.furtherLeaves(leafEnd, scope);
    if (tag) return this.opened(tag, end);
    // An attribute's value may hold a > of its own.
    START_TAG.lastIndex = at;
    if (!START_TAG.test(buffer)) return this.unclosedQuote();
    end = START_TAG.lastIndex;
    tag = parseTag(buffer.slice(at + 1, end - (buffer.charCodeAt(end - 2) === SLASH ? 2 : 1)), scope);
    const mayRepeat = tag.scope === scope && tag.attributes.length > 0 && tag.attributes.length <= MOST_PATTERNED;
    if (mayRepeat && ++this.unpatterned % PATTERN_EVERY === 0) this.pattern = new TagPattern(tag);
    return this.opened(tag, end);
  }

  private opened(tag: Tag, end: number): number {
    const { buffer, at, stack } = this;
    const isEmpty = buffer.charCodeAt(end - 2) === SLASH;
    if (stack.length === 0 && this.hasRoot)
      throw new FileFormatError(`<${tag.name}> is a second root element. XML allows only one.`);
    if (stack.length === LIMITS.fileDepth)
      throw new FileFormatError(`Elements are nested more than ${LIMITS.fileDepth} deep.`);
    this.hasRoot = true;
    this.tagEnd = this.offset + end - at;
    this.handler.open(tag);
    if (isEmpty) this.handler.close();
    else stack.push(tag);
    return end;
  }

  /** Offers the handler a whole element at once, if that is what stands at `at`. Returns its end if the handler took it. */
  private leaf(tag: Tag, at: number): number {
    if (!this.handler.leaf) return UNFINISHED;
    // A pattern compares names several times quicker than a loop does.
    tag.leafPattern ??= leafPatternOf(tag.name);
    const pattern = tag.leafPattern;
    pattern.lastIndex = at;
    if (!pattern.test(this.buffer)) return UNFINISHED;
    const end = pattern.lastIndex;
    const { length } = tag.name;
    return this.handler.leaf(tag, this.buffer, at + length + 2, end - length - 3) ? end : UNFINISHED;
  }

  /** After one leaf, takes those that follow it in the order that they did before. Returns where they end. */
  private furtherLeaves(from: number, scope: NamespaceScope): number {
    if (!this.handler.skipsBlanks?.()) return from;
    for (let end = from; ;) {
      const tag = this.previous?.successor;
      this.at = this.afterBlanks(end);
      const leafEnd = tag?.scope === scope ? this.leaf(tag, this.at) : UNFINISHED;
      if (leafEnd === UNFINISHED) return end;
      this.previous = tag;
      end = leafEnd;
    }
  }

  private afterBlanks(from: number): number {
    const { buffer } = this;
    let at = from;
    for (; at < buffer.length; at++) {
      const code = buffer.charCodeAt(at);
      if (code !== SPACE && code !== 10 && code !== 13 && code !== 9) break;
    }
    return at;
  }

  /** For names as short as these, quicker than `startsWith`. */
  private hasNameAt({ name }: Tag, at: number): boolean {
    const { buffer } = this;
    for (let offset = 0; offset < name.length; offset++)
      if (buffer.charCodeAt(at + offset) !== name.charCodeAt(offset)) return false;
    return true;
  }

  private unclosedQuote(): number {
    if (!this.buffer.includes('<', this.at + 1)) return UNFINISHED;
    throw new FileFormatError('A quote in this tag is never closed.');
  }

  private endTag(): number {
    const { buffer, at, stack } = this;
    const open = stack.length > 0 ? stack[stack.length - 1].name : '';
    let end = at + open.length + 3;
    if (open === '' || buffer.charCodeAt(end - 1) !== GREATER_THAN || !buffer.startsWith(open, at + 2)) {
      end = this.after('>', 2);
      if (end === UNFINISHED) return UNFINISHED;
      const found = buffer.slice(at + 2, end - 1).trimEnd();
      if (found !== open || open === '') {
        throw new FileFormatError(
          `${quoted(`</${found}>`)} ${open ? `stands where </${open}> is due` : 'closes nothing'}.`,
        );
      }
    }
    stack.pop();
    this.endTags[stack.length] ??= { successor: undefined };
    this.previous = this.endTags[stack.length];
    this.tagEnd = this.offset + end - at;
    this.handler.close();
    return end;
  }

  private declaration(): number {
    const { buffer, at } = this;
    if (buffer.startsWith('<!--', at)) return this.skipped('-->', 4);
    if (buffer.startsWith('<!DOCTYPE', at) && !this.hasRoot) return this.doctypeEnd();
    if (buffer.startsWith('<![CDATA[', at) && this.stack.length > 0) {
      const end = this.after(']]>', 9);
      if (end !== UNFINISHED) this.handler.text(buffer.slice(at + 9, end - 3), true);
      return end;
    }
    if (buffer.length - at < 9) return UNFINISHED;
    throw new FileFormatError(`${quoted(buffer.slice(at, at + 12))} is not valid XML here.`);
  }

  private doctypeEnd(): number {
    let depth = 0;
    DOCTYPE_PART.lastIndex = this.at;
    for (let match = DOCTYPE_PART.exec(this.buffer); match; match = DOCTYPE_PART.exec(this.buffer)) {
      if (['"', "'", '<!--'].includes(match[0])) break;
      if (match[0] === '<') depth++;
      if (match[0] === '>' && --depth === 0) return this.remark(DOCTYPE_PART.lastIndex);
    }
    return UNFINISHED;
  }

  private skipped(end: '-->' | '?>', from: number): number {
    const next = this.after(end, from);
    const isDeclaration = /^<\?xml\s/.test(this.buffer.slice(this.at, this.at + 6));
    return next === UNFINISHED || isDeclaration ? next : this.remark(next);
  }

  private remark(end: number): number {
    this.handler.remark?.(this.offset, this.offset + end - this.at);
    return end;
  }

  private after(closer: string, skipped: number): number {
    const found = this.buffer.indexOf(closer, this.at + skipped);
    return found < 0 ? UNFINISHED : found + closer.length;
  }
}
