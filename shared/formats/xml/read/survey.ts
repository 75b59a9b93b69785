import { DIFFGRAM, XS } from '../syntax/names';
import { hasName, type Tag } from '../syntax/tags';
import type { XmlHandler } from '../syntax/tokenizer';
import { TreeBuilder, type XmlElement } from '../syntax/tree';
import type { XmlFile } from './xml-file';

/** No envelope has this many elements ahead of its data set, so a file that does is taken as having no envelope. */
const SURVEYED_ELEMENTS = 10_000;
const SOAP = /^http:\/\/(schemas\.xmlsoap\.org\/soap\/envelope\/|www\.w3\.org\/2003\/05\/soap-envelope)$/;

export interface Place {
  readonly tag: Tag;
  /** The offset of its start tag. */
  readonly start: number;
  readonly depth: number;
}

interface OpenPlace extends Place {
  readonly contentStart: number;
  children: number;
  text: string;
}

/** Finds where in a file the data set is, reading no further than that takes. */
export class Survey implements XmlHandler {
  root: Place | undefined;
  diffGram: Place | undefined;
  /** The element that has the schema in it. */
  schemaHolder: Place | undefined;
  schemaStart = 0;
  schemaEnd = 0;
  hasRemarksInSchema = false;
  /** Whether there are remarks outside the schema, as far as the survey read. */
  hasOtherRemarks = false;
  /** The first element after the schema, if that is not a DiffGram. */
  afterSchema: Place | undefined;
  /** A data set that a service has returned as a string, and the offsets of that string in the file. */
  embedded: { text: string; start: number; end: number } | undefined;
  private readonly builder: TreeBuilder;
  private readonly stack: OpenPlace[] = [];
  private readonly bodyChain: OpenPlace[] = [];
  private count = 0;

  constructor(private readonly file: XmlFile) {
    this.builder = new TreeBuilder(() => file.line);
  }

  get schemas(): XmlElement[] {
    return this.builder.roots;
  }

  get isSoap(): boolean {
    return this.root?.tag.local === 'Envelope' && SOAP.test(this.root.tag.uri);
  }

  open(tag: Tag): void {
    if (this.builder.isInside) return this.builder.open(tag);
    const [start, contentStart] = this.file.tagSpan;
    const place = { tag, start, contentStart, depth: this.stack.length, children: 0, text: '' };
    const outer = this.stack.at(-1);
    this.root ??= place;
    if (hasName(tag, 'schema', XS)) {
      if (this.schemas.length === 0) {
        this.schemaHolder = outer;
        this.schemaStart = start;
      }
      return this.builder.open(tag);
    }
    if (hasName(tag, 'diffgram', DIFFGRAM)) this.diffGram = place;
    else if (this.schemas.length > 0) this.afterSchema = place;
    if (this.diffGram || this.afterSchema || ++this.count > SURVEYED_ELEMENTS) this.file.stop();
    if (outer) outer.children++;
    const isBody = this.isSoap && place.depth === 1 && tag.local === 'Body';
    if (isBody || (outer && outer === this.bodyChain.at(-1) && outer.children === 1)) this.bodyChain.push(place);
    this.stack.push(place);
  }

  text(text: string): void {
    if (this.builder.isInside) this.builder.text(text);
    else this.stack[this.stack.length - 1].text += text;
  }

  remark(): void {
    if (this.builder.isInside) this.hasRemarksInSchema = true;
    else this.hasOtherRemarks = true;
  }

  close(): void {
    if (this.builder.isInside) {
      this.schemaEnd = this.file.tagSpan[1];
      return this.builder.close();
    }
    const place = this.stack.pop();
    if (!place) return;
    if (place === this.schemaHolder && !this.afterSchema) this.file.stop();
    const mayEmbed = this.isSoap || (place.depth === 0 && place.tag.local === 'string');
    if (mayEmbed && place.children === 0 && /^\s*<[^]*>\s*$/.test(place.text)) {
      this.embedded ??= { text: place.text.trim(), start: place.contentStart, end: this.file.tagSpan[0] };
    }
  }

  /** In a SOAP reply, the innermost element that holds all of the body. */
  get payload(): Place | undefined {
    const fork = this.bodyChain.findIndex((place) => place.children !== 1);
    return this.bodyChain[Math.max(1, this.bodyChain[fork]?.children === 0 ? fork - 1 : fork)];
  }
}
