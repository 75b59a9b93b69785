import { DataError } from '../../../values/errors';
import { attribute, escapeText } from './escape';
import type { NamespaceScope, Tag, XmlName } from './tags';
import { type XmlHandler, XmlTokenizer } from './tokenizer';

/** A small piece of XML held whole, such as a schema. */
export interface XmlElement extends Tag {
  readonly line: number;
  readonly content: (XmlElement | string)[];
}

export class TreeBuilder implements XmlHandler {
  readonly roots: XmlElement[] = [];
  private readonly stack: XmlElement[] = [];

  constructor(private readonly lineNow: () => number = () => 0) {}

  get isInside(): boolean {
    return this.stack.length > 0;
  }

  open(tag: Tag): void {
    const element: XmlElement = { ...tag, line: this.lineNow(), content: [] };
    (this.stack.at(-1)?.content ?? this.roots).push(element);
    this.stack.push(element);
  }

  text(text: string): void {
    this.stack.at(-1)?.content.push(text);
  }

  close(): void {
    this.stack.pop();
  }
}

export function elementsOf(parent: XmlElement): XmlElement[] {
  return parent.content.filter((node) => typeof node !== 'string');
}

/** The text of an element, with the namespace declarations that it needs beyond those in `known`. */
export function serialize(node: XmlElement | string, known: ReadonlyMap<string, string>): string {
  if (typeof node === 'string') return escapeText(node);
  const needed = neededBindings(node, known);
  const inner = needed.length > 0 ? new Map([...known, ...needed]) : known;
  const attributes = node.attributes.map(({ name, value }) => attribute(name, value)).join('') + declarations(needed);
  const content = node.content.map((child) => serialize(child, inner)).join('');
  return content ? `<${node.name}${attributes}>${content}</${node.name}>` : `<${node.name}${attributes} />`;
}

/** The bindings that a tag needs beyond those in `known`. Prefixes in values count too, as in `type="xs:int"`. */
export function neededBindings(
  { name, attributes, scope }: Pick<Tag, 'attributes' | 'scope'> & Partial<XmlName>,
  known: ReadonlyMap<string, string>,
): [prefix: string, uri: string][] {
  const prefixed = attributes.flatMap(({ name, value }) => [name, value]).filter((text) => text.includes(':'));
  const prefixes = new Set(
    [...(name ? [name] : []), ...prefixed].map((text) => text.slice(0, Math.max(0, text.indexOf(':')))),
  );
  return [...prefixes].flatMap((prefix): [string, string][] => {
    const uri = scope.bindings.get(prefix) ?? (prefix === '' ? '' : undefined);
    return uri === undefined || prefix === 'xml' || uri === (known.get(prefix) ?? '') ? [] : [[prefix, uri]];
  });
}

export function declarations(bindings: Iterable<readonly [prefix: string, uri: string]>): string {
  return Array.from(bindings, ([prefix, uri]) => attribute(prefix ? `xmlns:${prefix}` : 'xmlns', uri)).join('');
}

/**
 * An element's own text, with the namespace declarations that it inherited and needs, so that it can stand anywhere.
 * @param outerNamespace The default namespace of its new place, if that is known.
 */
export function withDeclarations(text: string, { name, scope }: Tag, outerNamespace?: string): string {
  const startTag = /^(?:[^"'>]|"[^"]*"|'[^']*')*/.exec(text)?.[0] ?? '';
  const declared = new Set(Array.from(startTag.matchAll(/\sxmlns:?([^\s=]*)\s*=/g), ([, prefix]) => prefix));
  const inherited = new Map([['', ''], ...scope.bindings]);
  const needed = [...inherited].filter(([prefix, uri]) => {
    if (declared.has(prefix) || prefix === 'xml') return false;
    return prefix === '' ? uri !== outerNamespace : text.includes(`${prefix}:`);
  });
  return `<${name}${declarations(needed)}${text.slice(name.length + 1)}`;
}

/** The nodes of some text that could stand inside an element. */
export function parseFragment(content: string, scope?: NamespaceScope): XmlElement['content'] {
  const builder = new TreeBuilder();
  const tokenizer = new XmlTokenizer(builder, scope);
  tokenizer.write(`<content>${content}</content>`);
  tokenizer.end();
  return builder.roots[0].content;
}

/** Whether text can stand as it is inside an element. */
export function isWellFormed(content: string, scope?: NamespaceScope): boolean {
  try {
    parseFragment(content, scope);
    return true;
  } catch (error) {
    if (error instanceof DataError) return false;
    throw error;
  }
}
