import { FileFormatError } from '../../../values/errors';
import { quoted } from '../../../values/wording';
import { XML } from './names';

export interface XmlName {
  /** The name as written, with its prefix. */
  readonly name: string;
  readonly local: string;
  readonly uri: string;
}

export interface XmlAttribute extends XmlName {
  readonly value: string;
}

export interface Tag extends XmlName {
  /** The attributes, without the namespace declarations, which are in `scope`. */
  readonly attributes: readonly XmlAttribute[];
  readonly scope: NamespaceScope;
  /** The start tag that followed this one last time, and is likely to again. */
  successor?: Tag;
  /** The result of `leafPatternOf` for this tag, made on first use. */
  leafPattern?: RegExp;
}

const MAX_CACHED_TAGS = 20_000;
const FEW_ATTRIBUTES = 8;

/** The namespaces in force at an element, by prefix. The default one has the empty prefix. */
export class NamespaceScope {
  /** Tags without attributes, by their text. Data is mostly the same few of them, over and over. */
  readonly bareTags = new Map<string, Tag>();

  constructor(readonly bindings: ReadonlyMap<string, string> = new Map([['xml', XML]])) {}

  resolve(name: string, isAttribute = false): XmlName {
    const colon = name.indexOf(':');
    if (colon < 0) return { name, local: name, uri: isAttribute ? '' : (this.bindings.get('') ?? '') };
    const uri = this.bindings.get(name.slice(0, colon));
    if (!uri) throw new FileFormatError(`The prefix of ${quoted(name)} has no xmlns declaration.`);
    return { name, local: name.slice(colon + 1), uri };
  }
}

const NAME = String.raw`[A-Za-z_\u00c0-\uffff][\w.\-\u00b7\u00c0-\uffff]*`;
const QUALIFIED_NAME = new RegExp(`${NAME}(?::${NAME})?`, 'y');
const ATTRIBUTE = new RegExp(
  String.raw`[ \t\r\n]+(${QUALIFIED_NAME.source})[ \t\r\n]*=[ \t\r\n]*(?:"([^"<]*)"|'([^'<]*)')`,
  'y',
);
const ENTITY = /&(?:#x([\da-fA-F]{1,8});|#(\d{1,9});|([\w.:-]{1,40});)?/g;
const PREDEFINED = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));

/** Reads what stands between the angle brackets of a start tag, less any closing slash. */
export function parseTag(text: string, outer: NamespaceScope): Tag {
  const cached = text.endsWith('"') && !text.includes('xmlns') ? undefined : outer.bareTags.get(text);
  if (cached) return cached;
  QUALIFIED_NAME.lastIndex = 0;
  const name = QUALIFIED_NAME.exec(text)?.[0];
  if (!name) throw new FileFormatError(`${quoted(`<${text}`)} is not a tag. In text, write < as &lt;.`);

  const attributes: { name: string; local: string; uri: string; value: string }[] = [];
  const names: string[] = [];
  let bindings: Map<string, string> | undefined;
  let at = name.length;
  ATTRIBUTE.lastIndex = at;
  for (; at < text.length; at = ATTRIBUTE.lastIndex) {
    const match = ATTRIBUTE.exec(text);
    if (!match) break;
    const key = match[1];
    const value = expandEntities(match[2] ?? match[3]);
    names.push(key);
    if (key === 'xmlns' || key.startsWith('xmlns:')) {
      bindings ??= new Map(outer.bindings);
      bindings.set(key.slice('xmlns:'.length), value);
    } else {
      attributes.push({ name: key, local: key, uri: '', value });
    }
  }
  if (text.slice(at).trim() !== '')
    throw new FileFormatError(`The tag <${name}> has a malformed attribute at ${quoted(text.slice(at).trim())}.`);
  const hasRepeat =
    names.length > FEW_ATTRIBUTES
      ? new Set(names).size < names.length
      : names.some((key, place) => names.indexOf(key) < place);
  if (hasRepeat) throw new FileFormatError(`The tag <${name}> has an attribute twice.`);

  const scope = bindings ? new NamespaceScope(bindings) : outer;
  for (const attribute of attributes) {
    if (!attribute.name.includes(':')) continue;
    const resolved = scope.resolve(attribute.name);
    attribute.local = resolved.local;
    attribute.uri = resolved.uri;
  }
  const { local, uri } = scope.resolve(name);
  const tag = { name, local, uri, attributes, scope, successor: undefined, leafPattern: undefined };
  if (attributes.length === 0 && outer.bareTags.size < MAX_CACHED_TAGS) outer.bareTags.set(text, tag);
  return tag;
}

/** Expands XML's five predefined entities and character references. An entity that a DTD defines is never expanded. */
export function expandEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(ENTITY, (whole, hex?: string, decimal?: string, name?: string) => {
    const code = hex ? parseInt(hex, 16) : Number(decimal);
    const character = code <= 0x10ffff ? String.fromCodePoint(code) : PREDEFINED.get(name ?? '');
    if (character !== undefined) return character;
    if (name) throw new FileFormatError(`The entity ${whole} is not one of XML's own, and others are never expanded.`);
    throw new FileFormatError(whole === '&' ? 'An & must be written as &amp;.' : `${whole} is not a character.`);
  });
}

export function attributeOf(tag: Pick<Tag, 'attributes'>, local: string, uri = ''): string | undefined {
  for (const attribute of tag.attributes)
    if (attribute.local === local && attribute.uri === uri) return attribute.value;
  return undefined;
}

export function hasName(name: XmlName, local: string, uri: string): boolean {
  return name.local === local && name.uri === uri;
}
