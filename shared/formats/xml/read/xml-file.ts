import { latin1Text } from '../../../values/types/bytes';
import { headOf, type Source } from '../../source';
import { textOf } from '../../text/decode';
import { detectEncoding, whereToCheck } from '../../text/detect-encoding';
import { decoderFor, encodingNamed, DEFAULT_TEXT, isUnicode, type TextForm, unicodeFormOf } from '../../text/encodings';
import { namedCodePage, strayWarnings } from '../../text/altered-text';
import type { Tag } from '../syntax/tags';
import { type XmlHandler, XmlTokenizer } from '../syntax/tokenizer';

const HEAD_BYTES = 4096;
const DECLARATION = /^\s*(<\?xml\s[^>]*\?>)/;
const ENCODING = /\sencoding\s*=\s*["']([^"']*)["']/;

/** A line end between two tags. One inside a value says nothing about the file's own. */
const LINE_END = />[ \t]*(\r?\n)\s*</;

/** Offsets in a file's text. */
export type Span = readonly [start: number, end: number];

/** The encoding, declaration and line ends of an XML file, which a save keeps. */
export interface XmlStyle {
  readonly text: TextForm;
  /** The `<?xml …?>` line, or empty text. */
  readonly declaration: string;
  readonly newline: string;
}

export const USUAL_STYLE: XmlStyle = {
  text: DEFAULT_TEXT,
  declaration: '<?xml version="1.0" standalone="yes"?>',
  newline: '\n',
};

export const IGNORE: XmlHandler = { open: () => undefined, text: () => undefined, close: () => undefined };

/** An XML file that can be gone through more than once. */
export class XmlFile {
  /** The offsets of the remarks outside the element that `parseElement` last read. */
  remarksAround: number[] = [];
  private tokenizer = new XmlTokenizer(IGNORE);

  private constructor(
    private readonly source: Source,
    readonly style: XmlStyle,
  ) {}

  static async open(source: Source, warnings: string[]): Promise<XmlFile> {
    const head = (await headOf(source, HEAD_BYTES)).subarray(0, HEAD_BYTES);
    const text =
      typeof source === 'string' ? DEFAULT_TEXT : (unicodeFormOf(head) ?? (await declaredForm(source, head, warnings)));
    const start = decoderFor(text.encoding, true).decode(head);
    const written = DECLARATION.exec(start)?.[1] ?? '';
    // A declaration that was wrong, as StringWriter's "utf-16" often is, is not written again.
    const declaration = isTruthful(written, text) ? written : declarationFor(text);
    return new XmlFile(source, { text, declaration, newline: LINE_END.exec(start)?.[1] ?? '\n' });
  }

  get line(): number {
    return this.tokenizer.line;
  }

  /** The length of the text, once it has been parsed to its end. */
  get length(): number {
    return this.tokenizer.offset;
  }

  /** The span of the tag being handled. */
  get tagSpan(): Span {
    return [this.tokenizer.offset, this.tokenizer.tagEnd];
  }

  /**
   * The text of each span. It reads no further than the last one.
   * @param spans In order, and not overlapping.
   */
  async textsAt(spans: readonly Span[]): Promise<string[]> {
    const texts = spans.map(() => '');
    if (spans.length === 0) return texts;
    let next = 0;
    let offset = 0;
    for await (const chunk of this.chunks()) {
      for (; next < spans.length; next++) {
        const [start, end] = spans[next];
        texts[next] += chunk.slice(Math.max(0, start - offset), Math.max(0, end - offset));
        if (end > offset + chunk.length) break;
      }
      if (next === spans.length) break;
      offset += chunk.length;
    }
    return texts;
  }

  chunks(): AsyncIterable<string> {
    return textOf(this.source, this.style.text);
  }

  stop(): void {
    this.tokenizer.stopped = true;
  }

  async parse(handler: XmlHandler): Promise<void> {
    this.tokenizer = new XmlTokenizer(handler);
    await this.tokenizer.run(this.chunks());
  }

  /** Gives `handler` just the element that starts at an offset. Returns the offset of its end. */
  async parseElement(start: number, handler: XmlHandler, outside: (tag: Tag) => void = IGNORE.open): Promise<number> {
    let depth = 0;
    let end = 0;
    this.remarksAround = [];
    await this.parse({
      open: (tag) => {
        if (depth === 0 && this.tokenizer.offset !== start) {
          if (end > 0) outside(tag);
          return;
        }
        depth++;
        handler.open(tag);
      },
      leaf: handler.leaf && ((tag, source, from, to) => depth > 0 && !!handler.leaf?.(tag, source, from, to)),
      skipsBlanks: () => depth === 0 || !!handler.skipsBlanks?.(),
      remark: (from, to) => {
        if (depth > 0) handler.remark?.(from, to);
        else this.remarksAround.push(from);
      },
      text: (text, isCData) => {
        if (depth > 0) handler.text(text, isCData);
      },
      close: () => {
        if (depth === 0) return;
        handler.close();
        depth--;
        if (depth === 0) end = this.tokenizer.tagEnd;
      },
    });
    return end;
  }
}

async function declaredForm(source: Source, head: Uint8Array, warnings: string[]): Promise<TextForm> {
  const label = ENCODING.exec(DECLARATION.exec(latin1Text(head))?.[1] ?? '')?.[1];
  const declared = label ? encodingNamed(label) : 'utf-8';
  const found = await detectEncoding(source);
  if (isUnicode(declared)) {
    if (found.guessed)
      warnings.push(
        `The file is not valid UTF-8, as it should be. It was read as ${found.encoding}, which is a guess.${whereToCheck(found)}`,
      );
    warnings.push(...strayWarnings(found));
    return { encoding: found.encoding, byteOrderMark: false, strayLines: found.strayLines, twinLines: found.twinLines };
  }
  if (!found.guessed && !found.strayLines && (await hasNonAscii(source))) {
    warnings.push(
      `The file declares the encoding ${label} and was read so, but its bytes look like UTF-8. Check its accented letters.`,
    );
  }
  return namedCodePage(source, declared);
}

async function hasNonAscii(source: Source): Promise<boolean> {
  for await (const text of textOf(source, DEFAULT_TEXT)) if (/[\u0080-\uffff]/.test(text)) return true;
  return false;
}

function isTruthful(declaration: string, { encoding }: TextForm): boolean {
  const label = ENCODING.exec(declaration)?.[1];
  if (!label) return isUnicode(encoding);
  return isUnicode(encoding) ? encoding.startsWith(label.toLowerCase()) : !/^utf/i.test(label);
}

function declarationFor({ encoding }: TextForm): string {
  return `<?xml version="1.0" encoding="${encoding.replace(/^(utf-\d+)[lb]e$/, '$1')}"?>`;
}
